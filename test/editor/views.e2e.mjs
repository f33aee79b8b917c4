import assert from "node:assert/strict";
import { inEditor } from "./suite.mjs";
import { eventually, seeText, textOf } from "./workbench.mjs";

const files = {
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

  test("the walkthrough opens an example that has previews", async (editor) => {
    await editor.run("Welcome: Open Walkthrough...");
    await editor.pick("Get Started with shellbytes");
    await editor.page.getByText("Open an Example", { exact: true }).click();
    await editor.seeLines(/Hover over each echo/);
    await editor.hoverAt(5, 2, /21 bytes/);
  });
});
