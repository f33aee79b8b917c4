import { describe, expect, test } from "vitest";
import { matchRegex } from "../../server/src/matching/regex";
import { isInstalled } from "../support/shells";
import { type Random, compare, quote } from "./differential";
import { randomExpression, randomSubject } from "./expressions";

const SETUPS = [
  ["", { locale: "utf8", ignoreCase: false }],
  ["LC_ALL=C", { locale: "c", ignoreCase: false }],
  ["shopt -s nocasematch", { locale: "utf8", ignoreCase: true }],
] as const;

function trial(random: Random, rules: (typeof SETUPS)[number][1]) {
  const expression = randomExpression(random, false);
  const subject = randomSubject(random);
  const start = random.below(expression.length);
  const end = start + (random.below(4) === 0 ? 1 : 0);
  const pieces = [expression.slice(0, start), expression.slice(start, end), expression.slice(end)];
  const groups = matchRegex(
    subject,
    pieces.map((bytes, at) => ({ bytes, quoted: at === 1 })),
    rules,
  );
  return {
    script: `t ${quote(subject)} ${pieces.map(quote).join(" ")}`,
    predicted: groups === null ? "1" : groups?.map((group) => `<${group}>`).join(""),
  };
}

describe.skipIf(!isInstalled("bash"))("random expressions give bash's BASH_REMATCH", () => {
  test.for(SETUPS)("after '%s'", ([setup, rules]) => {
    const prelude = `${setup}\nt() { [[ $1 =~ $2"$3"$4 ]] && printf '<%s>' "\${BASH_REMATCH[@]}" || printf $?; }`;
    const { wrong, share } = compare("bash", 1500, (random) => trial(random, rules), prelude);
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.25);
  });
});
