import type { Text } from "../../bytes/text";
import type { Command, Process, Substitution } from "../../syntax/tree";

export type Destination =
  | { readonly kind: "stdout" | "stderr" | "discarded" | "closed" | "unknown" }
  | { readonly kind: "file"; readonly path: Text; readonly append: boolean }
  /** `later` are the pipeline's stages after this one; `next` is where the last of them writes. */
  | { readonly kind: "pipe"; readonly later: readonly Command[]; readonly next: Destination }
  | { readonly kind: "substitution"; readonly node: Substitution | Process }
  | { readonly kind: "variable"; readonly name: string }
  /** A here-doc or here-string: `command` reads it, and writes to `next`. */
  | { readonly kind: "input"; readonly command: Command; readonly next: Destination };
