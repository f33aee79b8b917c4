import { type Bytes, isAscii } from "../bytes/encoding";
import type { Regex } from "../matching/regex";
import { readDelimited, regexOf, replacementOf, type ReplacementPart, type SedReader, take } from "./sed-operands";

export type Address = number | "$" | Regex;

export interface Substitution {
  readonly kind: "s";
  readonly regex: Regex;
  readonly replacement: readonly ReplacementPart[];
  /** The first match to replace, counted from 1. */
  readonly occurrence: number;
  readonly global: boolean;
  readonly prints: boolean;
}

export type Action =
  | Substitution
  | { readonly kind: "y"; readonly replacements: ReadonlyMap<Bytes, Bytes> }
  /** `text` is a label, or the line that `a` or `i` adds. */
  | { readonly kind: ":" | "b" | "t" | "a" | "i"; readonly text: Bytes }
  | { readonly kind: (typeof BARE)[number] };

export interface Command {
  readonly first: Address | undefined;
  readonly last: Address | undefined;
  readonly negated: boolean;
  readonly action: Action;
}

export interface SedScript {
  readonly commands: readonly Command[];
  /** For the index of each `{`, `b` and `t`, the index that it jumps to. */
  readonly jumps: ReadonlyMap<number, number>;
}

const BARE = ["{", "}", "=", "d", "D", "g", "G", "h", "H", "n", "N", "p", "P", "q", "x"] as const;
const BLANKS = /[ \t]*/y;
const DELIMITER = /[!-,./:-@^_`|~]/y;

/** `null` if there is none. */
function readAddress(reader: SedReader): Address | null | undefined {
  const line = take(reader, /[1-9]\d{0,8}|\$/y);
  if (line !== undefined) return line === "$" ? line : Number(line);
  if (!take(reader, /\//y)) return null;
  const typed = readDelimited(reader, "/", true);
  return typed === undefined ? undefined : regexOf(reader, typed, take(reader, /I/y) !== undefined);
}

function readOperands(reader: SedReader, isRegex: boolean): readonly [Bytes, Bytes] | undefined {
  const delimiter = take(reader, DELIMITER);
  if (delimiter === undefined) return undefined;
  const from = readDelimited(reader, delimiter, isRegex);
  const to = readDelimited(reader, delimiter, false);
  return from === undefined || to === undefined ? undefined : [from, to];
}

function readSubstitution(reader: SedReader): Substitution | undefined {
  const operands = readOperands(reader, true);
  const flags: string[] = take(reader, /[gpiI\d]*/y)?.match(/\d+|./g) ?? [];
  const [occurrence = "1", another] = flags.filter((flag) => /\d/.test(flag));
  if (!operands || another || !+occurrence || new Set(flags).size < flags.length) return undefined;
  const regex = regexOf(reader, operands[0], flags.includes("i") || flags.includes("I"));
  const replacement = regex && replacementOf(reader, operands[1], regex);
  const global = flags.includes("g");
  reader.gnu ||= global && flags.includes(occurrence);
  return replacement && { kind: "s", regex, replacement, occurrence: +occurrence, global, prints: flags.includes("p") };
}

function readTransliteration(reader: SedReader): Action | undefined {
  const [from, to] = readOperands(reader, false)?.map((typed) => typed.replaceAll("\\n", "\n")) ?? [];
  if (from === undefined || to?.length !== from.length || new Set(from).size < from.length) return undefined;
  if (!isAscii(from + to) || (from + to).includes("\\")) return undefined;
  return { kind: "y", replacements: new Map(Array.from(from, (byte, at) => [byte, to.charAt(at)])) };
}

function readAction(reader: SedReader): Action | undefined {
  const kind = reader.script.charAt(reader.at++);
  if (kind === "s") return readSubstitution(reader);
  if (kind === "y") return readTransliteration(reader);
  if (kind === "a" || kind === "i") {
    reader.gnu = true;
    const text = take(reader, / *[^\\\s][^\\\n]*(?=\n|$)/y);
    return text === undefined ? undefined : { kind, text: text.replace(/^ +/, "") };
  }
  if (kind === ":" || kind === "b" || kind === "t") {
    const text = take(reader, / *\w*(?=[;\n]|$)/y)?.trim();
    reader.gnu ||= reader.script[reader.at] === ";";
    return text === undefined ? undefined : { kind, text };
  }
  // BSD's sed prints nothing when `N` finds no more input.
  reader.gnu ||= kind === "N";
  const bare = BARE.find((name) => name === kind);
  return bare && { kind: bare };
}

function readCommand(reader: SedReader): Command | undefined {
  const first = readAddress(reader);
  const last = first && take(reader, /,/y) ? (readAddress(reader) ?? undefined) : null;
  const negated = take(reader, /[ \t]*!/y) !== undefined;
  take(reader, BLANKS);
  const action = readAction(reader);
  if (first === undefined || last === undefined || !action) return undefined;
  if ((":}".includes(action.kind) && (first || negated)) || (action.kind === "q" && last)) return undefined;
  if (action.kind !== "{" && take(reader, /[ \t]*(?=[;\n}]|$)/y) === undefined) return undefined;
  reader.gnu ||= reader.script[reader.at] === "}";
  return { first: first ?? undefined, last: last ?? undefined, negated, action };
}

function jumpsOf(commands: readonly Command[]): Map<number, number> | undefined {
  const jumps = new Map<number, number>();
  const labels = new Map([["", commands.length]]);
  const open: number[] = [];
  for (const [index, { action }] of commands.entries()) {
    if (action.kind === "{") open.push(index);
    else if (action.kind === "}") jumps.set(open.pop() ?? -1, index);
    else if (action.kind === ":") {
      if (labels.has(action.text)) return undefined;
      labels.set(action.text, index);
    }
  }
  for (const [index, { action }] of commands.entries()) {
    if (action.kind !== "b" && action.kind !== "t") continue;
    const target = labels.get(action.text);
    if (target === undefined) return undefined;
    jumps.set(index, target);
  }
  return open.length > 0 || jumps.has(-1) ? undefined : jumps;
}

export function readScript(reader: SedReader): SedScript | undefined {
  const commands: Command[] = [];
  for (take(reader, /[ \t\n;]*/y); reader.at < reader.script.length; take(reader, /[ \t\n;]*/y)) {
    const command = readCommand(reader);
    if (!command) return undefined;
    commands.push(command);
  }
  const jumps = jumpsOf(commands);
  return jumps && { commands, jumps };
}
