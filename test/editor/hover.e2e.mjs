import assert from "node:assert/strict";
import { inEditor } from "./suite.mjs";
import { eventually, seeText, textOf } from "./workbench.mjs";

const files = {
  "plain.sh": "echo hello\n",
  "terminal.sh": "printf '\\033[1;32mup\\033[0m\\n'\nprintf '\\033]0;title\\007waiting\\rok\\033[K\\n'\n",
  "differ.sh": "#!/bin/sh\necho -e 'a\\tb'\nv='x  y'\nprintf '<%s>' $v\nprintf '%s=%03d\\n' left 7\n",
  "places.sh": 'v=$(printf "a\\n\\n")\ngreet() { echo "hi $1"; }\ngreet you\n: "$v"\necho abc | tr a-c A-C | rev\n',
  "links.sh": "printf 'a\\tb\\n'\nprintf %d \"$1\"\n",
  "markup.sh": "echo '[x](command:workbench.action.quit) ![i](a.png) <b>b</b> $(zap) http://127.0.0.1/'\n",
  "latin.sh": Buffer.from("echo caf\xe9\n", "latin1"),
  "marked.sh": "\ufeff#!/bin/sh\necho hi\n",
};

const styleOf = (locator, property) =>
  locator.evaluate((element, name) => element.ownerDocument.defaultView.getComputedStyle(element)[name], property);

inEditor("the hover", { files }, (test) => {
  test("gives the count, the visible text and the dump, and a plain echo gets no decoration", async (editor) => {
    await editor.open("plain.sh");
    assert.match(
      await editor.hoverAt(1, 2),
      /echo → stdout · 6 bytes · ends in a newline · bash\s+hello⏎[^]*68 65 6c 6c 6f 0a/,
    );
    await seeText(editor.statusItem("shell"), /bash/);
    await editor.seeProblems(0);
    assert.equal(await editor.lines(), "echo hello\n");
  });

  test("draws what a terminal would, in every theme, and names what it does not draw", async (editor) => {
    await editor.open("terminal.sh");
    for (const theme of ["light", "contrast", "dark"]) {
      await editor.useTheme(theme);
      await editor.hoverAt(1, 2);
      const up = editor.hover.locator("pre b", { hasText: "up" });
      const [red, green, blue] = (await styleOf(up, "color")).match(/\d+/g).map(Number);
      assert.ok(green > red && green > blue, `in the ${theme} theme, the text is not green: ${[red, green, blue]}`);
    }
    const text = await editor.hoverAt(2, 2, /^ok +in a terminal$/m);
    assert.match(text, /window title/);
  });

  test("shows the shells that differ, the arguments, and the bytes of the word under the cursor", async (editor) => {
    await editor.open("differ.sh");
    assert.match(await editor.hoverAt(2, 2, /-e·a⇥b⏎/), /busybox[^]*\sa⇥b⏎/);
    assert.match(await editor.hoverAt(4, 2, /<x><y>/), /split/i);
    assert.match(await editor.hoverAt(5, 21, /left=007⏎/), /%03d.*7/);
    const marked = editor.hover.locator("pre span[style*=background]");
    assert.match(await textOf(marked), /^left\s+6c\s+65\s+66\s+74\b/);
  });

  test("previews a variable, a call, a substitution and a stage", async (editor) => {
    await editor.open("places.sh");
    await editor.hoverAt(4, 5, /\$v.* 1 byte/);
    await editor.hoverAt(3, 2, /greet.* 7 bytes[^]*hi·you⏎/);
    await editor.hoverAt(1, 4, /\$\(.* 1 byte[^]*a⏎\s*⏎/);
    await editor.hoverAt(5, 13, /ABC⏎/);
    await editor.hoverAt(5, 26, /CBA⏎/);
  });

  test("copies the bytes in three forms, and opens them in full", async (editor) => {
    await editor.open("links.sh");
    const forms = [
      ["Copy as hex", /^61 ?09 ?62 ?0a$/],
      ["as $'…'", /^\$'a\\tb\\n'$/],
      ["as printf", /^printf 'a\\tb\\n'$/],
    ];
    for (const [label, expected] of forms) {
      await editor.followLink(1, 2, label);
      await eventually(async () => assert.match(await editor.clipboard(), expected));
    }
    await editor.followLink(1, 2, "Open in full");
    await editor.seeLines(/^a⇥b⏎\n$/, 1);
  });

  test("tries a value for a gap, marks it, keeps it from the findings, and clears it", async (editor) => {
    await editor.open("links.sh");
    await editor.followLink(2, 2, "Try a value for $1");
    await editor.input.fill("010");
    await editor.page.keyboard.press("Enter");
    await seeText(editor.statusItem("tried"), /1 tried value/);
    await editor.hoverAt(2, 2, /1 byte[^]*tried/);
    await editor.seeLines(/\(tried\)/);
    await editor.seeProblems(0);
    await editor.followLink(2, 2, "Clear tried values");
    await editor.hoverAt(2, 2, /at least[^]*‹.*\$1.*›/);
    await editor.statusItem("tried").waitFor({ state: "hidden" });
  });

  test("keeps a script's text as text", async (editor) => {
    await editor.open("markup.sh");
    const text = await editor.hoverAt(1, 2);
    assert.ok(text.replace(/\s/g, "").includes("[x](command:workbench.action.quit)·![i](a.png)·<b>b</b>·$(zap)"), text);
    const rendered = editor.hover.locator(".rendered-markdown");
    assert.equal(await rendered.locator("img, .codicon").count(), 0);
    // Only the marks for blanks are bold.
    assert.deepEqual(await rendered.locator("pre b").allTextContents(), ["·", "·", "·", "·", "⏎"]);
    const targets = await rendered
      .locator("a")
      .evaluateAll((links) => links.map(({ dataset }) => dataset.href.split("?")[0]));
    assert.deepEqual([...new Set(targets)], ["command:shellbytes.followHoverLink"]);
  });

  test("follows the buffer's encoding", async (editor) => {
    await editor.open("latin.sh");
    await editor.hoverAt(1, 2, /at least[^]*not UTF-8/);
    await editor.run("Change File Encoding");
    await editor.pick("Reopen with Encoding");
    await editor.input.fill("8859-1");
    await editor.pick("Western (ISO 8859-1)");
    await editor.hoverAt(1, 2, /63 61 66 e9 0a/);
  });

  test("knows of the byte-order mark that the editor hides", async (editor) => {
    await editor.open("marked.sh");
    await editor.seeProblems(1);
    await editor.hoverAt(2, 2, /68 69 0a/);
  });
});
