import { type Language, names, POSIX_BUILTINS, POSIX_SET_OPTIONS, START_UP_VARIABLES } from "./language";

export const DASH: Language = {
  family: "ash",
  features: new Set(["word-splitting", "function-prefix-ends", "gnu"]),
  quirks: new Set(),
  builtins: names(`${POSIX_BUILTINS} chdir local`),
  options: ["expand_aliases"],
  setOptions: names(POSIX_SET_OPTIONS),
  shoptOptions: new Set(),
  inertOptions: /^([Ib]|ignoreeof|notify|nolog|vi)$/,
  otherOptions: /^(.|noexec|interactive|stdin|debug|emacs|privileged|errtrace)$/,
  separators: " \t\n",
  version: { name: undefined, start: "" },
  nul: "dropped",
  freshLocal: "inherited",
  substitutionErrexit: "forced",
  presetVariables: new RegExp(`^(${START_UP_VARIABLES}|PPID)$`),
  specialVariables: /^(_|LINENO)$/,
};

export const BUSYBOX: Language = {
  ...DASH,
  features: new Set([
    ...DASH.features,
    "multibyte",
    "ansi-strings",
    "replace",
    "slice",
    "negative-slice",
    "double-equals",
    "test-command",
    "read-delimiter",
  ]),
  quirks: new Set(["endless-replace", "process-keeps-redirects"]),
  builtins: names(`${POSIX_BUILTINS} chdir help history let local source`),
  setOptions: names(`${POSIX_SET_OPTIONS} pipefail`),
  freshLocal: "unset",
  substitutionErrexit: "off",
  specialVariables: /^(_|LINENO|RANDOM|FUNCNAME|EPOCH(SECONDS|REALTIME))$/,
};
