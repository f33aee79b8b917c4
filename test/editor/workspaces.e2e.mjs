import { inEditor } from "./suite.mjs";
import { testTrust, testVirtual, untrusted, virtual } from "./workspaces.mjs";

inEditor("the desktop build, untrusted", untrusted, testTrust);
inEditor("the desktop build, in a virtual workspace", virtual, testVirtual);
