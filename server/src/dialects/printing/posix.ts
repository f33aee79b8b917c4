import type { Escapes } from "./facts";

/** The escapes that POSIX gives to printf's format, from which each shell departs. */
export const POSIX_ESCAPES: Escapes = {
  letters: "abfnrtv\\",
  octal: "digits",
  octalOverflow: "wraps",
  hex: "none",
  unicode: "none",
  missingDigits: "kept",
  c: "none",
  unknown: "kept",
};

export const DOUBLE: readonly number[] = [53];
/** C's `long double` is a double on 32-bit Arm and Apple's processors, wider on x86, and wider again on 64-bit Arm. */
export const LONG_DOUBLE: readonly number[] = [53, 64, 113];
