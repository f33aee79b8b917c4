import type { Bytes } from "../bytes/encoding";
import type { Span } from "../bytes/source";
import type { Gap, Text } from "../bytes/text";
import type { Dialect } from "../dialects/dialect";
import type { Field, Locale, Status } from "../bytes/field";

export interface PrintContext {
  readonly dialect: Dialect;
  /** Whether `xpg_echo`, `posix` or `bsd_echo` is on. The macOS `sh` and `bash-posix` start with theirs on. */
  readonly option: (name: "xpg_echo" | "posix" | "bsd_echo") => boolean;
  readonly locale: Locale;
  /** The command's name: the origin of what the command itself adds. */
  readonly name: Span;
}

/** What `echo`, `printf` or `print` does with its arguments. */
export interface Printed {
  readonly output: Text;
  readonly status: Status;
  readonly events: readonly PrintEvent[];
  /** It writes a message to standard error, or may. */
  readonly complains?: boolean | undefined;
  /** `printf -v`: the output goes to the variable of this name. */
  readonly variable?: Text | undefined;
  /** `print -u`. */
  readonly descriptor?: number | undefined;
  /** It may assign variables or end the shell, in a way that is not modelled: why. */
  readonly doubt?: string | undefined;
}

export type Printer = (args: readonly Field[], context: PrintContext) => Printed;

/** Where backslash escapes are read. */
export type EscapeContext = "echo" | "format" | "%b" | "$'";

// In each event, `typed` is the characters concerned, with their origins.
export type PrintEvent =
  | { readonly kind: "option"; readonly field: Field }
  /** A leading `-n`, `-e`, `-E` or cluster of them that this echo prints as text. */
  | { readonly kind: "option-printed"; readonly field: Field }
  /** Once for each echo and print: how it treats `operands`, the arguments after the options. */
  | { readonly kind: "mode"; readonly escapes: boolean; readonly newline: boolean; readonly operands: readonly Field[] }
  | { readonly kind: "escape"; readonly context: EscapeContext; readonly typed: Text; readonly bytes: Bytes }
  /** Escapes are read here, but this shell does not have this one. */
  | { readonly kind: "escape-unknown"; readonly context: EscapeContext; readonly typed: Text }
  /** `\c` ends the output. */
  | { readonly kind: "cut"; readonly context: EscapeContext; readonly typed: Text }
  /** A gap goes through the reading of escapes. */
  | { readonly kind: "gap-unescaped"; readonly context: EscapeContext; readonly gap: Gap }
  /** Once for each printf with a format. `unused` arguments are ignored, as the format has no conversion. */
  | {
      readonly kind: "format";
      readonly field: Field;
      readonly operands: readonly Field[];
      readonly passes: number;
      readonly unused: readonly Field[];
    }
  /** `field` is absent where the arguments ran out. `stars` fill a `*` width or precision. `pass` counts from 0. */
  | {
      readonly kind: "conversion";
      readonly typed: Text;
      readonly letter: string;
      readonly field: Field | undefined;
      readonly stars: readonly Field[];
      readonly pass: number;
      readonly output: Text;
    }
  /** The format is invalid from `typed` on, or is taken for an option. */
  | { readonly kind: "bad-format"; readonly typed: Text; readonly why: "option" | "unfinished" | "conversion" }
  | {
      readonly kind: "bad-number";
      readonly field: Field;
      readonly letter: string;
      readonly why: "invalid" | "range";
      readonly output: Text;
    }
  /** A leading zero made this argument octal. */
  | { readonly kind: "octal-number"; readonly field: Field; readonly letter: string; readonly output: Text };
