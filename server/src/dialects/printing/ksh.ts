import type { Escapes, Printing } from "./facts";
import { LONG_DOUBLE, POSIX_ESCAPES } from "./posix";
import { GNU_PROGRAMS } from "./programs";

const ECHO: Escapes = { ...POSIX_ESCAPES, letters: "abEfnrtv\\", octal: "zero", c: "cut" };
// \x takes any number of digits, and more than two make a wide character.
const FORMAT: Escapes = {
  ...POSIX_ESCAPES,
  letters: `abeEfnrtv\\'"?`,
  hex: "pair",
  unicode: "utf8",
  c: "control",
  unknown: "dropped",
  unmodelled:
    /^([CMw%]|c(?![A-Za-z])|[^ -~]|$|[4-7][0-7]{2}|x(?![\da-fA-F]{1,2}(?![\da-fA-F]))|[uU](?!0*[1-9a-fA-F])|u0000|[uU]0*25)/,
};

export const KSH: Printing = {
  echo: {
    option: /^-(n|e|ne|en)$/,
    manyOptions: true,
    dashEndsOptions: false,
    conflict: "-e",
    escapesByDefault: false,
    escapes: ECHO,
    cutKeepsSeparator: true,
  },
  printf: {
    assigns: true,
    dashedFormat: /^(-$|---)/,
    formatEscapes: FORMAT,
    argumentEscapes: ECHO,
    directive:
      /^%(b|-?(\*|[1-9]\d*)?((\.\d+)?s|[cq])|[-+ 0]?(\*|[1-9]\d*)?(\.\d+)?(l?[di]|[efg])|[-0#]?(\*|[1-9]\d*)?[ouxX])$/,
    badDirectiveStatus: 1,
    finalPercentIsText: true,
    plainStarsOnly: true,
    errorsSpoilOutput: true,
    needsArguments: /[iq*]/,
    counts: "bytes",
    emptyCharacter: "nul",
    // %c takes a whole character, %#u scales to k or M, 0 gets a prefix too, and zeros pad past a precision.
    unmodelled: /^%[^ ]*c [^ -~]|^%#-?\d*(u|. (?![1-9]\d*$))|^%0-?\d*\.\d+[di]/,
    numbers: {
      syntax: "arithmetic",
      invalid: "unmodelled",
      emptyIsInvalid: false,
      overflow: "unmodelled",
      characterCode: "character",
      floatBits: LONG_DOUBLE,
      roundsLoosely: true,
      unmodelled: /^['"](?!([ -~]|[\xc2-\xf4][\x80-\xbf]+)$)|^ *[-+]?0\d*[eE]/,
    },
  },
  print: { flags: "rn", harmless: "Re", escapes: ECHO },
  quote: { style: "quotes", special: /[ "$&()*;<>?[\\\]`{|}]/g, unmodelled: /[^ -~]|['=#~!^]/ },
  ansiString: { escapes: FORMAT, nul: "cut" },
  programs: GNU_PROGRAMS,
};
