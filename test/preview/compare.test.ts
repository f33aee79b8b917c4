import { expect, test } from "vitest";
import { renderText, SHELL_NAMES } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { explained, highlighted, hover } from "./hover";

const PADDING = "# a comment that makes the script large\n".repeat(1000);

test("shells that differ are grouped, and the difference is marked", async () => {
  expect(await hover("echo -e a")).toContain("In other shells:\n  dash, macos-sh  -e·a⏎\n                  ^^^");
  expect(highlighted(await explained("echo -e a"), "difference", "In other shells")).toBe("-e·");
});

test("where another shell only lacks bytes, they are marked in the shown shell's row", async () => {
  expect(highlighted(await explained("echo -e a", { shell: "dash" }), "difference", "By shell")).toBe("-e·");
});

test("targets come first", async () => {
  expect(await hover("echo -e a", { shell: "bash,macos-sh" })).toContain("macos-sh, dash");
});

test("a difference deep in the output is brought into view", async () => {
  expect(await hover(`echo '${"x".repeat(500)}\\tend'`)).toMatch(/dash.*\s+⋯x{12}⇥end⏎/);
});

test("a difference in expansion counts too", async () => {
  expect(await hover("x='a  b'; ▮echo $x")).toMatch(/zsh +a··b⏎/);
});

test("the first run that differs is the one compared", async () => {
  expect(await hover("f() { ▮echo \"$1\"; }\nf a\nf 'b\\tc'")).toMatch(/called from line 3:\n.*dash[^]*b⇥c⏎/);
});

test("a shell that rejects the script's syntax is left out, unless it is a target", async () => {
  expect(await hover("a=(x)\n▮echo -e a")).not.toContain("dash");
  expect(await hover("echo -e a\na=(x)", { shell: "bash,dash" })).toContain("dash");
});

test("a forced comparison names every shell, also when they agree", async () => {
  expect(await hover("echo a", {}, { compare: true })).toContain(`By shell:\n  ${SHELL_NAMES.join(", ")}`);
});

test("a large script is compared with the same arguments, whatever has been traced", async () => {
  const script = `echo -e a\n${PADDING}`;
  const warm = await analyseScript(script);
  SHELL_NAMES.forEach(warm.prepare);
  expect(await hover(script)).toContain("with the same arguments:\n  dash, macos-sh  -e·a⏎");
  expect(renderText(warm.previews.explainAt(0))).toBe(await hover(script));
});

test("a difference inside an alternative is found", async () => {
  const text = await hover("if [ -t 1 ]; then R='\\e[31m'; else R=; fi\n▮echo \"${R}a\"");
  expect(text).toMatch(/on one branch:\n +dash.*⟨ESC⟩\[31ma⏎/);
});

test("a short script that takes long to evaluate is not traced in every shell", async () => {
  expect(await hover("echo -e a; i=0; while :; do i=$((i + 1)); done")).toContain("with the same arguments");
});
