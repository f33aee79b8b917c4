import type { Escapes, Printing } from "./facts";
import { DOUBLE, POSIX_ESCAPES } from "./posix";
import { GNU_PROGRAMS } from "./programs";

const FORMAT: Escapes = { ...POSIX_ESCAPES, letters: "abefnrtv\\" };
const ECHO: Escapes = { ...FORMAT, octal: "either", c: "cut" };

export const DASH: Printing = {
  echo: {
    option: /^-n$/,
    manyOptions: false,
    dashEndsOptions: false,
    conflict: "last",
    escapesByDefault: true,
    escapes: ECHO,
    cutKeepsSeparator: false,
  },
  printf: {
    assigns: false,
    badOption: /^-./s,
    dashedFormat: /^-$/,
    formatEscapes: FORMAT,
    argumentEscapes: ECHO,
    directive: /^%[-+ #0]*(\*|\d*)(\.(\*|\d*))?[diouxXeEfFgGaAcsb]$/,
    badDirective: /[^*]$/,
    badDirectiveStatus: 2,
    counts: "bytes",
    emptyCharacter: "nul",
    numbers: {
      syntax: "c",
      invalid: "prefix",
      emptyIsInvalid: false,
      overflow: "fails",
      characterCode: "byte",
      floatBits: DOUBLE,
    },
  },
  programs: GNU_PROGRAMS,
};
