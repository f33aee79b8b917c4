// The workspaces that both builds are tested in.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seeText } from "./workbench.mjs";

const sourcing = (...names) => names.map((name) => `# shellcheck source=${name}\n. "$lib"\n`).join("");

const files = {
  "main.sh": `${sourcing("inside.sh", "../outside.sh", "link.sh")}echo "$a $b $c"\n`,
  "inside.sh": "a=in\n",
  "../outside.sh": "b=out\n",
  "../linked.sh": "c=linked\n",
  "broken.sh": "#!/bin/sh\nf() {\n  case $1 in\n}\necho -e after\n",
  "fix.sh": "#!/bin/sh\necho -n hi\n",
};

export const untrusted = {
  files,
  askForTrust: true,
  prepare: ({ folder }) => symlinkSync("../linked.sh", join(folder, "link.sh")),
};

export function testTrust(test) {
  test("reads no sourced file outside an untrusted workspace, until it is trusted", async (editor) => {
    await editor.open("main.sh");
    await seeText(editor.page.locator(".statusbar"), /Restricted Mode/);
    await editor.hoverAt(7, 2, /in·‹\$b›·‹\$c›⏎/);
    await editor.run("Workspaces: Manage Workspace Trust");
    await editor.activeGroup
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await editor.page.locator(".statusbar").getByText("Restricted Mode").waitFor({ state: "detached" });
    await editor.closeAll();
    await editor.open("main.sh");
    await editor.hoverAt(7, 2, /in·out·linked⏎/);
  });
}

export function testVirtual(test) {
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

export const virtual = { uri: "memory:/", extensions: [fileURLToPath(new URL("memory-files", import.meta.url))] };
