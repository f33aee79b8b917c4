import assert from "node:assert/strict";
import { inEditor } from "./suite.mjs";
import { eventually, seeText, textOf } from "./workbench.mjs";

const files = {
  "writes.sh": 'echo started >&2\ncat >app.json <<END\n{\n  "port": $1\nEND\necho "}" >>app.json\n',
  "sources.sh": '. ./lib.sh\necho piped | tr a-z A-Z\nsay "$1"\n',
  "lib.sh": '# helpers\nsay() { echo "said $1"; }\n',
  "stays.sh": "echo one\necho two\necho three\n",
  "kept.sh": "echo first\necho -e second\n",
  Dockerfile: "FROM debian\nRUN echo one\nRUN echo two | tr a-z A-Z\n",
  "old.sh": "echo -e moved\n",
  "same.sh": "date\necho same\n",
  "output.sh": "echo one\n\nprintf 'a\\tb\\n'\n",
  "shells.sh": "#!/bin/bash\necho same\necho -e 'x\\ty'\n",
  "hints.sh": 'echo hello\nv=010\nprintf %d "$v"\n',
  "colours.sh": "echo -e 'one\\tz'\necho 'two\\nz'\nprintf 'three%sz' x\n",
};

/** The colour of the text drawn for a line's first occurrence of `text`. */
function colourOf(editor, line, text) {
  const token = editor.activeGroup.locator(".view-line", { hasText: line }).locator("span > span", { hasText: text });
  return token.first().evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).color);
}

inEditor("the editor's views", { files }, (test) => {
  test("the output view follows edits, shows hex, is read-only and jumps to the source", async (editor) => {
    const { keyboard } = editor.page;
    await editor.open("output.sh");
    await editor.run("shellbytes: Show Output");
    await editor.seeLines(/^one⏎\na⇥b⏎\n$/, 1);
    await seeText(editor.group(1).locator(".codelens-decoration"), /8 bytes · ends in a newline · bash/);
    await editor.moveTo(1, 9);
    await keyboard.type(" more");
    await editor.seeLines(/^one·more⏎\n/, 1);

    await editor.group(1).locator(".view-line", { hasText: "a⇥b" }).click();
    await keyboard.type("x");
    await editor.group(1).getByText("Cannot edit in read-only editor").waitFor();
    await keyboard.press("Enter");
    await editor.activeGroup.locator(".tab.active", { hasText: /output\.sh$/ }).waitFor();
    await seeText(editor.cursor, /Ln 3, Col 1/);

    // The title bar's button stays put, where a lens is drawn anew on a change of focus and may lose the click.
    await editor.group(1).locator(".view-line", { hasText: "a⇥b" }).click();
    await editor.group(1).getByRole("button", { name: "Switch Between Text and Hex" }).click();
    await editor.seeLines(/^00000000 {2}6f 6e 65 20 6d/, 1);
  });

  test("the output of one command stays with it through edits", async (editor) => {
    await editor.open("shells.sh");
    await editor.moveTo(3, 2);
    await editor.run("shellbytes: Show Output at Cursor");
    await editor.seeLines(/^x⇥y⏎\n$/, 1);
    await editor.moveTo(2);
    await editor.page.keyboard.type("echo a line before\n");
    await editor.moveTo(4, 10);
    await editor.page.keyboard.type("w");
    await editor.seeLines(/^wx⇥y⏎\n$/, 1);
  });

  test("two shells are compared in the diff editor", async (editor) => {
    await editor.open("shells.sh");
    await editor.run("shellbytes: Compare Output in Two Shells…");
    await editor.pick("bash");
    await editor.page.getByPlaceholder("Compare the output in bash with…").waitFor();
    await editor.pick("dash");
    const diff = editor.page.locator(".monaco-diff-editor");
    await seeText(diff.locator(".editor.modified .view-line"), /same⏎[^]*-e·x⇥y⏎|-e·x⇥y⏎[^]*same⏎/);
    await diff.locator(".char-insert").first().waitFor();
    assert.match(await textOf(editor.activeGroup.locator(".tab.active")), /bash ↔ dash/);
  });

  test("Show Output at Cursor leaves an open comparison whole", async (editor) => {
    await editor.open("kept.sh");
    await editor.run("shellbytes: Compare Output in Two Shells…");
    await editor.pick("bash");
    await editor.page.getByPlaceholder("Compare the output in bash with…").waitFor();
    await editor.pick("dash");
    const side = editor.page.locator(".monaco-diff-editor .editor.modified .view-line");
    await seeText(side, /-e·second⏎/);
    await editor.group(0).locator(".view-line", { hasText: "second" }).click();
    await editor.moveTo(2, 2);
    await editor.run("shellbytes: Show Output at Cursor");
    await seeText(editor.group(1).locator(".codelens-decoration"), /echo on line 2/);
    await editor.group(1).locator(".tab", { hasText: "↔" }).click();
    await seeText(side, /first⏎/);
  });

  test("the view of a Dockerfile leads back to each RUN", async (editor) => {
    await editor.open("Dockerfile");
    await editor.run("shellbytes: Show Output");
    await editor.group(1).locator(".view-line", { hasText: "TWO⏎" }).click();
    await editor.page.keyboard.press("F12");
    await editor.group(0).and(editor.activeGroup).waitFor();
    await seeText(editor.cursor, /Ln 3, Col 1/);
  });

  test("a written file opens under its own highlighting, and leads back", async (editor) => {
    await editor.open("writes.sh");
    await editor.hoverAt(6, 14, /app\.json after this command/);
    await editor.page.keyboard.press("Escape");
    await editor.run("shellbytes: Show Output");
    await seeText(editor.group(1).locator(".codelens-decoration"), /stderr[^]*app\.json/);
    await editor.followLink(6, 14, "Open the finished file");
    await editor.seeLines(/^\{\n {2}"port": ‹\$1›\n\}\n$/, 1);
    await editor.group(1).locator(".view-line", { hasText: "}" }).click();
    await seeText(editor.page.locator('[id="status.editor.mode"]'), /JSON/);
    await editor.page.keyboard.press("F12");
    await editor.group(0).and(editor.activeGroup).waitFor();
    await seeText(editor.cursor, /Ln 6, Col 1/);
  });

  test("a line leads back through a filter and into a sourced file, and a gap gives its reason", async (editor) => {
    await editor.open("sources.sh");
    await editor.run("shellbytes: Show Output");
    await editor.group(1).locator(".view-line", { hasText: "PIPED" }).click();
    await editor.page.keyboard.press("Enter");
    await editor.group(0).and(editor.activeGroup).waitFor();
    await seeText(editor.cursor, /Ln 2, Col 1/);
    await eventually(async (briefly) => {
      await editor.group(1).getByText("‹$1›").hover(briefly);
      await editor.hover.filter({ hasText: /comes\sfrom\sthe\sarguments/ }).waitFor(briefly);
    });
    await editor.group(1).getByText("said").click();
    await editor.page.keyboard.press("Enter");
    await editor.group(0).locator(".tab.active", { hasText: "lib.sh" }).waitFor();
  });

  test("the view of one command says when it is gone, and outlives undo, CRLF and a reload", async (editor) => {
    const { keyboard } = editor.page;
    await editor.open("stays.sh");
    await editor.moveTo(2, 2);
    await editor.run("shellbytes: Show Output at Cursor");
    await seeText(editor.group(1).locator(".codelens-decoration"), /echo on line 2/);
    await keyboard.press("Control+Shift+K");
    await editor.seeLines(/no longer in the script: echo two/, 1);
    await keyboard.press("Control+Z");
    await editor.seeLines(/^two⏎\n$/, 1);
    await editor.run("Change End of Line Sequence");
    await editor.pick("CRLF");
    await editor.seeLines(/^two⟨CR⟩⏎\n$/, 1);
    await editor.save();
    await editor.run("Developer: Reload Window");
    await editor.page.waitForEvent("load");
    await seeText(editor.group(1).locator(".codelens-decoration"), /echo on line 2/);
    await editor.seeLines(/^two⟨CR⟩⏎\n$/, 1);
  });

  test("a view and the chosen shell follow a rename, and then a reload", async (editor) => {
    await editor.open("old.sh");
    await editor.statusItem("shell").click();
    await editor.pick("dash");
    await editor.run("shellbytes: Show Output");
    await editor.seeLines(/^-e·moved⏎/, 1);
    await editor.page.locator(".explorer-folders-view").getByText("old.sh").click();
    await editor.page.keyboard.press("F2");
    await editor.page.locator(".explorer-folders-view input").fill("renamed.sh");
    await editor.page.keyboard.press("Enter");
    await seeText(editor.group(1).locator(".tab"), /^renamed\s*\.sh · output\s*$/);
    await editor.seeLines(/^-e·moved⏎/, 1);
    await editor.run("Developer: Reload Window");
    await editor.page.waitForEvent("load");
    await seeText(editor.group(1).locator(".codelens-decoration"), /dash/);
    await editor.seeLines(/^-e·moved⏎/, 1);
  });

  test("a view follows the first save of a new file", async (editor) => {
    await editor.run("shellbytes: Open an Example");
    await editor.seeLines(/Hover over each echo/);
    await editor.statusItem("shell").click();
    await editor.pick("zsh");
    await editor.run("shellbytes: Show Output");
    await editor.seeLines(/^state/, 1);
    await editor.page.keyboard.press("Control+S");
    // The dialog puts in its own suggestion a moment after it opens.
    await eventually(async () => assert.match(await editor.input.inputValue(), /Untitled-\d+\.sh$/));
    await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "same.sh" }).waitFor();
    await editor.input.fill(`${editor.folder}/first.sh`);
    await editor.page.getByRole("button", { name: "OK" }).click();
    await seeText(editor.group(1).locator(".tab"), /^first\s*\.sh · output\s*$/);
    await seeText(editor.group(1).locator(".codelens-decoration"), /zsh/);
  });

  test("a comparison says when the two are the same", async (editor) => {
    await editor.open("same.sh");
    await editor.run("shellbytes: Compare Output in Two Shells…");
    await editor.pick("bash");
    await editor.page.getByPlaceholder("Compare the output in bash with…").waitFor();
    await editor.pick("dash");
    await seeText(
      editor.page.locator(".notification-list-item-message"),
      /All known bytes are the same in bash and dash/,
    );
    await editor.run("Notifications: Clear All Notifications");
  });

  test("inlay hints mark what surprises, or all, or nothing", async (editor) => {
    await editor.open("hints.sh");
    await editor.seeLines(/^echo hello\nv=010\nprintf %d "\$v".*→ 8/);
    editor.configure({ "shellbytes.inlayHints": "all" });
    await editor.seeLines(/^echo hello.*hello⏎/);
    editor.configure({ "shellbytes.inlayHints": "off" });
    await editor.seeLines(/^echo hello\nv=010\nprintf %d "\$v"\n$/);
  });

  test("the status item names the shell and its reason, and changes it, also across a restart", async (editor) => {
    const shell = editor.statusItem("shell");
    await editor.open("shells.sh");
    await seeText(shell, /bash · from the shebang/);
    await shell.click();
    await editor.pick("dash");
    await seeText(shell, /dash · chosen for this file/);
    await editor.seeProblems(1);

    await editor.run("shellbytes: Restart Server");
    await editor.hoverAt(3, 2, /· dash[^]*-e·x⇥y⏎/);
    await editor.seeProblems(1);

    await shell.click();
    await editor.pick("Automatic");
    await editor.seeProblems(0);
  });

  test("conversions and expanded escapes are coloured, and an escape printed as typed is not", async (editor) => {
    await editor.open("colours.sh");
    await eventually(async () => {
      const text = await colourOf(editor, "two", "two");
      assert.notEqual(await colourOf(editor, "three", "%s"), text);
      assert.notEqual(await colourOf(editor, "one", "\\t"), text);
      assert.equal(await colourOf(editor, "two", "\\n"), text);
    });
  });

  test("the extension's page draws its surprises", async (editor) => {
    await editor.run("Extensions: Show Enabled Extensions");
    await editor.page.locator(".extension-list-item", { hasText: "shellbytes" }).first().click();
    await seeText(
      editor.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("body"),
      /secret⏎[^]*-e·umask·027⏎/,
    );
    await editor.page.keyboard.press("Control+Shift+E");
  });

  test("the walkthrough opens an example that has previews", async (editor) => {
    await editor.run("Welcome: Open Walkthrough...");
    await editor.pick("Get Started with shellbytes");
    await editor.page.getByText("Open an Example", { exact: true }).click();
    await editor.seeLines(/Hover over each echo/);
    await editor.hoverAt(5, 2, /21 bytes/);
  });
});
