// npm runs this before it packs, and when it installs from a git URL.
import { main } from "./programs.mjs";
import { installAndBuild } from "./setup.mjs";

await main(installAndBuild);
