import { type Bytes, isAscii } from "../bytes/encoding";
import { filtered, joinLines, lacksFinalNewline, linesOf } from "./filter";
import { onKnownInput } from "./options";

const USAGE = { letters: "cdiu", long: { count: "c", repeated: "d", "ignore-case": "i", unique: "u" } };

export const uniq = onKnownInput(USAGE, ({ options, gnu }, input) => {
  if (!isAscii(input) && (options.has("i") || !gnu)) return undefined;
  if (!gnu && (lacksFinalNewline(input) || input.includes("\0") || (options.has("d") && options.has("u"))))
    return undefined;
  const key = (line: Bytes): Bytes => (options.has("i") ? line.toLowerCase() : line);
  const runs: { line: Bytes; count: number }[] = [];
  for (const line of linesOf(input)) {
    const run = runs.at(-1);
    if (run && key(run.line) === key(line)) run.count++;
    else runs.push({ line, count: 1 });
  }
  const lines = runs
    .filter(({ count }) => !options.has(count > 1 ? "u" : "d"))
    .map(({ line, count }) => (options.has("c") ? `${String(count).padStart(7)} ${line}` : line));
  return filtered(joinLines(lines), options.has("c") && "BSD's uniq puts its counts in a narrower column.");
});
