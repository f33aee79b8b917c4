import { type Feature, type Language, names, POSIX_BUILTINS, POSIX_SET_OPTIONS, START_UP_VARIABLES } from "./language";

const BASH_3_BUILTINS =
  `${POSIX_BUILTINS} bind builtin caller compgen complete declare dirs disown enable fc help history let local ` +
  "logout popd pushd shopt source suspend typeset";

const BASH_3_SHOPT =
  "cdable_vars cdspell checkhash checkwinsize cmdhist dotglob execfail expand_aliases extglob failglob histappend " +
  "histreedit histverify hostcomplete huponexit lithist no_empty_cmd_completion nocaseglob nocasematch nullglob " +
  "progcomp promptvars shift_verbose sourcepath xpg_echo";

const BASH_3_FEATURES: readonly Feature[] = [
  "multibyte",
  "word-splitting",
  "ansi-strings",
  "localised-strings",
  "braces",
  "replace",
  "anchored-replace",
  "slice",
  "indirection",
  "arrays",
  "subscripts",
  "regex",
  "source-arguments",
  "double-equals",
  "read-delimiter",
  "read-options",
  "at-joins-with-space",
  "caret-negates",
  "errors-skip-line",
  "special-prefix-ends",
];

export const BASH: Language = {
  family: "bash5",
  features: new Set([
    ...BASH_3_FEATURES,
    "transforms",
    "brace-padding",
    "brace-steps",
    "negative-slice",
    "substitution-sets-status",
    "function-prefix-ends",
    "gnu",
  ]),
  quirks: new Set(),
  builtins: names(`${BASH_3_BUILTINS} compopt mapfile readarray`),
  options: ["braceexpand", "hashall", "patsub_replacement"],
  setOptions: names(
    `${POSIX_SET_OPTIONS} braceexpand emacs errtrace functrace hashall notify physical pipefail posix vi`,
  ),
  shoptOptions: names(
    `${BASH_3_SHOPT} autocd checkjobs direxpand dirspell globstar inherit_errexit lastpipe patsub_replacement`,
  ),
  inertOptions:
    /^([Hp]|histexpand|history|ignoreeof|interactive[-_]comments|nolog|privileged|complete_fullquote|force_fignore|gnu_errfmt|mailwarn|progcomp_alias|autocd|checkjobs|direxpand|dirspell)$/,
  otherOptions:
    /^([iknrt]|keyword|noexec|onecmd|compat\d+|ext(debug|quote)|glob(asciiranges|skipdots)|localvar_\w+|assoc_expand_once|noexpand_translation|varredir_close)$/,
  separators: " \t\n",
  version: { name: "BASH_VERSION", start: "5." },
  nul: "dropped",
  freshLocal: "unset",
  substitutionErrexit: "off",
  presetVariables: new RegExp(
    `^(${START_UP_VARIABLES}|BASH|BASH_VERSION|BASH_REMATCH|(HOST|MACH|OS)TYPE|POSIXLY_CORRECT|COLUMNS|LINES)$`,
  ),
  specialVariables:
    /^(_|S?RANDOM|SECONDS|LINENO|EPOCH(SECONDS|REALTIME)|E?UID|PPID|GROUPS|FUNCNAME|FUNCNEST|PIPESTATUS|DIRSTACK|HISTCMD|SHELLOPTS|COMP_WORDBREAKS|BASH(OPTS|PID)|BASH_(ALIASES|ARG[CV]0?|CMDS|COMMAND|COMPAT|EXECUTION_STRING|LINENO|LOADABLES_PATH|SOURCE|SUBSHELL|VERSINFO|XTRACEFD))$/,
};

export const BASH_POSIX: Language = {
  ...BASH,
  options: [...BASH.options, "posix", "expand_aliases", "inherit_errexit"],
};

export const MACOS_BASH: Language = {
  ...BASH,
  family: "bash3",
  features: new Set(BASH_3_FEATURES),
  quirks: new Set(["split-here-string", "old-faults"]),
  builtins: names(BASH_3_BUILTINS),
  options: ["braceexpand"],
  shoptOptions: names(BASH_3_SHOPT),
  version: { name: "BASH_VERSION", start: "3." },
  freshLocal: "unknown",
};

export const MACOS_SH: Language = {
  ...MACOS_BASH,
  options: ["braceexpand", "posix", "xpg_echo", "expand_aliases", "inherit_errexit"],
};
