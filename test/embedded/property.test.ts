import fc from "fast-check";
import { expect, test } from "vitest";
import { analyseScript } from "../support/analyse";
import { isLong } from "../support/scale";
import { isInstalled, runShell } from "../support/shells";
import { after, cursorOn, lastSite } from "./reading";

const WORDS = [
  "a",
  "'b  c'",
  '"$V"',
  '"d\\te"',
  "'\\\\'",
  "\\$x",
  '"\\""',
  '"it\'s"',
  "'`'",
  "é",
  "50%",
  '"f\ng"',
  "'\\n'",
];

const single = (code: string) => `'${code.replaceAll("'", "'\\''")}'`;
const double = (code: string) => `"${code.replace(/["$`\\]/g, "\\$&")}"`;
const lazy = (code: string) => `"${code.replace(/["$`]|\\(?=["$`\\\n]|$)/g, "\\$&")}"`;
const inTrap = (code: string) => `trap ${single(code)} EXIT`;

const WRAPPERS: readonly ((code: string, depth: number) => string)[] = [
  (code) => `bash -c ${single(code)}`,
  (code) => `dash -c ${double(code)}`,
  (code) => `bash -c ${lazy(code)}`,
  (code) => `eval ${lazy(code)}`,
  inTrap,
  (code, depth) => `dash <<'END${depth}'\n${code}\nEND${depth}\n`,
  (code, depth) => `bash <<END${depth}\n${code.replace(/[$`\\]/g, "\\$&")}\nEND${depth}\n`,
];

const scripts = fc
  .tuple(
    fc.constantFrom("echo", "echo -n", "echo -e"),
    fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 3 }),
    fc
      .array(fc.constantFrom(...WRAPPERS), { minLength: 1, maxLength: 2 })
      // No shell runs an EXIT trap that its EXIT trap sets.
      .filter((wrappers) => wrappers.filter((wrap) => wrap === inTrap).length < 2),
  )
  .map(([name, words, wrappers]) => {
    const code = wrappers.reduce((inner, wrap, depth) => wrap(inner, depth), `V='v  w'; ${name} ${words.join(" ")}`);
    return `#!/bin/bash\n${code}\n`;
  });

test.runIf(isInstalled("bash") && isInstalled("dash"))(
  "code in strings prints what the shells print, before and after each fix",
  async () => {
    const numRuns = isLong ? 500 : 25;
    let kept = 0;
    const property = fc.asyncProperty(scripts, async (text) => {
      const analysis = await analyseScript(text);
      const { stdout } = runShell("bash", text);
      expect(lastSite(analysis)?.output).toBe(stdout);
      for (const fix of analysis.fixes.at(cursorOn(analysis, "echo"))) {
        const fixed = after(analysis, fix) ?? "";
        const result = runShell("bash", fixed);
        expect(result.clean, fixed).toBe(true);
        if (fix.keepsBytes) expect(result.stdout, fixed).toBe(stdout);
        else expect(lastSite(await analyseScript(fixed))?.output, fixed).toBe(result.stdout);
        if (fix.keepsBytes && fix.id === "echo-to-printf") kept++;
      }
    });
    await fc.assert(property, { seed: 14, numRuns });
    expect(kept).toBeGreaterThan(numRuns / 2);
  },
  isLong ? 600_000 : 60_000,
);
