import assert from "node:assert/strict";
import { inEditor } from "./suite.mjs";
import { eventually, seeText } from "./workbench.mjs";
import { testTrust, testVirtual, untrusted, virtual } from "./workspaces.mjs";

/** Makes VS Code run the `browser` entry in the page's own extension host. */
const IN_BROWSER = { "remote.extensionKind": { "shellbytes.shellbytes": ["web"] } };

inEditor("the web build", { ...untrusted, settings: IN_BROWSER }, (test) => {
  test("runs its server in a worker, and recovers after a half-typed line", async (editor) => {
    await editor.open("broken.sh");
    await editor.hoverAt(5, 2, /9 bytes/);
    const loaded = (worker) => worker.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)");
    assert.match((await Promise.all(editor.page.workers().map(loaded))).join(), /extension-web\.js/);
  });

  // code-server's Node host has no logger, as that needs a compiler.
  test("restarts its server, and says so in a log that holds no fault", async (editor) => {
    await editor.open("broken.sh");
    await editor.run("shellbytes: Restart Server");
    await editor.hoverAt(5, 2, /9 bytes/);
    await editor.run("shellbytes: Show Log");
    await seeText(editor.page.locator(".part.panel .view-line"), /^(?![^]*error)[^]*Restarting the server/);
    await editor.run("View: Toggle Panel Visibility");
  });

  test("saves a quick fix", async (editor) => {
    await editor.open("fix.sh");
    await editor.applyFix(2, 7, /printf/);
    await editor.save();
    await eventually(() => assert.equal(editor.read("fix.sh"), "#!/bin/sh\nprintf 'hi'\n"));
  });

  testTrust(test);
});

inEditor("the web build, in a virtual workspace", { ...virtual, settings: IN_BROWSER }, testVirtual);
