import { expect, test } from "vitest";
import { revise } from "../../server/src/bytes/source";
import { parseScript } from "../../server/src/syntax/parse";
import { keptIn, parseRest } from "../../server/src/syntax/reparse";
import { readCases } from "../support/cases";

const spelled = (value: unknown) => JSON.stringify(value, (key, item) => (key === "source" ? undefined : item));

function reparsed(before: string, after: string) {
  const old = parseScript({ text: before });
  const kept = keptIn(after, old);
  revise(old.source, after);
  return { old, script: kept && parseRest(old.source, kept) };
}

test("the lines after an edit keep their nodes, and equal a fresh parse", () => {
  const scripts = (["parsing", "manual", "findings"] as const).flatMap((name) =>
    readCases(name).map(({ script }) => script),
  );
  let reused = 0;
  for (const rest of scripts) {
    const { old, script } = reparsed(`x=1\n${rest}`, `x=12345\n${rest}`);
    if (!script) continue;
    expect(spelled(script), rest).toBe(spelled(parseScript({ text: `x=12345\n${rest}` })));
    if (script.lines.at(-1) === old.lines.at(-1)) reused++;
  }
  expect(reused).toBeGreaterThan(scripts.length * 0.9);
});

test.each(["a \\", "a &&", "a |", "cat <<E", "f()", "a # \\", "a; b", "time", "!", "echo '", "if a; then", "# a", ""])(
  "after the line %j, the later ones are read as a fresh parse reads them",
  (line) => {
    const rest = "{ echo b; }\necho 'c'\nE\necho d\n";
    const text = `echo first\n${line}\n${rest}`;
    const fresh = parseScript({ text });
    const { script } = reparsed(`echo first\nx\n${rest}`, text);
    expect(script && spelled(script)).toBe(fresh.problems.length > 0 ? undefined : spelled(fresh));
  },
);

test("a line that is joined to the one before it is read again", () => {
  for (const joint of [" ", "; ", "", " # "]) {
    const text = `echo a${joint}echo b\necho c\n`;
    const { script } = reparsed("echo a\necho b\necho c\n", text);
    expect(spelled(script), joint).toBe(spelled(parseScript({ text })));
  }
});
