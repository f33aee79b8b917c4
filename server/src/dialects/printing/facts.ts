// A pattern named `unmodelled` marks corners where the shell does something of its own: they give a gap.

/** How backslash escapes are read in one place, such as printf's format. */
export interface Escapes {
  /** The characters that make an escape on their own, as `n` does. */
  readonly letters: string;
  /** `digits`: \NNN. `zero`: \0NNN. `either`: \0NNN, and \NNN that does not start with 0. */
  readonly octal: "digits" | "zero" | "either";
  /** Above \377 the value wraps, or the escape stops a digit short. */
  readonly octalOverflow: "wraps" | "stops";
  /** `braces`: \x{HH…} as well as \xHH. */
  readonly hex: "none" | "pair" | "braces";
  /** \uHHHH and \UHHHHHHHH. `respelled`: in the C locale it prints the escape again, in capitals. */
  readonly unicode: "none" | "utf8" | "respelled";
  /** What \x or \u is without a digit. */
  readonly missingDigits: "kept" | "complaint" | "nul";
  /** \c ends the output, or makes a control character of the next. */
  readonly c: "none" | "cut" | "control";
  /** What happens to a backslash that starts no escape. */
  readonly unknown: "kept" | "dropped";
  /** A malformed escape is an error that ends the command. */
  readonly strict?: boolean;
  /** Tested against what follows the backslash. */
  readonly unmodelled?: RegExp;
}

export interface EchoFacts {
  /** An argument that is taken for options. */
  readonly option: RegExp;
  /** Whether more than the first argument can be an option. */
  readonly manyOptions: boolean;
  /** A lone `-` ends the options, and is not printed. */
  readonly dashEndsOptions: boolean;
  /** Which of `-e` and `-E` wins. */
  readonly conflict: "last" | "-e";
  readonly escapesByDefault: boolean;
  /** The shell option that turns the default round. With `posix` as well, `xpg_echo` leaves echo no options. */
  readonly switchedBy?: "xpg_echo" | "bsd_echo";
  readonly escapes: Escapes;
  /** After \c, the space before the next argument is still written. */
  readonly cutKeepsSeparator: boolean;
}

export interface PrintFacts {
  /** The options without an argument that are modelled. */
  readonly flags: string;
  /** Options that are not modelled, but do no more than change the output. */
  readonly harmless: string;
  readonly escapes: Escapes;
}

/** How printf reads the argument of a numeric conversion. */
export interface NumberFacts {
  /** `c`: as strtol and strtod do, so that 010 is 8. `arithmetic`: as an expression, in which 010 is 10. */
  readonly syntax: "c" | "arithmetic";
  /** The value of `12ab`. */
  readonly invalid: "prefix" | "zero" | "unmodelled";
  /** An empty argument is 0 in any case; for an integer conversion it may be a fault too. */
  readonly emptyIsInvalid: boolean;
  /** Past 64 bits the value is clamped, with a message. */
  readonly overflow: "warns" | "fails" | "unmodelled";
  /** The value of `'é`. With `ascii`, only that of an ASCII character is modelled. */
  readonly characterCode: "character" | "byte" | "ascii";
  /** The significand of its floating-point type, in bits, on each common processor. */
  readonly floatBits: readonly number[];
  /** The same in POSIX mode, for a conversion without `L`. */
  readonly posixFloatBits?: readonly number[];
  /** It makes digits by its own inexact method, so that a result close to a tie is not modelled. */
  readonly roundsLoosely?: boolean;
  readonly unmodelled?: RegExp;
}

export interface PrintfFacts {
  /** `-v NAME`. */
  readonly assigns: boolean;
  /** `-vNAME`. */
  readonly attachesName?: boolean;
  /** A first argument that starts with a dash and is refused as an option. */
  readonly badOption?: RegExp;
  /** One that is taken for the format. Any other is not modelled. */
  readonly dashedFormat?: RegExp;
  readonly formatEscapes: Escapes;
  /** Those of `%b`. */
  readonly argumentEscapes: Escapes;
  /** The directives that are modelled, from `%` to the letter. */
  readonly directive: RegExp;
  /** Of the others, those that end printf with an error. */
  readonly badDirective?: RegExp;
  readonly badDirectiveStatus: number;
  /** What a `%` at the very end of the format is, if not a bad directive. */
  readonly finalPercentIsText?: boolean;
  /** What the width and precision of `%s` and `%b` count. */
  readonly counts: "bytes" | "characters";
  /** What `%c` makes of an empty argument. */
  readonly emptyCharacter: "nul" | "nothing";
  /** It warns of arguments that a format without conversions leaves unused. */
  readonly warnsOfUnused?: boolean;
  /** The argument of a `*` is read in a way of its own, so that only a plain decimal is modelled. */
  readonly plainStarsOnly?: boolean;
  /** An error can change or discard what came before it, so that one corner makes the whole output a gap. */
  readonly errorsSpoilOutput?: boolean;
  /** The directives that are modelled only while there are arguments for them. */
  readonly needsArguments?: RegExp;
  /** Tested against a directive with its `*` filled in, a space, and its argument. */
  readonly unmodelled?: RegExp;
  readonly numbers: NumberFacts;
}

/** How `%q` quotes. */
export interface QuoteFacts {
  /** The characters that need quoting. */
  readonly special: RegExp;
  /** `backslashes`: one before each. `quotes`: single quotes around the whole. */
  readonly style: "backslashes" | "quotes";
  readonly unmodelled?: RegExp;
}

export interface AnsiStringFacts {
  readonly escapes: Escapes;
  /** A NUL ends the string, is left out of it, or is part of it. */
  readonly nul: "cut" | "dropped" | "kept";
}

/** `/bin/echo` and `/usr/bin/printf`. */
export interface ProgramFacts {
  readonly echo: EchoFacts;
  /** What echo takes for an option when it is the only argument. */
  readonly echoLongOptions: readonly string[];
  /** Tested against echo's arguments, joined by spaces. Where there is one, all of them must be known. */
  readonly echoUnmodelled?: RegExp;
  readonly printf: PrintfFacts;
}

/** What a shell's printing commands do. A part that is absent is one that the shell lacks. */
export interface Printing {
  readonly echo: EchoFacts;
  readonly printf: PrintfFacts;
  readonly print?: PrintFacts;
  readonly quote?: QuoteFacts;
  readonly ansiString?: AnsiStringFacts;
  readonly programs: ProgramFacts;
}
