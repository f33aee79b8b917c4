import fc from "fast-check";
import { encodeUtf8 } from "../../server/src/bytes/encoding";
import type { Command, Name } from "./commands";

function among(list: string, ...more: string[]): fc.Arbitrary<string> {
  return fc.constantFrom(...list.split(" ").map(encodeUtf8), ...more);
}

function joined(part: fc.Arbitrary<string>, maxLength: number): fc.Arbitrary<string> {
  return fc.array(part, { maxLength }).map((parts) => parts.join(""));
}

function inRow(...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  return fc.tuple(...parts).map((values) => values.join(""));
}

function mostly(usual: fc.Arbitrary<string>, rare: fc.Arbitrary<string>, weight = 5): fc.Arbitrary<string> {
  return fc.oneof({ arbitrary: usual, weight }, { arbitrary: rare, weight: 1 });
}

const nothing = fc.constant("");
const printable = fc.integer({ min: 32, max: 126 }).map((code) => String.fromCharCode(code));
const character = mostly(
  among("a b c n x 0 1 4 7 8 f - + { } é 日 🚀 ✓ ~ = # : ,", " ", " ", "\n", "\t"),
  fc.oneof(printable, printable, fc.constantFrom("\x01", "\x1b", "\x7f", "\xff", "\xc3", "\xc2\x85")),
);
const escape = inRow(
  fc.constant("\\"),
  fc.oneof(
    among("a b e E f n r t v \\ c \" ' ? 0 033 045 x25 u0025 u00e9 u20ac U0001F680 x{41} x{ cA c? c\\ c[ u0000 ud800"),
    inRow(among("0 0 1 3 4 7"), joined(among("0 1 3 4 7 8"), 3)),
    inRow(among("x x x{ u U u00 U000"), joined(among("0 1 4 9 a F }"), 4)),
    character,
  ),
);
const plain = joined(character, 6);
const text = joined(fc.oneof(character, escape), 6);

const digits = inRow(among("1 2 5 9"), joined(among("0 0 1 2 4 5 5 9 9"), 6));
const sign = mostly(nothing, among("- - +", " ", " -"), 2);
const integer = mostly(
  inRow(sign, fc.oneof(digits, among("0 1 7 42 010 007 08 0x1f 0XA"))),
  fc.oneof(
    inRow(
      sign,
      among(
        "9223372036854775807 9223372036854775808 9223372036854775809 18446744073709551615 18446744073709551616 4294967296 0xffffffffffffffff",
      ),
    ),
    inRow(among("' \""), joined(character, 2)),
    among("12ab 0x x 1.5 1e2 - + --1 +-1 0b1", "", " ", "1 ", "\t1", "\n1"),
  ),
  2,
);
const real = mostly(
  inRow(
    sign,
    fc.oneof(digits, among("0 0 9 99 999999 010")),
    mostly(inRow(among(". . .0 .000"), mostly(digits, nothing)), nothing, 3),
    mostly(nothing, inRow(among("e E e- e+"), among("0 1 3 5 17 30 300 310 5000")), 3),
  ),
  fc.oneof(
    integer,
    inRow(sign, among("inf INF infinity nan NaN nan(1) infx 0x1.8p1 0x.8 0x1p-2 0x1p .5 . 1e 0.5 2.5 0.125 1.5x")),
  ),
);

const amount = among("0 1 2 3 5 8 12 20 1 2 3 5 010");
const star = mostly(inRow(mostly(nothing, fc.constant("-"), 3), amount), among("x 1x 010 +3 'a", ""), 12);

/** A directive, and arguments that suit it. */
const conversion = fc
  .record({
    flags: mostly(nothing, joined(among("- - + # 0 0 '", " "), 3), 1),
    width: fc.oneof(nothing, nothing, amount, fc.constant("*")),
    precision: mostly(nothing, inRow(fc.constant("."), mostly(amount, among("* * -1", ""), 2)), 1),
    length: mostly(nothing, among("l ll h hh L z j t"), 12),
    use: fc.oneof(
      { arbitrary: fc.tuple(among("s s c q q Q"), plain), weight: 6 },
      { arbitrary: fc.tuple(among("b"), text), weight: 4 },
      { arbitrary: fc.tuple(among("d d i u o x X"), integer), weight: 6 },
      { arbitrary: fc.tuple(among("f f f F e E g g G a"), real), weight: 6 },
      {
        arbitrary: fc.tuple(
          fc.oneof(
            printable.filter((letter) => !"$*".includes(letter)),
            among("% (%s)T (a%%%n)T (%Y)T ()T (a)", ""),
          ),
          integer,
        ),
        weight: 1,
      },
    ),
    stars: fc.tuple(star, star),
  })
  .map(({ flags, width, precision, length, use: [letter, argument], stars }) => ({
    typed: `%${flags}${width}${precision}${length}${letter}`,
    args: [...stars.slice(0, (width + precision).split("*").length - 1), argument],
  }));

const literal = mostly(joined(fc.oneof(among("[ ] | a %%", " "), escape), 2), nothing, 1).map((typed) => ({
  typed,
  args: [],
}));

const printfArguments = fc
  .tuple(
    mostly(nothing, among("-- -- - -x --- -n --x"), 15),
    fc.array(fc.oneof(conversion, literal), { minLength: 1, maxLength: 3 }),
    fc.constantFrom(1, 1, 1, 1, 1, 0, 0.5, 1.5, 2),
  )
  .map(([start, parts, share]) => {
    const format = parts.map(({ typed }) => typed).join("");
    const args = parts.flatMap((part): string[] => part.args);
    const given = [...args, ...args].slice(0, Math.floor(args.length * share));
    return start === "--" ? [start, format, ...given] : [start + format, ...given];
  })
  // A large number that lands on a * would have the real shell write gigabytes.
  .filter((args) => !/\*.*(\d{5}|0xfff|['"][\xe0-\xff])/s.test(args.join(" ")));

function withOptions(option: fc.Arbitrary<string>): fc.Arbitrary<string[]> {
  return fc
    .tuple(fc.array(option, { maxLength: 3 }), fc.array(mostly(text, option, 9), { maxLength: 3 }))
    .map((lists) => lists.flat());
}

const echoArguments = withOptions(
  mostly(among("-e -e -e -n -E -ne -en"), among("-eE -Ee -nn -nE -nen - -- -x -ex --help", "")),
);
const printArguments = withOptions(mostly(among("-r -n -rn -- - -u1"), among("-l -N -lN -nl -R -e -P -nu1 -1 -x")));
/** The body of `$'…'` has no bare quote, and does not end in a bare backslash. */
const ansiBody = text.filter((body) => /^(\\[^]|[^\\'])*$/.test(body)).map((body) => [body]);

const ARGUMENTS: Record<Name, fc.Arbitrary<string[]>> = {
  echo: echoArguments,
  "/bin/echo": echoArguments,
  printf: printfArguments,
  "/usr/bin/printf": printfArguments,
  print: fc.oneof(
    printArguments,
    printArguments,
    printfArguments.map((args) => ["-f", ...args]),
  ),
  "$'": ansiBody,
  "@E": text.map((value) => [value]),
  "@Q": plain.map((value) => [value]),
};

export function randomCommands(name: Name, seed: number, count: number): Command[] {
  return fc.sample(ARGUMENTS[name], { seed, numRuns: count, unbiased: true }).map((args) => ({ name, args }));
}
