import assert from "node:assert/strict";
import { inEditor } from "./suite.mjs";
import { eventually, seeText } from "./workbench.mjs";

const STEPS = "on: issues\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n";
const files = {
  Dockerfile: 'FROM debian:12\nRUN echo -e "a\\tb"\nFROM alpine\nRUN echo b\n',
  Makefile: 'all:\n\t@echo -e "in $HOME"\n',
  "ci.yml": `${STEPS}      - run: echo "\${{ github.event.issue.title }}"\n`,
  "data.yml": "a: echo -e <<END\n",
};

const seeSaved = (editor, name, pattern) => eventually(() => assert.match(editor.read(name), pattern));

inEditor("shell in other files", { files }, (test) => {
  test("a Dockerfile gets hovers and fixes, in the shell of each stage", async (editor) => {
    await editor.open("Dockerfile");
    await editor.hoverAt(2, 6, /-e·a⇥b⏎[^]*Run by dash, because that is sh in debian:12/);
    await editor.page.keyboard.press("Escape");
    await editor.page.keyboard.press("ArrowDown");
    await editor.page.keyboard.press("ArrowDown");
    await seeText(editor.statusItem("shell"), /busybox/);
    await editor.applyFix(2, 11, /printf/);
    await editor.save();
    await seeSaved(editor, "Dockerfile", /RUN printf 'a\\tb\\n'\n/);
  });

  test("a Makefile's hover says what make ate", async (editor) => {
    await editor.open("Makefile");
    await editor.hoverAt(2, 8, /in·OME⏎[^]*make reads \$H as its own variable/);
    await editor.applyFix(2, 12, /printf/);
    await editor.save();
    await seeSaved(editor, "Makefile", /\t@printf /);
  });

  test("a workflow's expression moves to env", async (editor) => {
    await editor.open("ci.yml");
    await editor.hoverAt(6, 15, /github\.event\.issue\.title/);
    await editor.applyFix(6, 24, /in env/);
    await editor.save();
    await seeSaved(editor, "ci.yml", /run: echo "\$ISSUE_TITLE"\n {8}env:\n {10}ISSUE_TITLE: /);
  });

  test("other YAML gets nothing", async (editor) => {
    await editor.open("Dockerfile");
    await editor.statusItem("shell").waitFor();
    await editor.open("data.yml");
    await editor.statusItem("shell").waitFor({ state: "hidden" });
    await editor.seeProblems(0);
  });
});
