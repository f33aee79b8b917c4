import { labelOf, type Span } from "../../bytes/source";
import type { Literal, Parameter, Part, Word } from "../../syntax/tree";

// The tree is bash's reading. After `$v`, zsh reads on where bash has stopped.

/** Whether zsh reads this part and the literal after it as one expansion: `$v[1]`, `$v:h`, `$#v`, `$10`, `$=v`. */
function takesModifier(part: Part, next: Part | undefined): boolean {
  if (part.kind === "literal") return part.made !== "single-quoted" && /\$[+=~^]+[\w{]/.test(part.bytes);
  if (part.kind !== "parameter" || part.braced || next?.start !== part.end) return false;
  if (next.kind !== "literal") return part.name === "#";
  if (next.made === "backslashed" || next.made === "single-quoted") return false;
  return (
    /^(\[|:[aAcefFghlpPqQrsStuwWx&])/.test(next.bytes) ||
    (part.name === "#" && /^[\w@*#?-]/.test(next.bytes)) ||
    (/\d/.test(part.name[0] ?? "") && /^\d/.test(next.bytes))
  );
}

/** What is left of a literal after its first characters. */
function after(literal: Literal, length: number): Literal[] {
  const isSpelledOut = literal.end - literal.start >= length;
  const start = isSpelledOut ? literal.start + length : literal.start;
  return length < literal.bytes.length ? [{ ...literal, start, bytes: literal.bytes.slice(length) }] : [];
}

function unread({ source, start }: Span, end: number, parts: readonly Part[]): Part {
  const reason = `${labelOf({ source, start, end })} is not modelled for zsh`;
  return { kind: "unread", source, start, end, reason, parts };
}

/** `$v[2]` and `$#v`, as they would be written with braces. */
function withBraces(part: Parameter, next: Literal): Part[] | undefined {
  const isCount = part.name === "#";
  const [typed, inner = ""] = (isCount ? /^([A-Za-z_]\w*)(?![\w[:])/ : /^\[(-?\d+)\](?![[:])/).exec(next.bytes) ?? [];
  if (typed === undefined || !(isCount || /^[A-Za-z_]/.test(part.name))) return undefined;
  const end = next.start + typed.length;
  const number: Literal = { ...next, start: next.start + 1, end: end - 1, bytes: inner };
  const index: Word = { ...number, kind: "word", text: inner, parts: [number], plain: inner, constant: undefined };
  const read = isCount ? { name: inner, prefix: "#" as const } : { index };
  return [{ ...part, ...read, end, braced: true }, ...after(next, typed.length)];
}

/** Where the text after a parameter is plain again: at a blank, once every bracket is closed. */
function plainFrom(parts: readonly Part[], from: number): readonly [index: number, offset: number] {
  let depth = 0;
  for (let index = from, part = parts[index]; part; part = parts[++index]) {
    if (part.kind !== "literal") continue;
    // These modifiers take any text.
    if (/:[gsWFf]/.test(part.bytes)) break;
    for (const { 0: character, index: offset } of part.bytes.matchAll(/[[\] ]/g)) {
      if (character === " " && depth <= 0) return [index, offset];
      depth += character === "[" ? 1 : character === "]" ? -1 : 0;
    }
  }
  return [parts.length, 0];
}

export function asZshReads(parts: readonly Part[]): readonly Part[] {
  const at = parts.findIndex((part, index) => takesModifier(part, parts[index + 1]));
  const [part, next] = [parts[at], parts[at + 1]];
  if (!part) return parts;
  const before = parts.slice(0, at);
  const braced = part.kind === "parameter" && next?.kind === "literal" ? withBraces(part, next) : undefined;
  if (braced) return [...before, ...asZshReads([...braced, ...parts.slice(at + 2)])];
  const [index, offset] = plainFrom(parts, at + 1);
  const last = parts[index];
  const rest = last?.kind === "literal" ? [...after(last, offset), ...parts.slice(index + 1)] : [];
  const end = rest[0]?.start ?? parts.at(-1)?.end ?? part.end;
  return [
    ...before,
    unread(
      part,
      end,
      parts.slice(at + 1, index).filter(({ kind }) => kind === "substitution"),
    ),
    ...asZshReads(rest),
  ];
}
