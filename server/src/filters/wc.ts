import { type Bytes, characters, decodeUtf8, isAscii, isValidUtf8 } from "../bytes/encoding";
import { bytesOf, gap, known } from "../bytes/text";
import type { Locale } from "../bytes/field";
import { isSettled } from "../matching/classes";
import { filtered } from "./filter";
import { withOptions } from "./options";

const NOTE = "BSD's wc puts spaces in front of each count.";
/** GNU's wc sizes its columns by a file's length, and gives them this width for a pipe. */
const PIPE_WIDTH = 7;

function countWords(input: Bytes, locale: Locale): number | undefined {
  // Releases differ on whether a character that cannot be printed makes a word.
  if (!isAscii(input) && (locale !== "utf8" || !isSettled("print", decodeUtf8(input)))) return undefined;
  const words = input.match(/[^\t-\r ]+/g) ?? [];
  return words.every((word) => /[!-~\x80-\xff]/.test(word)) ? words.length : undefined;
}

function countCharacters(input: Bytes, locale: Locale): number | undefined {
  if (isAscii(input) || locale === "c") return input.length;
  return locale === "utf8" && isValidUtf8(input) ? characters(input).length : undefined;
}

const COUNTERS: readonly (readonly [string, (input: Bytes, locale: Locale) => number | undefined])[] = [
  ["l", (input) => input.split("\n").length - 1],
  ["w", countWords],
  ["m", countCharacters],
  ["c", (input) => input.length],
];

const USAGE = { letters: "lwmc", long: { lines: "l", words: "w", chars: "m", bytes: "c" } };

export const wc = withOptions(USAGE, ({ options, operands, locale, pipe }, input) => {
  const counters = COUNTERS.filter(([letter]) => (options.size > 0 ? options.has(letter) : letter !== "m"));
  const bytes = bytesOf(input);
  if (operands.length > 0 || (counters.length > 1 && (!pipe || bytes === undefined))) return undefined;
  if (bytes === undefined) {
    return { ...filtered("", NOTE), output: [...gap("the count of wc", { integer: true }), ...known("\n")] };
  }
  const counts = counters.map(([, count]) => count(bytes, locale));
  if (counts.includes(undefined)) return undefined;
  const width = counts.length > 1 ? PIPE_WIDTH : 0;
  return filtered(`${counts.map((count) => String(count).padStart(width)).join(" ")}\n`, NOTE);
});
