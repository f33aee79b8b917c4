import type { Escapes, Printing } from "./facts";
import { DOUBLE, POSIX_ESCAPES } from "./posix";
import { GNU_PROGRAMS } from "./programs";

// zsh reads an escape's digits as a number, which may start with blanks or a sign; in echo, also with x.
const ECHO: Escapes = {
  ...POSIX_ESCAPES,
  letters: "abefnrtv\\",
  octal: "zero",
  hex: "pair",
  unicode: "utf8",
  missingDigits: "nul",
  c: "cut",
  unmodelled: /^([0x][-+ \t\n]|0x)/,
};
// A % made by \u starts a directive.
const FORMAT: Escapes = { ...ECHO, octal: "digits", unmodelled: /^(x[-+ \t\n]|[uU]0*25)/ };
// \C- and \M- are the key sequences of its line editor.
const PRINT: Escapes = { ...FORMAT, letters: "abeEfnrtv\\", unknown: "dropped", unmodelled: /^(x[-+ \t\n]|[CM])/ };

export const ZSH: Printing = {
  echo: {
    option: /^-[neE]+$/,
    manyOptions: true,
    dashEndsOptions: true,
    conflict: "-e",
    escapesByDefault: true,
    switchedBy: "bsd_echo",
    escapes: ECHO,
    cutKeepsSeparator: false,
  },
  printf: {
    assigns: true,
    dashedFormat: /^-[^v]/,
    formatEscapes: FORMAT,
    argumentEscapes: ECHO,
    // A precision is read as a C constant, so that %.010d is octal and %.0x starts a hexadecimal one.
    directive: /^%(?!.*\.0[\dxX])[-+ #0]*(\*|\d*)(\.(\*|\d*))?[hlL]?[diouxXeEfgGcsbq]$/,
    badDirective: /^%[-+ #0]?\d*(\.\d*)?([^ndiouxXeEfgGcsbq$*'%-]|)$/,
    badDirectiveStatus: 1,
    plainStarsOnly: true,
    errorsSpoilOutput: true,
    needsArguments: /q$|\.\*/,
    counts: "characters",
    emptyCharacter: "nul",
    numbers: {
      syntax: "arithmetic",
      invalid: "unmodelled",
      emptyIsInvalid: false,
      overflow: "unmodelled",
      characterCode: "character",
      floatBits: DOUBLE,
    },
  },
  print: { flags: "rnlN", harmless: "PRacDioOmb", escapes: PRINT },
  quote: { style: "backslashes", special: /[ "#$&'()*;<>?[\\\]^`{|}]|^[=~]/g, unmodelled: /[^ -~]|.[=~]/ },
  ansiString: { escapes: { ...PRINT, letters: `${PRINT.letters}'"?`, c: "none" }, nul: "kept" },
  programs: GNU_PROGRAMS,
};
