import { decodeUtf8, encodeUtf8, isAscii } from "../../bytes/encoding";
import { textOf } from "../../bytes/source";
import type { Literal } from "../../syntax/tree";

/** A literal's characters. In a file that is not UTF-8 they come from the source, as its bytes do not decode. */
export function charactersOf(literal: Literal): string {
  if (isAscii(literal.bytes)) return literal.bytes;
  if (!literal.source.encode) return decodeUtf8(literal.bytes);
  return textOf(literal).slice(literal.made === "backslashed" ? 1 : 0);
}

/** For use between double quotes. A backslash is doubled only where it would be lost. */
export function inDoubleQuotes(text: string): string {
  return text.replace(/\\(?=[$`"\\\n]|$)|[$`"]/g, "\\$&");
}

/** One word that holds this text, in the quotes that need fewer backslashes. */
export function quoted(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  const double = `"${inDoubleQuotes(text)}"`;
  const single = `'${text.replaceAll("'", "'\\''")}'`;
  return single.length < double.length ? single : double;
}

/** For use in the body of a here-doc with an unquoted delimiter. */
export function inDocument(text: string): string {
  return text.replace(/\\(?=[$`\\\n]|$)|[$`]/g, "\\$&");
}

const NAMED_ESCAPES = new Map([
  ["\\", "\\\\"],
  ["\x07", "\\a"],
  ["\b", "\\b"],
  ["\f", "\\f"],
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
  ["\v", "\\v"],
]);

/** Three digits for each byte, which every printf reads alike whatever follows. */
export function octalEscapes(bytes: string): string {
  return bytes.replace(/[^]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

/** A printf format that prints this text, with only the escapes that POSIX gives. */
export function inFormat(text: string): string {
  return text.replace(/[%\\\x00-\x1f\x7f]/g, (character) =>
    character === "%" ? "%%" : (NAMED_ESCAPES.get(character) ?? octalEscapes(encodeUtf8(character))),
  );
}

/** With more, a reader can no longer tell which value goes where. */
export const MAX_FORMAT_VALUES = 5;
