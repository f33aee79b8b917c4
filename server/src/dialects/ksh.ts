import { type Language, names, POSIX_BUILTINS, POSIX_SET_OPTIONS, START_UP_VARIABLES } from "./language";

export const KSH: Language = {
  features: new Set([
    "multibyte",
    "word-splitting",
    "ansi-strings",
    "localised-strings",
    "braces",
    "brace-steps",
    "replace",
    "anchored-replace",
    "slice",
    "arrays",
    "double-equals",
    "read-delimiter",
    "at-joins-with-space",
    "caret-negates",
    "substitution-sets-status",
    "gnu",
  ]),
  quirks: new Set([
    "late-braces",
    "keeps-empty-elements",
    "early-operator-errors",
    "extended-patterns",
    "read-keeps-newlines",
  ]),
  builtins: names(
    `${POSIX_BUILTINS} autoload builtin compound disown enum fc float functions hist integer let nameref namespace ` +
      "print redirect source stop suspend typeset whence",
  ),
  options: ["braceexpand", "expand_aliases", "lastpipe"],
  setOptions: names(`${POSIX_SET_OPTIONS} pipefail`),
  shoptOptions: new Set(),
  separators: " \t\n",
  version: { name: "KSH_VERSION", start: "Version " },
  nul: "cut",
  freshLocal: "unknown",
  substitutionErrexit: "kept",
  presetVariables: new RegExp(`^(${START_UP_VARIABLES}|ENV|FCEDIT|COLUMNS|LINES)$`),
  specialVariables: /^(_|HISTCMD|JOBMAX|KSH_VERSION|LINENO|PPID|RANDOM|SECONDS|TMOUT|FPATH)$/,
};
