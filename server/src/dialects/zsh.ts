import { type Language, names, POSIX_BUILTINS, POSIX_SET_OPTIONS, START_UP_VARIABLES } from "./language";

export const ZSH: Language = {
  family: "zsh",
  features: new Set([
    "multibyte",
    "ansi-strings",
    "braces",
    "brace-padding",
    "brace-steps",
    "replace",
    "anchored-replace",
    "slice",
    "negative-slice",
    "arrays",
    "source-arguments",
    "read-delimiter",
    "caret-negates",
    "substitution-sets-status",
    "function-prefix-ends",
    "special-prefix-ends",
    "gnu",
  ]),
  quirks: new Set([
    "word-modifiers",
    "no-match-fails",
    "bad-character-fails",
    "multios",
    "errexit-sees-negation",
    "declarations-set",
    "unset-needs-function",
    "arithmetic-declares",
    "detaches-last",
  ]),
  builtins: names(
    `${POSIX_BUILTINS} - autoload bindkey builtin bye chdir compadd compcall compctl compset declare dirs disable ` +
      "disown echotc echoti emulate enable end fc float foreach functions getln history integer let limit local log " +
      "logout nocorrect noglob popd print private pushd pushln r rehash repeat sched setopt source suspend ttyctl " +
      "typeset unfunction unhash unlimit unsetopt vared whence where which zcompile zformat zle zmodload zparseopts " +
      "zregexparse zstyle",
  ),
  options: ["braceexpand", "expand_aliases", "lastpipe"],
  setOptions: names(`${POSIX_SET_OPTIONS} pipefail bsd_echo`),
  shoptOptions: new Set(),
  inertOptions:
    /^(?!.*subst)(no)?(hist|(inc)?append|share|extendedhistory|auto(cd|list|menu|param|pushd|remove)|pushd|complete|list|menu|alwaystoend|prompt|beep|correct|notify|flowcontrol|interactivecomments|cdablevars|localoptions|localtraps|warn|zle|bgnice|hup|checkjobs|longlistjobs|ignoreeof)/,
  otherOptions: /./,
  separators: " \t\n\0",
  version: { name: "ZSH_VERSION", start: "5." },
  nul: "kept",
  freshLocal: "empty",
  substitutionErrexit: "kept",
  presetVariables: new RegExp(
    `^(${START_UP_VARIABLES}|(CD|F|MAIL|MAN|MODULE_)PATH|(CPU|MACH|OS)TYPE|FIGNORE|HOST|LOGNAME|(READ)?NULLCMD|OPTARG|` +
      "S?PROMPT[2-4]?|PSVAR|TIMEFMT|TMPPREFIX|TTY|VENDOR|WATCH|WORDCHARS|MATCH|MBEGIN|MEND|match|mbegin|mend)$",
  ),
  specialVariables:
    /^(_|ARGC|COLUMNS|LINES|E?[UG]ID|ERRNO|FUNCNEST|HIST(CHARS|CMD|SIZE)|KEYBOARD_HACK|KEYTIMEOUT|LINENO|LISTMAX|PPID|RANDOM|SAVEHIST|SECONDS|TRY_BLOCK_\w+|TTYIDLE|USERNAME|ZSH_\w+|zsh_\w+|(dis_)?([gs]?aliases|builtins|functions(_source)?|patchars|reswords)|argv|(cd|f|mail|man|module_)?path|commands|dirstack|fignore|func(filetrace|sourcetrace|stack|trace)|histchars|history(words)?|job(dirs|states|texts)|keymaps|modules|nameddirs|options|parameters|pipestatus|prompt|psvar|signals|status|term(cap|info)|user(dirs|groups)|watch|widgets)$/,
};
