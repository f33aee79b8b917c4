import { type Bytes, CONTROL_LETTERS, isAscii } from "../bytes/encoding";
import type { Locale } from "../bytes/field";
import { compileRegex, type Regex } from "../matching/regex";

export interface SedReader {
  readonly script: Bytes;
  readonly extended: boolean;
  readonly locale: Locale;
  at: number;
  /** The script uses what BSD's sed lacks or reads in another way. */
  gnu: boolean;
}

/** Bytes, a group's number, or a change of case such as `\U`. */
export type ReplacementPart = Bytes | number | { readonly casing: string };

// To sed, `\b` is the edge of a word.
const CONTROLS = new Map([...CONTROL_LETTERS].filter(([letter]) => letter !== "b"));
const BRACKETS = /\[\^?\]?(?:\[:[a-z]+:\]|[^\]\n])*?\]/y;
const ESCAPE = /\\(?:x[\dA-Fa-f]{1,2}|o[0-7]{1,3}|d\d{1,3}|[^])/g;
const REPLACEMENT_PART = new RegExp(`${ESCAPE.source}|&|[^\\\\&]+`, "g");
const BASES = new Map(Object.entries({ x: 16, o: 8, d: 10 }));

/** Takes what a sticky expression matches here. */
export function take(reader: SedReader, expression: RegExp): string | undefined {
  expression.lastIndex = reader.at;
  const taken = expression.exec(reader.script)?.[0];
  reader.at += taken?.length ?? 0;
  return taken;
}

/** Reads up to and past the delimiter. In a regular expression, one inside brackets does not count. */
export function readDelimited(reader: SedReader, delimiter: string, isRegex: boolean): Bytes | undefined {
  let text = "";
  for (;;) {
    const part = (isRegex ? take(reader, BRACKETS) : undefined) ?? take(reader, /\\[^]|[^\\\n]/y);
    if (part === delimiter) return text;
    if (part === undefined || (isRegex && part === "[")) return undefined;
    const escaped = part === `\\${delimiter}`;
    // Releases differ on whether an escaped delimiter regains its meaning as an operator.
    if (escaped && !/[/,:;#@!%_=~]/.test(delimiter)) return undefined;
    text += escaped ? delimiter : part;
  }
}

/** The byte that `\t` or `\x1b` stands for. */
export function escapedByte(reader: SedReader, escape: Bytes): Bytes | undefined {
  const letter = escape.charAt(1);
  const base = escape.length > 2 ? BASES.get(letter) : undefined;
  const byte = base ? String.fromCharCode(parseInt(escape.slice(2), base) & 0xff) : CONTROLS.get(letter);
  if (byte !== undefined) reader.gnu = true;
  return byte;
}

export function regexOf(reader: SedReader, typed: Bytes, ignoreCase: boolean): Regex | undefined {
  const unsure: Bytes[] = [];
  const bytes = typed.replace(ESCAPE, (escape) => {
    const byte = escapedByte(reader, escape);
    if (byte === undefined ? /[cdox\n]/.test(escape) : /[$(-+.?[-^{-}:=-]/.test(byte)) unsure.push(escape);
    return byte ?? escape;
  });
  // An empty expression stands for the last one used.
  if (bytes === "" || unsure.length > 0) return undefined;
  const regex = compileRegex([{ bytes, quoted: false }], {
    locale: reader.locale,
    ignoreCase,
    basic: !reader.extended,
  });
  reader.gnu ||= ignoreCase || regex?.gnu === true;
  return regex;
}

function replacementPart(reader: SedReader, typed: Bytes, regex: Regex): ReplacementPart | undefined {
  if (typed === "&") return 0;
  if (!typed.startsWith("\\")) return typed;
  const letter = typed.charAt(1);
  if (/\d/.test(letter)) {
    reader.gnu ||= letter === "0";
    return +letter <= regex.groups && !regex.oddGroups ? +letter : undefined;
  }
  if (/[ULEul]/.test(letter)) {
    reader.gnu = true;
    return { casing: letter };
  }
  const byte = escapedByte(reader, typed);
  if (byte !== undefined) return byte === "&" || byte === "\\" ? undefined : byte;
  return /[A-Za-z]/.test(letter) || !isAscii(letter) ? undefined : letter;
}

export function replacementOf(reader: SedReader, typed: Bytes, regex: Regex): ReplacementPart[] | undefined {
  const parts = (typed.match(REPLACEMENT_PART) ?? []).map((part) => replacementPart(reader, part, regex));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}
