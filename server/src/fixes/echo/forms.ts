import { type Chunk, hasTilde, merged, text, type ValueChunk, valuesIn, wordOf } from "../writing/chunks";
import { inFormat, quoted } from "../writing/quoting";
import type { EchoCall } from "./call";
import { endsInEscape, expandEscapes, type Expanded } from "./escapes";
import { COLOUR_CODE, isColour } from "./meaning";
import { respelled } from "./spelling";
import { messageOf, type Operand, readsOn } from "./message";

// The ways to write a message as the arguments of printf.

export type Letter = "s" | "b";

/** What the printf is to do. */
export interface Plan {
  readonly newline: boolean;
  /** Whether escapes that are typed in the message are expanded. */
  readonly expands: boolean;
  /** Escapes that only some shells know, such as `\x1b`, are taken as they were meant. */
  readonly respells?: boolean;
  /** Without `expands`, typed colour codes are still expanded. */
  readonly keepsColours?: boolean;
  readonly letterOf: (value: ValueChunk) => Letter;
}

export interface Form {
  /** The arguments of printf, as the shell is to read them. */
  readonly text: string;
  readonly values: readonly ValueChunk[];
  readonly letterOf: (value: ValueChunk) => Letter;
  /** Whether an escape that starts in this value is read together with the text after it, as echo does. */
  readonly readsThrough: (value: ValueChunk) => boolean;
}

function formatOfText(typed: string, call: EchoCall, { expands, respells, keepsColours }: Plan): Expanded | undefined {
  const { source } = call.site;
  let format = "";
  // Lines that were typed as lines stay so.
  const hasLines = call.operands.some(({ text }) => text.includes("\n"));
  for (const [index, line] of typed.split(/(\r?\n)/).entries()) {
    if (index % 2 === 1 || !expands) {
      const plain = keepsColours ? line.split(COLOUR_CODE).map(inFormat).join("\\033") : inFormat(line);
      format += index % 2 === 1 && hasLines ? line : plain;
      continue;
    }
    const expanded = expandEscapes(respells ? respelled(line, source, true) : line, call.reader, source);
    if (!expanded) return undefined;
    format += expanded.format;
    if (expanded.cut) return { format, cut: true };
  }
  return { format, cut: false };
}

/** `'Hello, %s\n' "$name"` */
export function formatForm(call: EchoCall, message: readonly Chunk[], plan: Plan): Form | undefined {
  let format = "";
  let newline = plan.newline;
  const args: ValueChunk[][] = [];
  for (const [index, chunk] of message.entries()) {
    const previous = message[index - 1];
    if (chunk.kind === "value") {
      if (readsOn(call, chunk)) return undefined;
      if (previous?.kind === "text" && plan.expands && endsInEscape(previous.text)) return undefined;
      const letter = plan.letterOf(chunk);
      const follows = previous?.kind === "value" && !previous.alone && !chunk.alone;
      if (follows && plan.letterOf(previous) === letter && isColour(call, previous) === isColour(call, chunk))
        args.at(-1)?.push(chunk);
      else {
        format += `%${letter}`;
        args.push([chunk]);
      }
      continue;
    }
    const expanded = formatOfText(chunk.text, call, plan);
    if (!expanded) return undefined;
    format += expanded.format;
    if (!expanded.cut) continue;
    // Expansions after \c print nothing, but they still run.
    if (valuesIn(message.slice(index)).length > 0) return undefined;
    newline = false;
    break;
  }
  const words = [quoted(newline ? `${format}\\n` : format), ...args.map(wordOf)];
  const last = message.at(-1)?.kind === "value" ? args.at(-1) : undefined;
  return {
    text: (format.startsWith("-") ? ["--", ...words] : words).join(" "),
    values: valuesIn(message),
    letterOf: plan.letterOf,
    readsThrough: (value: ValueChunk): boolean => !value.joined && (last?.includes(value) ?? false),
  };
}

function wholeLetter(message: readonly Chunk[], plan: Plan): Letter {
  const needsEscapes = (chunk: Chunk): boolean =>
    chunk.kind === "text" ? plan.expands && chunk.text.includes("\\") : plan.letterOf(chunk) === "b";
  return message.some(needsEscapes) ? "b" : "s";
}

function formOf(args: readonly string[], between: string, message: readonly Chunk[], plan: Plan): Form {
  const letter = wholeLetter(message, plan);
  const format = args.map(() => `%${letter}`).join(" ") + (plan.newline ? "\\n" : "");
  return {
    text: `'${format}' ${args.join(between)}`,
    values: valuesIn(message),
    letterOf: () => letter,
    readsThrough: (value: ValueChunk): boolean => !value.joined,
  };
}

/** In a file with CRLF line ends, the last word of a line ends in the CR. */
export function endsInLineEnd({ word }: Operand): boolean {
  return word.source.text.startsWith("\r\n", word.end - 1);
}

function argumentOf(call: EchoCall, row: readonly Operand[]): string {
  const message = messageOf(row);
  const [first] = row;
  const last = row.at(-1);
  if (last && endsInLineEnd(last)) {
    const end = message.at(-1);
    if (end?.kind === "text") return `${wordOf(merged([...message.slice(0, -1), text(end.text.slice(0, -1))]))}\r`;
  }
  const [part, ...more] = first?.word.parts ?? [];
  const isQuoted = part?.kind === "double" || (part?.kind === "literal" && part.made === "single-quoted");
  const staysAsTyped = row.length === 1 && isQuoted && more.length === 0 && !valuesIn(message).some((v) => v.joined);
  return first && staysAsTyped ? call.place.read(first.word) : wordOf(message);
}

/** `'%s\n' "Hello, $name"`. The words keep their quotes, and with `wraps` their lines too. */
export function wordsForm(call: EchoCall, operands: readonly Operand[], plan: Plan, wraps: boolean): Form {
  const rows: Operand[][] = [];
  let between = " ";
  const expands = wholeLetter(messageOf(operands), plan) === "b";
  // `~` must be a word of its own, and echo ends an escape with its word, where zsh's %b would read on.
  const standsApart = (previous: Operand, next: Operand): boolean => {
    const end = previous.chunks.at(-1);
    const mayReadOn = expands && end !== undefined && (end.kind === "value" || endsInEscape(end.text));
    return mayReadOn || hasTilde(previous.word) || hasTilde(next.word);
  };
  for (const operand of operands) {
    const previous = rows.at(-1)?.at(-1);
    if (!previous || (wraps && operand.wraps) || standsApart(previous, operand)) rows.push([]);
    if (wraps && operand.wraps) {
      const { source, start } = operand.word;
      between = ` \\\n${/^[ \t]*/.exec(source.text.slice(source.text.lastIndexOf("\n", start) + 1, start))?.[0] ?? ""}`;
    }
    rows.at(-1)?.push(operand);
  }
  return formOf(
    rows.map((row) => argumentOf(call, row)),
    between,
    messageOf(operands),
    plan,
  );
}
