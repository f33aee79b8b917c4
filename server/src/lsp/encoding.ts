import { type Bytes, encodeUtf8, isAscii, isValidUtf8, Refusal, type Source } from "../analysis";
import { whyNotText } from "../files/binary";

// An editor hands over decoded text, and the shell reads the bytes as saved. Encodings go by VS Code's names.

export const BOM = "\ufeff";
const REPLACEMENT = "\ufffd";
const UNKNOWN = "an unknown encoding";

/** Those with one byte for each character, and their labels for `TextDecoder`. */
const SINGLE_BYTE: readonly (readonly [RegExp, string])[] = [
  [/^windows(\d+)$/, "windows-$1"],
  [/^iso8859(\d+)$/, "iso-8859-$1"],
  [/^koi8([ru])$/, "koi8-$1"],
  [/^cp866$/, "ibm866"],
  [/^macroman$/, "macintosh"],
];

/** The encoding that a file's saved bytes give away; ASCII gives away none. `text` is what the editor made of them. */
export function sniffEncoding(saved: Bytes, text: string): string | undefined {
  if (/^(?:\xff\xfe|\xfe\xff)/.test(saved)) return "utf16";
  if (saved.startsWith(encodeUtf8(BOM))) return "utf8bom";
  if (isAscii(saved)) return undefined;
  if (isValidUtf8(saved)) return "utf8";
  const lines = (whole: string): string => whole.replaceAll("\r", "").trimEnd();
  return lines(saved) === lines(text) ? "iso88591" : UNKNOWN;
}

function decoderOf(encoding: string): TextDecoder | undefined {
  const [name, label] = SINGLE_BYTE.find(([pattern]) => pattern.test(encoding)) ?? [];
  try {
    return name && label ? new TextDecoder(encoding.replace(name, label)) : undefined;
  } catch {
    // This runtime lacks the table.
    return undefined;
  }
}

/** The byte of each character beyond ASCII; empty for an encoding that is not modelled. */
function highBytesOf(encoding: string): Map<string, Bytes> {
  const decoder = decoderOf(encoding);
  const bytes = new Map<string, Bytes>();
  for (let code = 0x80; decoder && code <= 0xff; code++) {
    const byte = String.fromCharCode(code);
    // ISO 8859 has controls here, where the web's decoders put Windows's letters.
    const isControl = code < 0xa0 && encoding.startsWith("iso8859");
    // Some versions of Node take windows-1252 for Latin-1 unless they stream.
    bytes.set(isControl ? byte : decoder.decode(Uint8Array.of(code), { stream: true }), byte);
  }
  bytes.delete(REPLACEMENT);
  return bytes;
}

function encoderOf(highBytes: ReadonlyMap<string, Bytes>): Source["encode"] {
  return (text) => {
    if (isAscii(text)) return text;
    const bytes = Array.from(text, (character) => (character < "\x80" ? character : highBytes.get(character)));
    return bytes.includes(undefined) ? undefined : bytes.join("");
  };
}

export interface Saved {
  readonly source: Source;
  /** How many units the source has before the buffer's text: editors hide a byte-order mark. */
  readonly hidden: number;
  /** Neither the editor nor the saved file tells the encoding. */
  readonly assumesUtf8: boolean;
  /** What a hover should say about a file that is not plain UTF-8. */
  readonly note: string | undefined;
}

export interface Encodings {
  /** What the editor says. */
  readonly told: string | undefined;
  readonly sniffed: string | undefined;
}

/** A buffer as the shell would read it once saved. Throws a `Refusal` if no shell could. */
export function asSaved(text: string, path: string | undefined, { told, sniffed }: Encodings): Saved {
  const encoding = told ?? sniffed;
  const cause = encoding?.startsWith("utf16") ? "it is saved as UTF-16; save it as UTF-8" : whyNotText(text);
  if (cause) throw new Refusal(cause);

  const mark = encoding === "utf8bom" && !text.startsWith(BOM) ? BOM : "";
  const saved = (encode: Source["encode"], note?: string): Saved => ({
    source: { text: mark + text, path, encode },
    hidden: mark.length,
    assumesUtf8: encoding === undefined,
    note,
  });
  if (isAscii(text)) return saved(undefined);
  if (encoding !== undefined && !encoding.startsWith("utf8")) {
    const highBytes = highBytesOf(encoding);
    const effect = highBytes.size > 0 ? "" : ", so text beyond ASCII is a gap";
    return saved(encoderOf(highBytes), `The file is saved in ${encoding}${effect}.`);
  }
  if (sniffed !== "utf8" && text.includes(REPLACEMENT)) {
    const encode = (part: string): Bytes | undefined => (part.includes(REPLACEMENT) ? undefined : encodeUtf8(part));
    return saved(encode, "The editor shows U+FFFD for bytes that are not UTF-8, so text that holds it is a gap.");
  }
  return saved(undefined);
}
