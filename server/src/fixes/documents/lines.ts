import { type Chunk, text, valuesIn, wordOf } from "../writing/chunks";
import { indentAt } from "../writing/place";
import { MAX_FORMAT_VALUES, quoted } from "../writing/quoting";
import type { Document } from "./document";

/** The chunks of each line of a text that ends in a newline. */
function linesOf(chunks: readonly Chunk[]): Chunk[][] {
  const lines: Chunk[][] = [[]];
  for (const chunk of chunks) {
    const [first = chunk, ...others] = chunk.kind === "text" ? chunk.text.split("\n").map(text) : [];
    lines.at(-1)?.push(first);
    for (const other of others) lines.push([other]);
  }
  return lines.slice(0, -1);
}

/** `'name="%s"\n' "$name"`, where that spares the text more backslashes than it costs. Its lines stay lines. */
function asFormat(content: readonly Chunk[]): string | undefined {
  const count = (pattern: RegExp, chunks: readonly Chunk[]): number =>
    chunks.reduce((sum, chunk) => sum + (chunk.kind === "text" ? (chunk.text.match(pattern)?.length ?? 0) : 0), 0);
  const values = valuesIn(content);
  const mixed = linesOf([...content, text("\n")]).filter((line) => valuesIn(line).length > 0);
  const spared = count(/["$`]/g, mixed.flat());
  if (values.length > MAX_FORMAT_VALUES || spared <= count(/[%\\]/g, content) + 3 * count(/'/g, content))
    return undefined;
  const format = content.map((chunk) => (chunk.kind === "text" ? chunk.text.replace(/[%\\]/g, "$&$&") : "%s")).join("");
  const words = [quoted(format.replace(/\n$/, "\\n")), ...values.map((value) => wordOf([value]))];
  return `${format.startsWith("-") ? "-- " : ""}${words.join(" ")}`;
}

/** The arguments of a printf that prints a body, one line of it on each line. */
export function linesAsArguments({ site }: Document, content: readonly Chunk[], letter: "s" | "b"): string {
  const words = linesOf(content).map(wordOf);
  if (words.length === 0) return "''";
  const indent = indentAt(site.source, site.start);
  const between = words.length > 1 ? ` \\\n${indent}${indent.includes("\t") ? "\t" : "  "}` : " ";
  return (letter === "s" ? asFormat(content) : undefined) ?? [`'%${letter}\\n'`, ...words].join(between);
}

/** The arguments of a printf that prints a text and no more. */
export function textAsArguments(content: readonly Chunk[]): string {
  return asFormat(content) ?? `'%s' ${wordOf(content)}`;
}

export function withoutLastNewline(content: readonly Chunk[]): Chunk[] | undefined {
  const last = content.at(-1);
  return last?.kind === "text" && last.text.endsWith("\n")
    ? [...content.slice(0, -1), text(last.text.slice(0, -1))]
    : undefined;
}
