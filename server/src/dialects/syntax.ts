import type { ShellName } from "./names";

const BASH_5 = ["bash", "bash-posix"] as const;
const BASH = [...BASH_5, "macos-bash", "macos-sh"] as const;
const NONE = [] as const;

/**
 * Syntax that some shell rejects or splits into other tokens, each with the shells that read it as the tree says.
 * The tree is the reading of bash 5.2. Where bash 3.2 is in doubt, it is left out.
 */
const READERS = {
  /** `a=(x)`, `a[1]=x` */
  array: [...BASH, "zsh", "ksh"],
  /** `local a=(x)`, `declare a=(x)`: ksh has neither command. */
  "declared-array": [...BASH, "zsh"],
  /** `a=([1]=x)` */
  "array-key": [...BASH, "zsh", "ksh"],
  /** `a=([1]=x y)`, `a=([1]+=x)`, `a=(b=c)`: ksh has compound variables. */
  "mixed-array": [...BASH, "zsh"],
  /** `a[1 + 1]=x` */
  "spaced-subscript": [...BASH, "ksh"],
  /** `a+=x` */
  append: [...BASH, "zsh", "ksh"],
  /** `<<<` */
  "here-string": [...BASH, "zsh", "ksh"],
  /** `<(…)`; bash 3.2 turns it off in POSIX mode. */
  "process-substitution": [...BASH_5, "macos-bash", "busybox", "zsh", "ksh"],
  /** `a<(…)`, `${a:-<(…)}`, and `<(…)` as a command or before a reserved word */
  "embedded-process": BASH_5,
  /** `[[ … ]]`; to BusyBox it is an ordinary command. */
  conditional: [...BASH, "zsh", "ksh"],
  /** `[[ -v a ]]`, `[[ -R a ]]` */
  "variable-test": [...BASH_5, "zsh", "ksh"],
  /** `[[ a == +(a) ]]` */
  "conditional-extglob": [...BASH_5, "ksh"],
  /** `[[ a =~ a|b ]]`, `[[ a =~ (a b) ]]` */
  "bare-regex": BASH,
  /** `[[ $a[b] ]]` */
  "subscript-in-conditional": BASH,
  /** `((…))` */
  "arithmetic-command": [...BASH, "zsh", "ksh"],
  /** `for ((…))` */
  "arithmetic-for": [...BASH, "zsh", "ksh"],
  /** `$[…]` */
  "bracket-arithmetic": [...BASH, "zsh"],
  /** `$(("1"))` */
  "quoted-arithmetic": [...BASH_5, "zsh", "ksh"],
  /** `$((a); b)` */
  "subshell-like-arithmetic": [...BASH, "zsh"],
  /** `+(a)` in a word; bash needs its option to be on when the line is parsed. */
  extglob: [...BASH, "ksh"],
  /** `&>` */
  "and-redirect": [...BASH, "busybox", "zsh", "ksh"],
  /** `&>>` */
  "and-append": [...BASH_5, "zsh"],
  /** `|&` */
  "pipe-errors": [...BASH_5, "zsh"],
  /** `{name}>` */
  "named-descriptor": [...BASH_5, "zsh", "ksh"],
  /** `10>` */
  "long-descriptor": [...BASH, "busybox"],
  /** `>!`, `<1-2>`, `&!` and `<#` are operators in zsh or ksh. */
  "operator-lookalike": [...BASH, "dash", "busybox"],
  /** `2&>a`, `>&1>&2` */
  "touching-redirects": BASH,
  /** `a=b &` */
  "background-assignment": [...BASH, "dash", "busybox", "ksh"],
  /** `;&` */
  "case-fallthrough": [...BASH_5, "zsh", "ksh"],
  /** `;;&` */
  "case-resume": BASH_5,
  /** `function f { …; }` */
  "function-keyword": [...BASH, "busybox", "zsh", "ksh"],
  /** `function f() { …; }` */
  "function-keyword-parentheses": [...BASH, "busybox", "zsh"],
  /** `function f (…)` */
  "function-keyword-body": BASH_5,
  /** `f ( ) { …; }` */
  "spaced-parentheses": [...BASH, "dash", "busybox", "ksh"],
  /** `a-b() { …; }` */
  "odd-function-name": ["bash", "macos-bash", "zsh"],
  /** `exit() { …; }` */
  "special-function-name": ["bash", "macos-bash", "zsh"],
  select: [...BASH, "zsh", "ksh"],
  coproc: BASH_5,
  /** The reserved word; elsewhere it is a program. */
  time: [...BASH, "zsh", "ksh"],
  /** `time -p`; POSIX mode runs the program instead. */
  "time-option": ["bash", "macos-bash"],
  /** `! ! a`, `! time a`, and either word with no command */
  "odd-prefix": BASH_5,
  /** `!(a)` as a command */
  "negated-subshell": [...BASH, "dash", "busybox"],
  /** `for a in b; { …; }` */
  "brace-loop": [...BASH, "zsh", "ksh"],
  /** A command named `repeat`, `{a` or `a.b=c`, or a reserved word after an assignment */
  "reserved-lookalike": [...BASH, "dash", "busybox"],
  /** `echo a}` */
  "unpaired-brace": [...BASH, "dash", "busybox", "ksh"],
  /** `${a:-{b}}`: zsh and ksh pair the braces. */
  "brace-in-operand": [...BASH, "dash", "busybox"],
  /** `${a:-(b)}`, `${a:-b|c}` */
  "operator-in-operand": [...BASH, "dash", "busybox", "ksh"],
  /** `${a#(b}`, `${a/b/)}`, `${a#[}`, `${1:-(}`, `${a:b&c}`: ksh reads on as it does in a command. */
  "token-in-operand": [...BASH, "dash", "busybox", "zsh"],
  /** `$#a`, `$a[1]`, `$a:h`, `$10`, `$=a`: zsh reads on. */
  "text-after-parameter": [...BASH, "dash", "busybox", "ksh"],
  /** `$é`, `$aé`: letters of the locale belong to a name in zsh and ksh, and on macOS. */
  "letter-after-parameter": [...BASH_5, "dash", "busybox"],
  /** `$'\''`, and `$'…'` as a delimiter */
  "ansi-quote": [...BASH, "busybox", "zsh", "ksh"],
  /** `"${a:-'}'}"`, `"${a:-$'b'}"`, `"${a:-"\b"}"` */
  "quote-in-quoted-operand": ["bash"],
  /** `"${a:-"b c"}"`: to ksh the inner quotes end the outer ones. */
  "requoted-operand": [...BASH, "dash", "busybox", "zsh"],
  /** `"${a#'}'}"`: to zsh single quotes hide nothing there. */
  "quote-in-quoted-pattern": [...BASH, "dash", "busybox", "ksh"],
  /** `${a/"/"/b}` */
  "slash-in-pattern": BASH_5,
  /** `\"` between backticks that are in a here-doc or in `"${…}"` */
  "quote-in-backticks": BASH_5,
  /** `$(case a in a) …)`, or a lone quote in a here-doc or comment there: bash 3.2 only counts brackets. */
  "unbalanced-substitution": [...BASH_5, "dash", "busybox", "zsh", "ksh"],
  /** A syntax error in backticks or a here-doc, or a bad `${…}`, which bash reports only when it gets there */
  "deferred-error": BASH,
  /** A backslash-newline inside an operator or a reserved word */
  "split-token": [...BASH, "dash", "busybox"],

  /** The input ends in a here-doc, with no last newline: bash adds one. */
  "unended-heredoc": BASH_5,
  /** `<<''` */
  "empty-delimiter": [...BASH, "dash", "busybox", "zsh"],
  /** A here-doc whose lines are joined or stripped in a place where shells disagree, or that ends at `END)` */
  "heredoc-corner": BASH_5,
  /** dash and ksh lose bytes of a line that starts like the delimiter and goes on beyond ASCII. */
  "delimiter-prefix": [...BASH, "busybox", "zsh"],
  /** A substitution of several lines between `<<` and its body */
  "substitution-before-body": [...BASH_5, "dash", "busybox", "zsh"],
  /** `${a#$(b)}` or `${a:$((1))}` in a here-doc: bash 5.2.15 does not find the closing bracket. */
  "substitution-in-document-operand": ["macos-bash", "macos-sh", "dash", "busybox", "zsh", "ksh"],
  /** `${a/$b/c}` in a here-doc: BusyBox drops the rest of it if the pattern is empty. */
  "empty-pattern-in-document": [...BASH, "zsh", "ksh"],
  /** A NUL in the script, which shells skip, keep or refuse. */
  nul: NONE,
  /** The tree is not what bash reads. */
  misread: NONE,
} as const satisfies Record<string, readonly ShellName[]>;

export type SyntaxFeature = keyof typeof READERS;

export const SYNTAX_FEATURES = Object.keys(READERS) as readonly SyntaxFeature[];

function featuresOf(shell: ShellName): ReadonlySet<SyntaxFeature> {
  return new Set(SYNTAX_FEATURES.filter((feature) => READERS[feature].some((reader) => reader === shell)));
}

export const SYNTAX: Record<ShellName, ReadonlySet<SyntaxFeature>> = {
  bash: featuresOf("bash"),
  "bash-posix": featuresOf("bash-posix"),
  dash: featuresOf("dash"),
  busybox: featuresOf("busybox"),
  zsh: featuresOf("zsh"),
  ksh: featuresOf("ksh"),
  "macos-bash": featuresOf("macos-bash"),
  "macos-sh": featuresOf("macos-sh"),
};
