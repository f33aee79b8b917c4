import type { ArithmeticRules } from "./arithmetic";
export { SHELL_NAMES, type ShellName } from "./names";
import type { ShellName } from "./names";
import type { Language } from "./language";
import type { Printing } from "./printing/facts";
import type { SyntaxFeature } from "./syntax";

/** What one shell does, as facts. */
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
