// Records the scripts of manual.jsonl from the live shells: npx tsx test/cases/record.ts [--all]
// To add a case, append a line with its "name" and "script". Without --all, only such new cases are recorded.
import { writeFileSync } from "node:fs";
import { toHex } from "../../server/src/bytes/encoding";
import { type OutputCase, readCases, type Recording } from "../support/cases";
import { INSTALLED_SHELLS, LIVE_SHELLS, type LiveShell, runShell } from "../support/shells";

/** Nothing, if the shell crashes or two runs differ. */
function record(shell: LiveShell, script: string): Recording | undefined {
  const first = runShell(shell, script);
  const second = runShell(shell, script);
  const repeats = first.stdout === second.stdout && first.clean === second.clean;
  return repeats && first.status !== null ? { hex: toHex(first.stdout), clean: first.clean } : undefined;
}

if (INSTALLED_SHELLS.length < LIVE_SHELLS.length) throw new Error("recording needs every live shell");

const lines = readCases<Pick<OutputCase, "name" | "script"> & Partial<OutputCase>>("manual").map(
  ({ name, script, stdout: recorded }) => {
    const stdout =
      (process.argv.includes("--all") ? undefined : recorded) ??
      Object.fromEntries(LIVE_SHELLS.map((shell) => [shell, record(shell, script)]));
    return `${JSON.stringify({ name, script, stdout })}\n`;
  },
);
writeFileSync(new URL("manual.jsonl", import.meta.url), lines.join(""));
console.log(`manual.jsonl has ${lines.length} recorded scripts`);
