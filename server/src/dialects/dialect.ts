import type { ArithmeticRules } from "./arithmetic";
import type { Language } from "./language";
import type { Printing } from "./printing/facts";
import type { SyntaxFeature } from "./syntax";

export const SHELL_NAMES = ["bash", "bash-posix", "dash", "busybox", "zsh", "ksh", "macos-bash", "macos-sh"] as const;

export type ShellName = (typeof SHELL_NAMES)[number];

/** What one shell does, as facts. Nothing outside this folder asks for a shell by name. */
export interface Dialect {
  readonly name: ShellName;
  /** For a person: `dash 0.5.12 (Debian, Ubuntu)`. */
  readonly title: string;
  readonly printing: Printing;
  /** The syntax beyond POSIX that it reads as bash does. */
  readonly syntax: ReadonlySet<SyntaxFeature>;
  /** The same after `set -o posix`. */
  readonly posixSyntax: ReadonlySet<SyntaxFeature>;
  readonly language: Language;
  readonly arithmetic: ArithmeticRules;
}
