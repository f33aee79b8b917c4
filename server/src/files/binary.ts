import type { Bytes } from "../analysis";

/** By byte-order mark or, without one, by the NULs around ASCII characters. UTF-32's mark begins with UTF-16's. */
const WIDE_ENCODINGS: readonly (readonly [string, RegExp])[] = [
  ["UTF-32", /^(?:\xff\xfe\0\0|\0\0\xfe\xff|(?:[\t-~]\0\0\0){2}|(?:\0\0\0[\t-~]){2})/],
  ["UTF-16", /^(?:\xff\xfe|\xfe\xff|(?:[\t-~]\0){2}|(?:\0[\t-~]){2})/],
];
const NEVER_TYPED = /[\x01-\x06\x0e-\x1a\x1c-\x1f]/;
const ENDS_BEFORE_PAYLOAD = /^#!|\b(?:exit|exec)\b/;

/** Why these bytes are no script, if they are none. A script may carry a binary payload after its `exit`. */
export function whyNotText(bytes: Bytes): string | undefined {
  const [encoding] = WIDE_ENCODINGS.find(([, start]) => start.test(bytes)) ?? [];
  if (encoding) return `it is saved as ${encoding}; save it as UTF-8`;
  const nul = bytes.indexOf("\0");
  if (nul < 0) return undefined;
  const before = bytes.slice(0, nul);
  // Shells refuse a file with a NUL on its first line.
  const isScript = before.includes("\n") && (ENDS_BEFORE_PAYLOAD.test(before) || !NEVER_TYPED.test(before));
  return isScript ? undefined : `it is a binary file (a NUL byte at offset ${nul}), not a script`;
}
