import type { Escapes, Printing } from "./facts";
import { DOUBLE, POSIX_ESCAPES } from "./posix";
import { GNU_PROGRAMS } from "./programs";

const FORMAT: Escapes = { ...POSIX_ESCAPES, letters: "abefnrtv\\", octalOverflow: "stops", hex: "pair", c: "cut" };
const ECHO: Escapes = { ...FORMAT, octal: "either" };

export const BUSYBOX: Printing = {
  echo: {
    option: /^-[neE]+$/,
    manyOptions: true,
    dashEndsOptions: false,
    conflict: "-e",
    escapesByDefault: false,
    escapes: ECHO,
    cutKeepsSeparator: false,
  },
  printf: {
    assigns: false,
    dashedFormat: /^-/,
    formatEscapes: FORMAT,
    argumentEscapes: ECHO,
    directive: /^%(?!.*\.[^*\d]|.*\*.*c)(b|[-+ #0]*(\*|\d*)(\.(\*|\d*))?[lLz]*[diouxXeEfgGcs])$/,
    badDirective: /[^diouxXeEfgGcs]$/,
    badDirectiveStatus: 1,
    plainStarsOnly: true,
    counts: "bytes",
    emptyCharacter: "nul",
    numbers: {
      syntax: "c",
      invalid: "zero",
      emptyIsInvalid: true,
      overflow: "unmodelled",
      characterCode: "byte",
      floatBits: DOUBLE,
      unmodelled: /^\s*(\+[^\d.]|-(\d{19}|0[xX][\da-fA-F]{16}))/,
    },
  },
  ansiString: {
    escapes: { ...POSIX_ESCAPES, letters: `abfnrtv\\'"`, hex: "pair", unmodelled: /^[4-7][0-7]{2}/ },
    nul: "dropped",
  },
  programs: GNU_PROGRAMS,
};
