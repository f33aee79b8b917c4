import { type Bytes, isAscii, isValidUtf8 } from "../bytes/encoding";
import { bytesOf } from "../bytes/text";
import { compileRegex, createBudget, type Regex } from "../matching/regex";
import { collect, countOf, filtered, linesOf } from "./filter";
import { type FilterCall, isStandardInput, withOptions } from "./options";

const USAGE = {
  letters: "cEe:Fim:noqsvx",
  long: {
    count: "c",
    "extended-regexp": "E",
    "fixed-strings": "F",
    "ignore-case": "i",
    quiet: "q",
    "invert-match": "v",
  },
};

function regexOf({ options, locale }: FilterCall, pattern: Bytes): Regex | undefined {
  if (pattern.includes("\n") || (options.has("E") && options.has("F"))) return undefined;
  const rules = { locale, ignoreCase: options.has("i"), basic: !options.has("E") };
  return compileRegex([{ bytes: pattern, quoted: options.has("F") }], rules);
}

/** The lines to print for each line that is selected. */
function select({ options }: FilterCall, regex: Regex, input: Bytes, limit: number): Bytes[][] | undefined {
  const budget = createBudget(input);
  const selected: Bytes[][] = [];
  for (const [index, line] of linesOf(input).entries()) {
    if (selected.length >= limit) break;
    const found = regex.search(line, options.has("o") ? Infinity : 1, budget);
    if (!found) return undefined;
    const matches = options.has("x") ? found.filter(({ start, end }) => end - start === line.length) : found;
    if (matches.length > 0 === options.has("v")) continue;
    const shown = options.has("o") ? matches.flatMap(({ start, end }) => line.slice(start, end) || []) : [line];
    selected.push(shown.map((text) => (options.has("n") ? `${String(index + 1)}:${text}\n` : `${text}\n`)));
  }
  return selected;
}

export const grep = withOptions(USAGE, (call, input) => {
  const { options, operands, given, gnu } = call;
  const bytes = bytesOf(input);
  const [pattern, ...files] = [...given.flatMap(([letter, value]) => (letter === "e" ? [value] : [])), ...operands];
  const limit = options.has("m") ? countOf(options.get("m")) : Infinity;
  if (bytes === undefined || pattern === undefined || !limit || !isStandardInput(files)) return undefined;
  if (given.filter(([letter]) => letter === "e").length > 1 || (pattern === "" && options.has("v"))) return undefined;
  // grep takes such input for a binary file.
  if (bytes.includes("\0") || !isValidUtf8(bytes)) return undefined;
  const regex = regexOf(call, pattern);
  if (!regex || (!gnu && (regex.gnu || options.has("o") || !isAscii(bytes)))) return undefined;
  const selected = select(call, regex, bytes, limit);
  if (!selected) return undefined;
  const output = options.has("c") ? `${String(selected.length)}\n` : collect(selected.flat());
  const readsInput = selected.length > 0 && (options.has("q") || options.has("m")) ? "some" : "all";
  return { ...filtered(options.has("q") ? "" : output), status: selected.length > 0 ? 0 : 1, readsInput };
});
