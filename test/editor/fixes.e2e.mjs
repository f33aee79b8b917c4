import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { inEditor } from "./suite.mjs";
import { eventually, seeText } from "./workbench.mjs";

const OPTION_PRINTED = "#!/bin/sh\necho -e 'a\\tb'\n";

const files = {
  "bin/first.sh": "echo first\n",
  "bin/second": "#!/bin/bash\necho second\n",
  "bin/.gitignore": "built/\n",
  "bin/built/third.sh": "echo third\n",
  "none.sh": "true\n",
  "wide.sh": Buffer.from("\ufeffecho a\n", "utf16le"),
  "mixed.sh": "echo a\necho b\r\necho c\n",
  "finding.sh": OPTION_PRINTED,
  "echo.sh": OPTION_PRINTED,
  "crlf.sh": "echo one\r\necho two\r\n",
  "heredoc.sh": "f() {\n\tcat <<END\ntext\nEND\n}\n",
  "many.sh": '#!/bin/sh\necho one\necho two\necho "m: $1"\n',
  "saved.sh": "echo one\necho secret | sha256sum\n",
  "project.sh": "echo one\n",
  "main.sh": '. "$(dirname "$0")/values.ini"\necho "$v"\n',
  "values.ini": "v=disk\n",
  "history.sh": OPTION_PRINTED,
};

function commitAndMend({ folder, write }) {
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=", ...args], {
      cwd: folder,
      env: { PATH: process.env.PATH },
    });
  git("init", "--quiet");
  git("add", "history.sh");
  git("commit", "--quiet", "--message", "Add a script");
  write("history.sh", "#!/bin/sh\nprintf 'a\\tb\\n'\n");
}

const seeSaved = (editor, name, expected) => eventually(() => assert.equal(editor.read(name), expected));

inEditor("findings and fixes", { files, prepare: commitAndMend }, (test) => {
  test("a diagnostic shows its evidence, and its code opens the rule's page", async (editor) => {
    await editor.open("finding.sh");
    await editor.activeGroup.locator(".squiggly-warning").waitFor();
    await editor.hoverAt(2, 7, /dash.* prints? "-e.*echo-option-printed/s);
    await editor.followLink(2, 7, "echo-option-printed");
    const page = editor.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await page.locator("h1", { hasText: "echo-option-printed" }).waitFor();
  });

  test("a quick fix turns echo into printf, on disk", async (editor) => {
    await editor.open("echo.sh");
    await editor.applyFix(2, 7, /printf/);
    await editor.save();
    await seeSaved(editor, "echo.sh", "#!/bin/sh\nprintf 'a\\tb\\n'\n");
    await editor.seeProblems(0);
  });

  test("a quick fix changes the line ends, on disk", async (editor) => {
    await editor.open("crlf.sh");
    await editor.applyFix(1, 9, /line ends to LF/);
    await editor.save();
    await seeSaved(editor, "crlf.sh", "echo one\necho two\n");
  });

  test("a rewrite indents a here-doc, on disk", async (editor) => {
    await editor.open("heredoc.sh");
    await editor.applyFix(2, 8, /<<-/);
    await editor.save();
    await eventually(() => assert.match(editor.read("heredoc.sh"), /^f\(\) \{\n\tcat <<-END\n\t+text\n\tEND\n\}\n$/));
  });

  test("a command converts the echos of the selection, or of the file, and asks before bytes change", async (editor) => {
    await editor.open("many.sh");
    await editor.moveTo(2);
    await editor.page.keyboard.press("Shift+End");
    await editor.run("shellbytes: Convert Every echo to printf");
    await seeText(editor.page.locator(".monaco-diff-editor .editor.modified .view-line"), /printf 'one/);
    await editor.pick("Convert the 1 echo whose bytes stay the same");
    await editor.seeLines(/^#!\/bin\/sh\nprintf 'one\\n'\necho two\n/);
    await editor.moveTo(1);
    await editor.run("shellbytes: Convert Every echo to printf");
    await editor.pick("Convert the 1 echo whose bytes stay the same");
    await seeText(
      editor.page.locator(".notification-list-item-message"),
      /Converted 1 echo, with the same bytes\. Left 1 alone/,
    );
    await editor.save();
    await seeSaved(editor, "many.sh", `#!/bin/sh\nprintf 'one\\n'\nprintf 'two\\n'\necho "m: $1"\n`);
    await editor.page.getByRole("button", { name: "Show Why" }).click();
    await editor.seeLines(/^many\.sh:4:1: .*backslashes/);
  });

  test("with nothing to convert or to show, the reason is the true one", async (editor) => {
    const message = editor.page.locator(".notification-list-item-message");
    await editor.open("none.sh");
    await editor.run("shellbytes: Convert Every echo to printf");
    await seeText(message, /There is no echo to convert/);
    await editor.open("wide.sh");
    await editor.run("shellbytes: Convert Every echo to printf");
    await seeText(message, /cannot read this file: it is saved as UTF-16/);
    await editor.run("shellbytes: Show Output");
    await editor.seeLines(/it is saved as UTF-16/, 1);
    await editor.run("Notifications: Clear All Notifications");
  });

  test("a CR that the editor hides is reported, and its fix saves the file", async (editor) => {
    await editor.open("mixed.sh");
    await editor.hoverAt(2, 2, /3 bytes[^]*saving will change them/);
    await (await editor.openFixes(2, 7, /line ends to LF/)).waitFor();
    await editor.page.keyboard.press("Enter");
    await seeSaved(editor, "mixed.sh", "echo a\necho b\necho c\n");
  });

  test("settings apply at once, and fix-all on save keeps the bytes", async (editor) => {
    await editor.open("saved.sh");
    await editor.seeProblems(1);
    const onSave = { "source.fixAll.shellbytes": "explicit" };
    editor.configure({ "shellbytes.preset": "strict", "editor.codeActionsOnSave": onSave });
    await seeText(editor.problems, /^\s*0\s+[23]\s*$/);
    await editor.page.keyboard.press("Control+S");
    await eventually(() => assert.match(editor.read("saved.sh"), /^printf 'one\\n'\necho secret \|/));
    await editor.open("project.sh");
    editor.configure({ "shellbytes.rules": { "newline-in-digest": "off" } });
    await editor.seeProblems(0);
  });

  test("the project file is watched, and has a schema", async (editor) => {
    await editor.open("project.sh");
    await seeText(editor.statusItem("shell"), /bash · the default/);
    editor.write(".shellbytes.json", '{ "preset": "strict", "shell": "zsh" }\n');
    await editor.seeProblems(1);
    await seeText(editor.statusItem("shell"), /zsh · from \.shellbytes\.json/);
    editor.write(".shellbytes.json", '{ "preset": "" }\n');
    await seeText(
      editor.page.locator(".notification-list-item-message"),
      /\.shellbytes\.json, "preset" must be one of/,
    );
    await editor.open(".shellbytes.json");
    await editor.activeGroup.locator(".squiggly-warning").waitFor();
    await editor.seeProblems(1);
    await editor.moveTo(1, 14);
    await eventually(async (briefly) => {
      await editor.page.keyboard.press("Control+Space");
      await editor.page.locator(".suggest-widget .monaco-list-row", { hasText: '"strict"' }).waitFor(briefly);
    });
    editor.write(".shellbytes.json", "{}\n");
    await editor.seeProblems(0);
  });

  test("a script follows the file that it sources, on disk and unsaved", async (editor) => {
    await editor.open("main.sh");
    await editor.hoverAt(2, 2, /disk⏎/);
    editor.write("values.ini", "v=-n\n");
    await editor.seeProblems(1);
    await editor.open("values.ini");
    await editor.page.keyboard.press("End");
    await editor.page.keyboard.type("ot");
    await editor.seeProblems(0);
    await editor.open("main.sh");
    await editor.hoverAt(2, 2, /-not⏎/);
  });

  test("git's version of a file gets hovers and no findings", async (editor) => {
    await editor.open("history.sh");
    await editor.run("Git: Open File (HEAD)");
    await editor.seeLines(/echo -e/);
    await editor.hoverAt(2, 2, /7 bytes/);
    // The status comes after the diagnostics.
    await seeText(editor.statusItem("shell"), /sh · from the shebang/);
    await editor.hoverAt(2, 7, /^(?![^]*echo-option-printed)/);
    await editor.seeProblems(0);
  });

  // Last, as the editor keeps the files that it has read open for some minutes.
  test("a folder is converted in one step, after a preview", async (editor) => {
    await editor.page.locator(".explorer-folders-view").getByText("bin", { exact: true }).click({ button: "right" });
    await eventually((briefly) =>
      editor.page.getByRole("menuitem", { name: /Convert Every echo in a Folder/ }).click({ ...briefly, delay: 200 }),
    );
    await seeText(editor.page.locator(".multiDiffEditor .view-line"), /printf 'first/);
    await editor.pick("Convert the 2 echos whose bytes stay the same");
    await seeText(editor.page.locator(".notification-list-item-message"), /Converted 2 echos/);
    await editor.open("second");
    await editor.save();
    await seeSaved(editor, "bin/second", "#!/bin/bash\nprintf 'second\\n'\n");
  });
});
