import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inEditor } from "./suite.mjs";
import { eventually, seeText } from "./workbench.mjs";

const sourcing = (...names) => names.map((name) => `. "$(dirname "$0")/${name}"\n`).join("");

const files = {
  "main.sh": `${sourcing("inside.sh", "../outside.sh", "link.sh")}echo "$a $b $c"\n`,
  "inside.sh": "a=in\n",
  "../outside.sh": "b=out\n",
  "../linked.sh": "c=linked\n",
  "broken.sh": "#!/bin/sh\nf() {\n  case $1 in\n}\necho -e after\n",
  "fix.sh": "#!/bin/sh\necho -n hi\n",
};

const untrusted = {
  files,
  askForTrust: true,
  prepare: ({ folder }) => symlinkSync("../linked.sh", join(folder, "link.sh")),
};

function testTrust(test) {
  test("reads no sourced file outside an untrusted workspace, until it is trusted", async (editor) => {
    await editor.open("main.sh");
    await seeText(editor.page.locator(".statusbar"), /Restricted Mode/);
    await editor.hoverAt(4, 2, /in·‹\$b›·‹\$c›⏎/);
    await editor.run("Workspaces: Manage Workspace Trust");
    await editor.activeGroup
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await editor.page.locator(".statusbar").getByText("Restricted Mode").waitFor({ state: "detached" });
    await editor.closeAll();
    await editor.open("main.sh");
    await editor.hoverAt(4, 2, /in·out·linked⏎/);
  });
}

function testVirtual(test) {
  test("follows sourced files and the project file", async (editor) => {
    await editor.open("main.sh");
    await editor.hoverAt(2, 8, /from·memory⏎/);
    await editor.seeProblems(1);
    await editor.open(".shellbytes.json");
    await editor.page.keyboard.press("Control+A");
    await editor.page.keyboard.insertText("{}");
    await editor.save();
    await editor.seeProblems(0);
  });
}

/** Makes VS Code run the `browser` entry in the page's own extension host. */
const IN_BROWSER = { "remote.extensionKind": { "shellbytes.shellbytes": ["web"] } };
const virtual = { uri: "memory:/", extensions: [fileURLToPath(new URL("memory-files", import.meta.url))] };

inEditor("the desktop build, untrusted", untrusted, testTrust);
inEditor("the desktop build, in a virtual workspace", virtual, testVirtual);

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
