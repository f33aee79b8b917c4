import { write } from "./terminal";

/** JSON leaves these as they are, and a terminal may act on them. */
const UNESCAPED_CONTROL = /[\x7f-\x9f\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;

export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNESCAPED_CONTROL,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export interface JsonList {
  readonly add: (entry: unknown) => Promise<void>;
  readonly end: () => Promise<void>;
}

/** An array on standard output, one entry on a line, each written when it is ready. */
export function jsonList(): JsonList {
  let count = 0;
  return {
    add: (entry) => write(`${count++ === 0 ? "[" : ","}\n${toJson(entry)}`),
    end: () => write(count === 0 ? "[]\n" : "\n]\n"),
  };
}
