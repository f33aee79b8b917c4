import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, shellsNamed } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { isInstalled, runShell } from "../support/shells";
import { libraries, type Library, SETTINGS_FILE } from "./libraries";
import { runsOr, seed } from "./promise";

function outputsOf({ shell, caller, environments }: Library, library: string): string[] {
  const files = { ...SETTINGS_FILE, "lib.sh": library };
  return (shellsNamed(shell) ?? [])
    .filter(isInstalled)
    .flatMap((live) => environments.map((env) => `[${live}] ${runShell(live, caller, { env, files }).stdout}`));
}

test("a fix that says same bytes keeps them for other callers and values", { timeout: Infinity }, async () => {
  const numRuns = runsOr(30, 600);
  let promises = 0;
  const holds = async (generated: Library): Promise<void> => {
    const { library } = generated;
    const { fixes } = await analyseScript(library, { preset: "strict" });
    const menu = fixes.at({ start: 0, end: library.length }, { quick: true });
    const kept = menu.filter(({ id, keepsBytes }) => keepsBytes && !/^(disable-rule|echo-to-printf)$/.test(id));
    const texts = new Set([fixes.all(), ...kept].map(({ edits }) => applyEdits(library, edits)));
    texts.delete(library);
    const before = texts.size > 0 ? outputsOf(generated, library) : [];
    for (const text of texts) expect(outputsOf(generated, text), text).toEqual(before);
    promises += texts.size;
  };
  await fc.assert(fc.asyncProperty(libraries, holds), { numRuns, seed });
  expect(promises).toBeGreaterThan(numRuns / 3);
});

test.skipIf(!isInstalled("bash"))("those callers tell %s from echo -e", () => {
  const [generated] = fc.sample(
    libraries.filter(({ shell, library }) => shell === "bash" && /f0\(\) \{\necho -e "\$v"\n/.test(library)),
    { numRuns: 1, seed },
  );
  const naive = generated.library.replace('echo -e "$v"', String.raw`printf '%s\n' "$v"`);
  expect(outputsOf(generated, naive)).not.toEqual(outputsOf(generated, generated.library));
});
