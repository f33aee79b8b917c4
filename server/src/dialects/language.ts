import type { Bytes } from "../bytes/encoding";

/** What a shell does as bash 5.2 does. Where a shell lacks one, the result is a gap unless the comment says more. */
export type Feature =
  /** `. file a b` passes arguments. */
  | "source-arguments"
  /** Without it, `${#v}` and `?` count bytes. */
  | "multibyte"
  /** Without it, the value of an unquoted variable is neither split nor globbed. */
  | "word-splitting"
  /** Without it, `$'a'` is a dollar and a quoted `a`. */
  | "ansi-strings"
  /** Without it, `$"a"` keeps its dollar. */
  | "localised-strings"
  /** Without these three, braces are text, `{08..10}` is not padded, and `{1..5..2}` is text. */
  | "braces"
  | "brace-padding"
  | "brace-steps"
  | "replace"
  /** Without it, the `#` of `${v/#a/b}` is part of the pattern. */
  | "anchored-replace"
  /** `${v^^}` and `${v@Q}`. */
  | "transforms"
  | "slice"
  | "negative-slice"
  | "indirection"
  /** Whole arrays: `a=(…)`, `${a[@]}`. */
  | "arrays"
  /** Subscripts from 0, and `$a` as `${a[0]}`. */
  | "subscripts"
  | "regex"
  | "double-equals"
  /** Where `[[` is not syntax, it is a builtin like `[`. Without it, it is not found. */
  | "test-command"
  | "read-delimiter"
  | "read-options"
  /** `"$@"` is joined with spaces where it is not split. Without it, with the first character of `IFS`. */
  | "at-joins-with-space"
  /** `[^a]` is `[!a]`. */
  | "caret-negates"
  /** Without it, an error ends the script. */
  | "errors-skip-line"
  /** `$?` changes as soon as a `$(…)` ends. */
  | "substitution-sets-status"
  /** `v=1 f` leaves `v` as it was. */
  | "function-prefix-ends"
  /** So does `v=1 :`, outside POSIX mode. */
  | "special-prefix-ends"
  /** Its programs are GNU's. */
  | "gnu";

/** What a shell does that bash 5.2 does not. */
export type Quirk =
  /** `$v[1]`, `$v:h`, `$#v`, `=cmd` and an unclosed `[` mean something. */
  | "word-modifiers"
  /** A pattern that matches no file, or an unknown `~user`, is an error. */
  | "no-match-fails"
  /** So is a `\u` escape for a character that the locale lacks. */
  | "bad-character-fails"
  /** Two redirections of one descriptor both apply, and a redirection alone runs `cat`. */
  | "multios"
  /** Braces in the value of an unquoted variable are expanded. */
  | "late-braces"
  /** `+(a)` is a pattern with no option set. */
  | "extended-patterns"
  /** A subshell shares the process: `/dev/stdout` may be the outer one, and what `exec` redirects may stay so. */
  | "unforked-subshells"
  /** An assignment in arithmetic makes a new variable an integer. */
  | "arithmetic-declares"
  /** An operator of `${…}` that it lacks is a syntax error, found before the line runs. */
  | "early-operator-errors"
  /** `set -e` may end the shell at `! f`. */
  | "errexit-sees-negation"
  /** `export v` gives `v` an empty value, and `readonly` in a function makes a local. */
  | "declarations-set"
  /** In `a && b &`, only `b` runs in the background. */
  | "detaches-last"
  /** `unset -f` fails if there is no such function. */
  | "unset-needs-function"
  /** An unquoted array may give a field for an empty element. */
  | "keeps-empty-elements"
  | "split-here-string"
  /** Replacing each match of a lone `*` may never end. */
  | "endless-replace"
  /** After a `<(…)` outside a simple command, the redirections around it are not undone. */
  | "process-keeps-redirects"
  /** `export a=1 b=$a` assigns `a` before it expands `$a`. */
  | "declares-in-order"
  /** A `case` or `for` that runs nothing keeps the status of a `$(…)` in its words. */
  | "keeps-word-status"
  /** The faults of bash 3.2 that later releases mended. Each is a gap. */
  | "old-faults"
  /** `$'\u00e9'` gives one byte in a word that has anything to expand. */
  | "narrow-characters"
  /** With `read -d`, a newline is not a blank. */
  | "read-keeps-newlines";

export interface Language {
  /** Whose code it is. Rare behaviour with no fact of its own is modelled for one family, and is a gap in the others. */
  readonly family: "bash5" | "bash3" | "ash" | "zsh" | "ksh";
  readonly features: ReadonlySet<Feature>;
  readonly quirks: ReadonlySet<Quirk>;
  readonly builtins: ReadonlySet<string>;
  /** The options that are on at the start, by bash's names. `lastpipe` keeps a pipeline's last stage. */
  readonly options: readonly string[];
  /** The modelled names that `set -o`, `shopt` and `setopt` take. */
  readonly setOptions: ReadonlySet<string>;
  readonly shoptOptions: ReadonlySet<string>;
  /** The options that cannot touch a script's bytes, such as those for history, by name or letter. */
  readonly inertOptions: RegExp;
  /** Those that can, and are not modelled. The shell has no others. */
  readonly otherOptions: RegExp;
  readonly separators: Bytes;
  /** The variable that holds its version, and how that starts. */
  readonly version: { readonly name: string | undefined; readonly start: Bytes };
  /** What becomes of a NUL in `$(…)`. */
  readonly nul: "dropped" | "cut" | "kept";
  /** What `local v` gives `v`. */
  readonly freshLocal: "unset" | "empty" | "inherited" | "unknown";
  /** `set -e` inside `$(…)`: turned off, kept, or kept even where the status is tested. */
  readonly substitutionErrexit: "off" | "kept" | "forced";
  /** Variables that the shell sets at its start, and that the script may then change. */
  readonly presetVariables: RegExp;
  /** Variables that the shell itself keeps changing, or whose assignment does more than store a value. */
  readonly specialVariables: RegExp;
}

export function names(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

export const POSIX_BUILTINS =
  ". : [ alias bg break cd command continue echo eval exec exit export false fg getopts hash jobs kill printf pwd " +
  "read readonly return set shift test times trap true type ulimit umask unalias unset wait";

export const POSIX_SET_OPTIONS = "allexport errexit monitor noclobber noglob nounset verbose xtrace";

export const START_UP_VARIABLES =
  "PATH|PWD|OLDPWD|HOME|SHELL|SHLVL|TERM|HOSTNAME|PS[1-4]|OPTERR|OPTIND|LC_ALL|MAILCHECK";
