import type { Escapes, Printing } from "./facts";
import { DOUBLE, LONG_DOUBLE, POSIX_ESCAPES } from "./posix";
import { BSD_PROGRAMS, GNU_PROGRAMS } from "./programs";

const ESCAPES: Escapes = { ...POSIX_ESCAPES, letters: "abeEfnrtv\\", hex: "pair", unicode: "respelled" };
const WITH_QUOTES = `${ESCAPES.letters}'"?`;

const ECHO: Escapes = { ...ESCAPES, octal: "zero", c: "cut" };
const FORMAT: Escapes = { ...ESCAPES, letters: WITH_QUOTES, missingDigits: "complaint" };
const ARGUMENT: Escapes = { ...ESCAPES, octal: "either", c: "cut", missingDigits: "complaint" };
const ANSI_STRING: Escapes = {
  ...ESCAPES,
  letters: WITH_QUOTES,
  hex: "braces",
  // The string is decoded when it is parsed, perhaps before the script set the locale.
  unicode: "utf8",
  c: "control",
  // bash marks its own quoting with the bytes 1 and 127, and the mark shows after a backslash.
  unmodelled: /^(c\\?[^ -~]|[^\t\n -~\x80-\xff])/,
};

export const BASH: Printing = {
  echo: {
    option: /^-[neE]+$/,
    manyOptions: true,
    dashEndsOptions: false,
    conflict: "last",
    escapesByDefault: false,
    switchedBy: "xpg_echo",
    escapes: ECHO,
    cutKeepsSeparator: false,
  },
  printf: {
    assigns: true,
    attachesName: true,
    badOption: /^-(?!-help$)./s,
    dashedFormat: /^-$/,
    formatEscapes: FORMAT,
    argumentEscapes: ARGUMENT,
    directive: /^%[-+ #0']*(\*|\d*)(\.(\*|\d*))?[hjlLtz]*[diouxXeEfFgGaAcsbqQ(]$/,
    badDirective: /^(?!.*\.-$).*[^n]$/s,
    badDirectiveStatus: 1,
    counts: "bytes",
    emptyCharacter: "nul",
    numbers: {
      syntax: "c",
      invalid: "prefix",
      emptyIsInvalid: false,
      overflow: "warns",
      characterCode: "character",
      floatBits: LONG_DOUBLE,
      posixFloatBits: DOUBLE,
    },
  },
  quote: { style: "backslashes", special: /[ !"$&'()*,;<>?[\\\]^`{|}]|^#|(?<=^|[:=])~/g },
  ansiString: { escapes: ANSI_STRING, nul: "cut" },
  programs: GNU_PROGRAMS,
};

/** Apple's bash 3.2. It runs on Apple's C library, so what C leaves open is not modelled. */
export const MACOS_BASH: Printing = {
  echo: { ...BASH.echo, escapes: { ...ECHO, letters: POSIX_ESCAPES.letters, unicode: "none" } },
  printf: {
    ...BASH.printf,
    formatEscapes: { ...FORMAT, unicode: "none" },
    argumentEscapes: { ...ARGUMENT, unicode: "none" },
    directive: /^%([-+ #0]*(\*|\d*)(\.(\*|\d*))?[hjlLtz]*[diouxXeEfgG]|-?(\*|[1-9]\d*)?((\.(\*|\d+))?[sb]|[cq]))$/,
    badDirective: /^(?!.*\.-$).*[^ndiouxXeEfFgGaAcsbq]$/s,
    emptyCharacter: "nothing",
    unmodelled: /^%-?\d[\d.]*b ($|\\c)|^%-\d+c $|^%[^ ]*\.-/,
    numbers: {
      syntax: "c",
      invalid: "unmodelled",
      emptyIsInvalid: false,
      overflow: "unmodelled",
      characterCode: "ascii",
      floatBits: [53, 64],
      unmodelled: /^\s*[-+]?(inf|nan)/i,
    },
  },
  quote: { style: "backslashes", special: /[ !"$&'()*;<>?[\\\]^`{|}]/g, unmodelled: /[^\t\n\r -}]|[#,]/ },
  ansiString: {
    escapes: { ...ANSI_STRING, unicode: "none", unmodelled: /^(c(?![A-Za-z[\]])|[^\t\n -~])/ },
    nul: "cut",
  },
  programs: BSD_PROGRAMS,
};
