import { type Chunk, text, wordOf } from "../writing/chunks";
import { indentAt } from "../writing/place";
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

/** The arguments of a printf that prints a body, one line of it on each line. */
export function linesAsArguments({ site }: Document, content: readonly Chunk[], letter: "s" | "b"): string {
  const words = linesOf(content).map(wordOf);
  if (words.length === 0) return "''";
  const indent = indentAt(site.source, site.start);
  const between = words.length > 1 ? ` \\\n${indent}${indent.includes("\t") ? "\t" : "  "}` : " ";
  return [`'%${letter}\\n'`, ...words].join(between);
}

export function withoutLastNewline(content: readonly Chunk[]): Chunk[] | undefined {
  const last = content.at(-1);
  return last?.kind === "text" && last.text.endsWith("\n")
    ? [...content.slice(0, -1), text(last.text.slice(0, -1))]
    : undefined;
}
