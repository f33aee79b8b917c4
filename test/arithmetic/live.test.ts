import { describe, expect, test } from "vitest";
import { ARITHMETIC } from "../../server/src/dialects/arithmetic";
import { INSTALLED_SHELLS, type LiveShell, isInstalled } from "../support/shells";
import { type Random, compare, quote, words } from "../matching/differential";
import { INTEGER, evaluateWith } from "./variables";

const NUMBERS = words("0 0 1 1 2 2 3 5 7 10 63");
const ODD_NUMBERS = words(
  "64 010 08 007 00 0x1F 0XA 0x 2#101 16#fF 36#z 64#Z_ 10#08 10#010 1#0 02#1 1.5 1e2 1_0 2147483648 4294967296 9007199254740993 4611686018427387904 9223372036854775807 9223372036854775808 0xffffffffffffffff 99999999999999999999",
);
const VALUES = [...words("0 1 2 3 -1 -4 6 9 0 1 2 3 010 -010 0x10 +2 c c+1 c++ 1+2 2#11 u"), "", " ", " 4 "];
const BINARY = words("+ + - - * * / % ** << >> & | ^ < <= > >= == != && && || || ,");
const ASSIGNING = words("= = = += -= *= /= %= <<= >>= &= |= ^=");

function expressionOf(random: Random, depth: number): string {
  const inner = () => expressionOf(random, depth - 1);
  const spaced = (...parts: string[]) => parts.join(random.pick(["", " ", " "]));
  const variable = () => (random.below(8) > 0 ? random.pick([..."abc"]) : `v[${depth > 0 ? inner() : "1"}]`);
  const kind = random.below(depth > 0 ? 16 : 5);
  if (kind < 2) return random.pick(random.below(5) > 0 ? NUMBERS : ODD_NUMBERS);
  if (kind < 4) return variable();
  if (kind < 5)
    return random.pick([
      random.pick(NUMBERS),
      spaced(variable(), random.pick(["++", "--"])),
      spaced(random.pick(["++", "--"]), variable()),
    ]);
  if (kind < 11) return spaced(inner(), random.pick(BINARY), inner());
  if (kind < 12) return spaced(random.pick([..."-+!~"]), inner());
  if (kind < 13) return `(${inner()})`;
  if (kind < 14) return spaced(inner(), "?", inner(), ":", inner());
  const assignment = spaced(variable(), random.pick(ASSIGNING), inner());
  return kind < 15 ? assignment : `(${assignment})`;
}

/** With `hidden`, the model is not told `b`, and only what it still claims to know is compared. */
function trial(random: Random, shell: LiveShell, hidden: boolean) {
  const expression = expressionOf(random, 1 + random.below(3));
  const scalars = { a: random.pick(VALUES), b: random.pick(hidden ? NUMBERS : VALUES), c: random.pick(NUMBERS) };
  const elements = ARITHMETIC[shell].arrays ? { "v[1]": "2", "v[2]": "5", "v[3]": "1" } : {};
  const { result, values, touched } = evaluateWith(
    expression,
    { ...scalars, ...elements, ...(hidden && { b: INTEGER }) },
    shell,
  );
  const names = Object.keys({ ...scalars, ...elements }).filter((name) => values[name] !== "?");
  const setup = Object.entries({ ...scalars, ...elements }).map(([name, value]) => `${name}=${quote(value)}`);
  const use = `r=$((${` ${expression} `}))`;
  const shown = `printf '%s,' ${result.kind === "value" ? "$r" : "ok"} ${names.map((name) => `"\${${name}}"`).join(" ")}`;
  // What any other subscript means is for the host to say.
  const plain = [...touched].every((name) => !name.startsWith("v[") || name in elements);
  const sure = result.kind === "value" || (result.kind === "unknown" && !result.mayFail);
  return {
    script: `unset a b c v; ${setup.join("; ")}; eval ${quote(use)} && ${shown}`,
    predicted:
      sure && plain
        ? `${[result.kind === "value" ? result.value : "ok", ...names.map((name) => values[name])].join()},`
        : undefined,
  };
}

describe("random arithmetic gives the real shell's value and variables", () => {
  test.for(INSTALLED_SHELLS)("%s", (shell) => {
    const { wrong, share } = compare(shell, 600, (random) => trial(random, shell, false));
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.3);
  });

  test.skipIf(!isInstalled("bash"))("bash, with one variable unknown", () => {
    const { wrong, share } = compare("bash", 600, (random) => trial(random, "bash", true));
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.3);
  });
});
