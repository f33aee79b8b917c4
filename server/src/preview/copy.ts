import { type Bytes, decodeUtf8, encodeUtf8, toHex } from "../bytes/encoding";
import type { CopyForm } from "./explanation";
import { needsName } from "./glyphs";

const LETTERS: ReadonlyMap<string, string> = new Map([
  ["\\", "\\\\"],
  ["\x07", "\\a"],
  ["\b", "\\b"],
  ["\t", "\\t"],
  ["\n", "\\n"],
  ["\r", "\\r"],
]);

/** Three octal digits are the one numeric escape that every shell reads alike, whatever follows. */
function octal(character: string): string {
  return Array.from(encodeUtf8(character), (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`).join("");
}

function escaped(bytes: Bytes): string {
  return decodeUtf8(bytes).replace(
    /[^ -[\]-~]/gu,
    (character) => LETTERS.get(character) ?? (needsName(character, "", "") ? octal(character) : character),
  );
}

function asPrintf(bytes: Bytes): string {
  // A format that starts with a dash would be taken for an option.
  const format = escaped(bytes).replaceAll("%", "%%").replace(/^-/, octal);
  return `printf '${format.replaceAll("'", "'\\''")}'`;
}

const WRITERS: Readonly<Record<CopyForm, (bytes: Bytes) => string>> = {
  hex: toHex,
  "ansi-c": (bytes) => `$'${escaped(bytes).replaceAll("'", "\\'")}'`,
  printf: asPrintf,
};

/** `$'…'` ends at a NUL. */
export function canCopy(bytes: Bytes, form: CopyForm): boolean {
  return form !== "ansi-c" || !bytes.includes("\0");
}

export function copied(bytes: Bytes, form: CopyForm): string | undefined {
  return canCopy(bytes, form) ? WRITERS[form](bytes) : undefined;
}
