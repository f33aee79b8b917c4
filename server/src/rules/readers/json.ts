import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { shown } from "../evidence/blame";
import { isFreeText } from "../evidence/commands-output";
import { GAP, slicerOf } from "../evidence/flat";
import { hasOption, type ProgramCall } from "../evidence/invocations";
import { expressionOf, isFreeExpression, resultsOf } from "./expressions";
import { type Delivery, type Fault, type Reader, valuesOf, type Way } from "./reader";

/** Their readers take comments and a last comma. */
const LENIENT = /^(?:[tj]sconfig.*|\.eslintrc|devcontainer|settings|launch|tasks|appsettings.*)\.json$/;
const MEANT_TO_FAIL = /invalid|bad|broken|malformed|corrupt/i;
/** What a later step fills in. */
const PLACEHOLDER = /^(?:[$@%<]|\{\{|__|[A-Z_]{4})/;
const MAX_LENGTH = 200_000;
const MAX_VALUES = 200;
const STRINGS = /"(?:[^"\\]|\\[^])*"?/g;

const PROBLEMS: Readonly<Partial<Record<string, string>>> = {
  CommaExpected: "a comma is missing before",
  ColonExpected: "a colon is missing before",
  InvalidEscapeCharacter: "a string cannot hold",
  InvalidUnicode: "a string cannot hold",
  InvalidCharacter: "a string cannot hold",
  UnexpectedEndOfString: "a string cannot hold",
  InvalidSymbol: "no value or quoted name starts with",
};

/** The first mistake in a run of values, such as one object on each line. */
function firstError(text: string, isLenient: boolean): { problem: string; offset: number; length: number } | undefined {
  for (let from = 0, count = 0; count < MAX_VALUES; count++) {
    const errors: ParseError[] = [];
    parse(text.slice(from), errors, {
      disallowComments: !isLenient,
      allowTrailingComma: isLenient,
      allowEmptyContent: true,
    });
    const [first] = errors.sort((a, b) => a.offset - b.offset);
    const problem = first && printParseErrorCode(first.error);
    if (!first || !problem) return undefined;
    if (problem !== "EndOfFileExpected" || first.offset === 0)
      return { problem, offset: from + first.offset, length: first.length };
    from += first.offset;
  }
  return undefined;
}

/** Up to the first gap that may be any part of the syntax: one that is neither in a string nor the value of a name. */
function certainLength(chars: string): number {
  const bare = chars
    .replace(STRINGS, (string) => '"'.repeat(string.length))
    .replace(/:\s*[-\d.\u0100]+(?=\s*[,}])/g, (value) => "0".repeat(value.length));
  return bare.includes(GAP) ? bare.indexOf(GAP) : chars.length;
}

function mistakeIn({ text, chars, name, isWhole }: Delivery): Fault | undefined {
  const certain = certainLength(chars);
  const error = firstError(chars.replace(/\\\u0100/g, "00").replaceAll(GAP, "1"), LENIENT.test(name));
  if (!error) return undefined;
  const { problem, offset, length } = error;
  const intro = `${name} gets JSON that does not parse`;
  const cut = slicerOf(text);
  const end = chars.trimEnd().length;
  if (offset >= end || (offset + length >= end && problem === "UnexpectedEndOfString")) {
    const message = (): string => `${intro}: it ends too soon, after ${shown(cut(Math.max(0, end - 20), end))}.`;
    return isWhole && certain === chars.length ? { from: end - 1, to: end, message } : undefined;
  }
  if (offset + length > certain || PLACEHOLDER.test(chars.slice(offset, offset + 4))) return undefined;
  const comma = /,\s*$/.exec(chars.slice(Math.max(0, offset - 200), offset));
  if (comma && /[\]}]/.test(chars.charAt(offset))) {
    const from = offset - comma[0].length;
    return { from, to: from + 1, message: () => `${intro}: a comma stands before ${shown(chars.charAt(offset))}.` };
  }
  const isInString = PROBLEMS[problem]?.startsWith("a string");
  const [good = "", bad = ""] =
    (isInString &&
      /^((?:[^\\\0-\x1f]|\\["\\/bfnrt]|\\u[\dA-Fa-f]{4})*)(\\?[^]?)/.exec(chars.slice(offset))?.slice(1)) ||
    [];
  const [from, to] = [offset + good.length, offset + (isInString ? good.length + bad.length : length)];
  const context = shown(cut(Math.max(0, from - 16), Math.min(end, to + 8)));
  return {
    from,
    to,
    message: () => `${intro}: ${PROBLEMS[problem] ?? "it cannot have"} ${shown(cut(from, to))} in ${context}.`,
  };
}

function* freeTextIn({ text, chars, name }: Delivery): Iterable<Fault> {
  const cut = slicerOf(text);
  for (const { 0: string, index } of chars.slice(0, certainLength(chars)).matchAll(STRINGS)) {
    for (const { index: within } of string.matchAll(/\u0100/g)) {
      const from = index + within;
      const [gap] = cut(from, from + 1);
      if (gap?.kind !== "gap" || !(isFreeText(gap) || resultsOf(expressionOf(gap.name) ?? "").some(isFreeExpression)))
        continue;
      const message = (): string =>
        `${shown([gap])} is pasted into a JSON string, so a quote, a backslash or a newline in it breaks what ${name} gets. Build it with jq --arg.`;
      yield { from, to: from + 1, doubtful: true, message };
    }
  }
}

function waysInto(invocation: ProgramCall): Way[] {
  const { name, args } = invocation;
  if (name.startsWith("python")) return args.at(-1) === "json.tool" ? ["input"] : [];
  if (name !== "curl") return hasOption(invocation, "Rn", "--raw-input", "--null-input", "--seq") ? [] : ["input"];
  return valuesOf(invocation, /^(?:-\w*d|--data(?:-raw|-binary)?|--json)$/).map((at) =>
    args[at] === "@-" ? "input" : at,
  );
}

export const json: Reader = {
  rule: "invalid-json-output",
  isFile: (path) => path.endsWith(".json") && !MEANT_TO_FAIL.test(path),
  programs: /^(?:jq|gojq|jaq|json_pp|python3?|curl)$/,
  waysInto,
  faultsIn(delivery): Iterable<Fault> {
    if (!/^\s*[[{]/.test(delivery.chars) || delivery.chars.length > MAX_LENGTH) return [];
    const mistake = mistakeIn(delivery);
    return mistake ? [mistake] : freeTextIn(delivery);
  },
};
