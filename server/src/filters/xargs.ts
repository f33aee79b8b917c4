import { type Bytes, isAscii } from "../bytes/encoding";
import { bytesOf } from "../bytes/text";
import { collect, countOf, filtered, linesOf } from "./filter";
import { type FilterCall, repeatsOption, withOptions } from "./options";

const USAGE = {
  letters: "0d:I:n:r",
  gnuOnly: "dr",
  long: { null: "0", delimiter: "d", "max-args": "n", "no-run-if-empty": "r" },
  ordered: true,
};
const ECHOES = new Set(["echo", "/bin/echo", "/usr/bin/echo"]);
/** Well under the size at which xargs starts another command. */
const MAX_LINE = 65_536;
/** BSD's xargs replaces only in arguments up to this long. */
const BSD_REPLACED = 255;
const QUOTING = /'([^'\n]*)'|"([^"\n]*)"|\\([^])/g;
const TOKEN = new RegExp(`${QUOTING.source}|([ \\t\\n]+)|([^'"\\\\ \\t\\n]+)|[^]`, "g");

function splitWords(input: Bytes): Bytes[] | undefined {
  const words: Bytes[] = [];
  let word: Bytes | undefined;
  for (const [, single, double, escaped, blanks, plain] of input.matchAll(TOKEN)) {
    const part = single ?? double ?? escaped ?? plain;
    if (part !== undefined) word = (word ?? "") + part;
    else if (blanks === undefined) return undefined;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  // An empty word at the very end of the input is dropped.
  return word ? [...words, word] : words;
}

function itemsOf({ options }: FilterCall, input: Bytes): Bytes[] | undefined {
  const typed = options.has("0") ? "\0" : options.get("d");
  const delimiter = typed === "\\n" ? "\n" : typed;
  if (delimiter !== "\0" && input.includes("\0")) return undefined;
  if (delimiter !== undefined) {
    if (delimiter.length !== 1 || (options.has("0") && options.has("d"))) return undefined;
    const items = input.split(delimiter);
    return items.at(-1) === "" ? items.slice(0, -1) : items;
  }
  // These are skipped before a word, but do not end one.
  if (/(?:^|[ \t\n])[\v\f\r]/.test(input)) return undefined;
  if (!options.has("I")) return splitWords(input);
  if (/['"\\]/.test(input)) return undefined;
  return linesOf(input)
    .map((line) => line.replace(/^[ \t]+/, ""))
    .filter((line) => line !== "");
}

function echoed(args: readonly Bytes[]): Bytes | undefined {
  const newline = args[0] !== "-n";
  const words = newline ? args : args.slice(1);
  if (/^(?:-[neE]+|--help|--version)$/.test(words[0] ?? "")) return undefined;
  return words.join(" ") + (newline ? "\n" : "");
}

function commandsOf({ options, operands }: FilterCall, items: readonly Bytes[]): Bytes[][] | undefined {
  const fixed = operands.slice(1);
  const mark = options.get("I");
  if (mark !== undefined) {
    if (mark === "" || options.has("n")) return undefined;
    return items.map((item) => fixed.map((arg) => arg.replaceAll(mark, () => item)));
  }
  const size = options.has("n") ? countOf(options.get("n")) : items.length + 1;
  if (!size) return undefined;
  const length = Math.max(Math.ceil(items.length / size), options.has("r") ? 0 : 1);
  return Array.from({ length }, (_, index) => [...fixed, ...items.slice(index * size, (index + 1) * size)]);
}

export const xargs = withOptions(USAGE, (call, input) => {
  const bytes = bytesOf(input);
  const fixed = call.operands.join(" ");
  if (bytes === undefined || !ECHOES.has(call.operands[0] ?? "echo") || repeatsOption(call)) return undefined;
  const copies = call.options.has("I") ? fixed.split(call.options.get("I") ?? "").length : 1;
  if (bytes.length * copies + fixed.length > MAX_LINE || bytes.length * fixed.length > 64 * MAX_LINE) return undefined;
  const items = itemsOf(call, bytes);
  const lines = items && commandsOf(call, items)?.map(echoed);
  if (!items || !lines?.every((line) => line !== undefined)) return undefined;
  const output = collect(lines);
  if (!call.gnu && (bytes.length > BSD_REPLACED || output.length > BSD_REPLACED || !isAscii(bytes))) return undefined;
  if (!call.gnu && (items.includes("") || /[\\\r\v\f]/.test(bytes + fixed) || (copies > 1 && /[ \t]/.test(bytes))))
    return undefined;
  return filtered(output, items.length === 0 && output !== "" && "BSD's xargs runs nothing when there is no input.");
});
