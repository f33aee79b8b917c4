import type { Probe } from "../evaluate/interpreter";

// What a person reads about one place, before it is rendered as Markdown or text.

/** A site or a probed node, as plain JSON. It is good for one version of the script's text. */
export interface Place {
  readonly kind: "site" | "file" | Probe["kind"];
  readonly start: number;
  readonly end: number;
}

/** `file` is that of an `OutputEntry`, or a path as a person types it. */
export type Stream = "stdout" | "stderr" | { readonly file: string };

export type CopyForm = "hex" | "ansi-c" | "printf";

/** What a link asks for. */
export type Action =
  | { readonly kind: "copy"; readonly place: Place; readonly form: CopyForm }
  /** With a `stream`, the view of all of that stream. */
  | { readonly kind: "open"; readonly place: Place; readonly stream?: Stream | undefined }
  /** Sets `Settings.terminal`. */
  | { readonly kind: "terminal"; readonly terminal: boolean | undefined }
  /** `name` is the key to set in `Settings.values`: `1`, `HOME` or `$(date)`. */
  | { readonly kind: "try"; readonly name: string }
  | { readonly kind: "clear" };

/** An index into the 256 colours of xterm, or `#rrggbb`. */
export type Colour = number | `#${string}`;

/** What SGR sequences have set. */
export interface Pen {
  readonly foreground?: Colour | undefined;
  readonly background?: Colour | undefined;
  readonly bold?: boolean | undefined;
  readonly faint?: boolean | undefined;
  readonly italic?: boolean | undefined;
  readonly underline?: boolean | undefined;
  readonly inverse?: boolean | undefined;
  readonly hidden?: boolean | undefined;
  readonly struck?: boolean | undefined;
}

export type Role =
  | "text"
  /** A piece of script, within a sentence. */
  | "code"
  | "strong"
  | "quiet"
  | "caption"
  | "footnote"
  | "warning"
  /** The glyph of a space, a tab or a newline. */
  | "blank"
  /** The name of a control character or a stray byte, without brackets. */
  | "control"
  /** Bytes that a terminal obeys rather than draws, such as the `[1m` after an ESC. */
  | "sequence"
  | "gap";

/** The bytes come from the word under the cursor, differ from the shown shell's, or are a tried value. */
export type Highlight = "cursor" | "difference" | "tried";

export interface Token {
  readonly role: Role;
  readonly text: string;
  readonly highlight?: Highlight | undefined;
  /** In the terminal picture only. */
  readonly pen?: Pen | undefined;
}

export type Line = readonly Token[];

export interface Link {
  readonly label: string;
  readonly action: Action;
}

export type Block =
  /** Lines in a fixed-width font. */
  | {
      readonly kind: "listing";
      readonly caption?: string | undefined;
      /** The lines explain themselves, so the caption may stand beside them. */
      readonly aside?: boolean | undefined;
      readonly lines: readonly Line[];
    }
  /** One sentence on each line. */
  | { readonly kind: "notes"; readonly lines: readonly Line[] };

export interface Explanation {
  /** The range of the script that it explains. */
  readonly start: number;
  readonly end: number;
  readonly place: Place;
  readonly heading: Line;
  readonly blocks: readonly Block[];
  readonly links: readonly Link[];
}

export function token(role: Role, text: string): Token {
  return { role, text };
}

export function code(text: string): Token {
  return { role: "code", text };
}

/** A template for a line of prose, whose holes are words or tokens. */
export function sentence(words: TemplateStringsArray, ...holes: readonly (string | number | Token | Line)[]): Line {
  return words.flatMap((text, index): Token[] => {
    const hole = holes[index] ?? [];
    const filling = typeof hole === "object" ? [hole].flat() : [token("text", String(hole))];
    return text === "" ? filling : [token("text", text), ...filling];
  });
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins lines into one. */
export function joined(lines: readonly Line[], separator: Token): Line {
  return lines.flatMap((line, index) => (index === 0 ? line : [separator, ...line]));
}
