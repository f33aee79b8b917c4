import type { Span } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import type { Command, Site } from "../syntax/tree";
import type { RuleId } from "./catalogue";
import type { Severity } from "./levels";
import type { Related } from "./rule";

export interface Finding {
  readonly rule: RuleId;
  readonly severity: Severity;
  /** Plain text on one line, with no control characters. */
  readonly message: string;
  /** The few characters at fault, always in the script's own source. */
  readonly span: Span;
  /** Causes that lie elsewhere: in the script, or in a sourced file that has a `path`. */
  readonly related: readonly Related[];
  /** The site whose bytes are affected, if there is one. */
  readonly site: Site | undefined;
  /** The command that it concerns, if there is one; the site's command where there is a site. */
  readonly command: Command | undefined;
  /** For a misspelt name, the nearest one that is known. */
  readonly suggestion?: string | undefined;
  /** The targets in which it happens. */
  readonly shells: readonly ShellName[];
}
