import type { Escapes, ProgramFacts } from "./facts";
import { LONG_DOUBLE, POSIX_ESCAPES } from "./posix";

const GNU_FORMAT: Escapes = {
  ...POSIX_ESCAPES,
  letters: 'abefnrtv\\"',
  hex: "pair",
  unicode: "utf8",
  c: "cut",
  strict: true,
  // Too few digits are an error, and which code points below A0 are allowed depends on the release.
  unmodelled: /^(%|x(?![\da-fA-F])|u(?![\da-fA-F]{4})|U(?![\da-fA-F]{8})|(u|U0000)00\d)/,
};

/** GNU coreutils. */
export const GNU_PROGRAMS: ProgramFacts = {
  echo: {
    option: /^-[neE]+$/,
    manyOptions: true,
    dashEndsOptions: false,
    conflict: "last",
    escapesByDefault: false,
    escapes: { ...POSIX_ESCAPES, letters: "abefnrtv\\", octal: "either", hex: "pair", c: "cut" },
    cutKeepsSeparator: false,
  },
  echoLongOptions: ["--help", "--version"],
  printf: {
    assigns: false,
    dashedFormat: /^-(?!-help$|-version$)/,
    formatEscapes: GNU_FORMAT,
    argumentEscapes: { ...GNU_FORMAT, octal: "either" },
    directive:
      /^%(b|-?(\*|[1-9]\d*)?(c|(\.(\*|\d*))?s)|[-+ 0]*(\*|\d*)(\.(\*|\d*))?l*[diu]|[-+ #0]*(\*|\d*)(\.(\*|\d*))?l*[oxXeEfFgG])$/,
    badDirective: /[^diouxXeEfFgGaAcsqI]$/,
    badDirectiveStatus: 1,
    counts: "bytes",
    emptyCharacter: "nul",
    warnsOfUnused: true,
    plainStarsOnly: true,
    numbers: {
      syntax: "c",
      invalid: "prefix",
      emptyIsInvalid: false,
      overflow: "fails",
      characterCode: "ascii",
      floatBits: LONG_DOUBLE,
      unmodelled: /^['"]($|..)/s,
    },
  },
};

/** What the programs of macOS are known to share with GNU's. */
export const BSD_PROGRAMS: ProgramFacts = {
  echo: GNU_PROGRAMS.echo,
  echoUnmodelled: /^(-n )?-(?!n( |$))|^-n -|\\c/,
  echoLongOptions: [],
  printf: {
    assigns: false,
    formatEscapes: { ...POSIX_ESCAPES, unmodelled: /^(?![abfnrtv\\]|[1-3][0-7]{2}|0(?!45))/ },
    argumentEscapes: {
      ...POSIX_ESCAPES,
      octal: "zero",
      strict: true,
      unmodelled: /^(?![abfnrtv\\]|0[1-3][0-7]{2}|033(?![0-7]))/,
    },
    directive: /^%(b|-?([1-9]\d*)?(\.\d+)?s|[-+0]?([1-9]\d*)?([di]|(\.\d+)?f)|[-0]?([1-9]\d*)?[ouxX])$/,
    badDirectiveStatus: 1,
    counts: "bytes",
    emptyCharacter: "nothing",
    warnsOfUnused: true,
    unmodelled: /^%[^ ]*[ouxX] -/,
    numbers: {
      syntax: "c",
      invalid: "unmodelled",
      emptyIsInvalid: false,
      overflow: "unmodelled",
      characterCode: "ascii",
      floatBits: LONG_DOUBLE,
      unmodelled: /^(?!-?\d+(\.\d+)?$)/,
    },
  },
};
