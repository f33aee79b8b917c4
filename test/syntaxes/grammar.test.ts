import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const RUNNER = "node_modules/vscode-tmgrammar-test/dist/unit.js";
const SHELL_GRAMMAR = "node_modules/tm-grammars/grammars/shellscript.json";

test("the injection grammar marks printf's conversions and escapes, and nothing else", () => {
  const args = [RUNNER, "--compact", "--grammar", SHELL_GRAMMAR, "test/syntaxes/printf.test.sh"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stdout + stderr).toMatch(/^✓ .*\n$/);
  expect(status).toBe(0);
});
