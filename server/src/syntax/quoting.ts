import type { Made } from "../bytes/text";

/** How the text between expansions is read in one context. */
export interface Quoting {
  readonly made: Made;
  /** The characters from which a backslash is removed; absent if it is removed from all. */
  readonly escapable: string | undefined;
  /** `'…'`, `$'…'` and `$"…"` quote. */
  readonly singleQuotes: boolean;
  /** How the inside of `"…"` is read; absent if `"` is text, or ends this context. */
  readonly inner: Quoting | undefined;
  readonly endsAtQuote: boolean;
  readonly processes: boolean;
  /** What the operand of `${name:-…}` takes after. */
  readonly surroundings: "none" | "double" | "document";
}

const DOUBLE: Quoting = {
  made: "double-quoted",
  escapable: '$`"\\',
  singleQuotes: false,
  inner: undefined,
  endsAtQuote: true,
  processes: false,
  surroundings: "double",
};

/** In `"${a:-"\b"}"` bash takes the inner quotes for the end of the outer ones, as far as backslashes go. */
const REQUOTED: Quoting = { ...DOUBLE, escapable: undefined };

const WORD: Quoting = {
  made: "unquoted",
  escapable: undefined,
  singleQuotes: true,
  inner: DOUBLE,
  endsAtQuote: false,
  processes: true,
  surroundings: "none",
};

const DOCUMENT: Quoting = {
  ...DOUBLE,
  made: "document",
  escapable: "$`\\",
  endsAtQuote: false,
  surroundings: "document",
};

export const QUOTING = {
  word: WORD,
  double: DOUBLE,
  requoted: REQUOTED,
  document: DOCUMENT,
  doubleOperand: { ...DOUBLE, escapable: '$`"\\}', inner: REQUOTED, endsAtQuote: false },
  documentOperand: { ...DOCUMENT, escapable: '$`"\\}', inner: REQUOTED },
  arithmetic: { ...DOUBLE, inner: DOUBLE, endsAtQuote: false },
  subscript: { ...WORD, made: "double-quoted", processes: false },
} as const satisfies Record<string, Quoting>;
