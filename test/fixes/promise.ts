import assert from "node:assert/strict";
import fc from "fast-check";
import { applyEdits, type Fix } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { isLong } from "../support/scale";
import { isInstalled, type LiveShell, runShell } from "../support/shells";
import type { Generated } from "./scripts";

// FIX_RUNS=5000 FIX_SEED=7 npx vitest run test/fixes
export const seed = Number(process.env.FIX_SEED ?? 1);

export function runsOr(quick: number, long: number): number {
  return Number(process.env.FIX_RUNS ?? (isLong ? long : quick));
}

const FILES = { f1: "", f2: "", oks: "" };
const PLAIN = { g: "x", h: "y" };
const SYNTAX_ERROR = /syntax error|parse error|unexpected|unmatched|bad substitution|delimited by end-of-file/i;

function run(shell: LiveShell, script: string, env: Record<string, string>) {
  const { stdout, stderr, status } = runShell(shell, script, {
    env: { HOME: "/home/a", ...env },
    files: FILES,
    timeoutMs: 60_000,
  });
  return { stdout, status, complains: stderr !== "", isBroken: SYNTAX_ERROR.test(stderr) };
}

/** The change is exactly what the title says, so that the old output tells the new one. */
const OUTPUTS_AGREE: Record<string, (fix: Fix) => ((output: string) => string) | undefined> = {
  // With plain values in the gaps, a change that rests on them alone does not show.
  "echo-to-printf": ({ title }) =>
    /\$\{?[^gh{]|`|-[neE]|every|against|escapes in [^;]*\\/.test(title) ? undefined : (output) => output,
  // Last lines that held only the indent are now empty, and so `$(…)` takes them off.
  "heredoc-trim-indent": () => (output) => output.replace(/[ \t]|\d+/g, "").replace(/\n+(?=[|>])/g, ""),
  "heredoc-trim-newline": ({ title }) => (title.includes("(") ? undefined : (output) => output.replace(/\n|\d+/g, "")),
  "heredoc-keep-newline": () => (output) => output.replaceAll("\n", ""),
};

/** Applies each fix of a script, and holds it to its title in the real shells. `offered` counts the fixes. */
export async function keepsItsWord(
  { script, start, end, environments }: Generated,
  offered: Map<string, number>,
): Promise<void> {
  const { fixes, targets, problems } = await analyseScript(script, { preset: "strict" });
  const shells = targets.shells.filter(isInstalled);
  const olds = shells.map((shell) =>
    [PLAIN, ...environments].map((env) => ({ shell, env, old: run(shell, script, env) })),
  );
  fc.pre(problems.length === 0 && olds.every(([{ old }]) => !old.isBroken));

  const converted = fixes.convertEchoes(undefined, { safe: true });
  const together = { id: "all", title: "all", keepsBytes: true, answers: [], preferred: false, edits: converted.edits };
  for (const fix of [...fixes.at({ start, end }), ...(converted.kept > 1 ? [together] : [])]) {
    offered.set(fix.id, (offered.get(fix.id) ?? 0) + 1);
    const fixed = applyEdits(script, fix.edits);
    const label = `${fix.title}\n${script}\n--- became ---\n${fixed.slice(start)}`;
    const again = await analyseScript(fixed, { preset: "strict" });
    assert.equal(again.problems.length, 0, label);
    if (fix.id === "disable-rule") {
      const count = (findings: readonly { rule: string }[]) =>
        findings.filter(({ rule }) => rule === fix.answers[0].rule).length;
      const before = (await analyseScript(script, { preset: "strict" })).findings();
      assert.ok(count(again.findings()) < count(before), label);
    }
    for (const { shell, env, old } of olds.flatMap((runs) =>
      fix.keepsBytes && fix.id !== "disable-rule" ? runs : runs.slice(0, 1),
    )) {
      const now = run(shell, fixed, env);
      const where = `[${shell}] ${JSON.stringify({ env, old, now })}\n${label}`;
      assert.ok(old.isBroken || !now.isBroken, where);
      if (fix.keepsBytes)
        assert.ok(now.stdout === old.stdout && now.status === old.status && (old.complains || !now.complains), where);
      const blurred = old.complains || fix.keepsBytes ? undefined : OUTPUTS_AGREE[fix.id]?.(fix);
      if (blurred) assert.equal(blurred(now.stdout), blurred(old.stdout), where);
    }
  }
}
