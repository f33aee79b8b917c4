import { expect, test } from "vitest";
import { encodeUtf8, lineStarts } from "../../server/src/analysis";
import { readCases } from "../support/cases";
import { isInstalled, runShell } from "../support/shells";
import { CURSOR, fixAt } from "./fixing";

interface FixCase {
  name: string;
  script: string;
  at: { line: number; character: number };
  fix: string;
  expect: "keeps" | "changes" | "safe" | "honest" | "refused";
  shells: string[];
  stdout?: string;
}

test.each(readCases<FixCase>("fixes"))("$name", async ({ script, at, fix: id, expect: promise, shells, stdout }) => {
  const offset = lineStarts({ text: script })[at.line] + at.character;
  const fix = await fixAt(script.slice(0, offset) + CURSOR + script.slice(offset), id);
  if (promise === "refused") return expect(fix).toBeUndefined();
  if (promise === "safe" && !fix) return;
  if (!fix) throw new Error("not offered");
  expect(fix.after).not.toBe(script);
  if (promise === "keeps" || promise === "changes") expect(fix.keepsBytes).toBe(promise === "keeps");
  if (promise === "honest" && !fix.keepsBytes) return;
  for (const shell of shells.filter(isInstalled)) {
    const wanted = stdout === undefined ? runShell(shell, script).stdout : encodeUtf8(stdout);
    expect(runShell(shell, fix.after), shell).toMatchObject({ stdout: wanted, clean: true });
  }
});
