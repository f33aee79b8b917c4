import type { ShellName } from "./names";

/** How a shell reads and evaluates `$((…))`. What a shell lacks, or does in a way not told here, is a doubt. */
export interface ArithmeticRules {
  /** Binary operators, from the loosest to the tightest. All but `**` group to the left. */
  readonly precedence: readonly (readonly string[])[];
  /** A variable's value is itself an expression, rather than just a number. */
  readonly recursive: boolean;
  /** In such a value, or in a subscript, the name of an unset variable is an error. */
  readonly rejectsUnsetInValue: boolean;
  /** It has `++` and `--`. */
  readonly increments: boolean;
  readonly comma: boolean;
  readonly arrays: boolean;
  /** The least subscript that is modelled; `undefined` where negative ones count from the end. */
  readonly leastSubscript: bigint | undefined;
  /** The highest base of `base#digits`, or 0. */
  readonly maxBase: number;
  /** The base of `010`. */
  readonly leadingZeroBase: 8 | 10;
  /** An expression of only blanks is 0. */
  readonly emptyIsZero: boolean;
  /** Results wrap round at 64 bits. */
  readonly wraps: boolean;
  /** It has floating point, so `inf` and `nan` are numbers. */
  readonly floats: boolean;
  /** An assignment goes through floating point, which keeps the sign of `-0` and shortens a long number. */
  readonly storesFloats: boolean;
  /** A variable that is assigned remembers the base of the number: `16#FF`. */
  readonly assignmentKeepsBase: boolean;
  /** The side that `&&`, `||` or `?:` skips is still evaluated, but for its assignments. */
  readonly skipsLoosely: boolean;
  /** Division by 0 is an error even on that side. */
  readonly failsWhenSkipping: boolean;
  /**
   * It is bash 5.2 in what C leaves open: operands are read left to right, `1--2` is `1 - -2`,
   * a shift's count is taken modulo 64, and a literal may overflow.
   */
  readonly corners: boolean;
}

const LOGIC = [["||"], ["&&"]];
const BITS = [["|"], ["^"], ["&"]];
const COMPARISONS = [
  ["==", "!="],
  ["<", "<=", ">", ">="],
];
const SHIFTS = ["<<", ">>"];
const SUMS_AND_PRODUCTS = [
  ["+", "-"],
  ["*", "/", "%"],
];
const C_PRECEDENCE = [...LOGIC, ...BITS, ...COMPARISONS, SHIFTS, ...SUMS_AND_PRODUCTS];

const BASH: ArithmeticRules = {
  precedence: [...C_PRECEDENCE, ["**"]],
  recursive: true,
  rejectsUnsetInValue: false,
  increments: true,
  comma: true,
  arrays: true,
  leastSubscript: undefined,
  maxBase: 64,
  leadingZeroBase: 8,
  emptyIsZero: true,
  wraps: true,
  floats: false,
  storesFloats: false,
  assignmentKeepsBase: false,
  skipsLoosely: false,
  failsWhenSkipping: false,
  corners: true,
};

const CAUTIOUS: ArithmeticRules = { ...BASH, leastSubscript: 0n, corners: false };

export const ARITHMETIC: Record<ShellName, ArithmeticRules> = {
  bash: BASH,
  "bash-posix": BASH,
  dash: {
    ...CAUTIOUS,
    precedence: C_PRECEDENCE,
    recursive: false,
    increments: false,
    comma: false,
    arrays: false,
    maxBase: 0,
    emptyIsZero: false,
  },
  busybox: { ...CAUTIOUS, arrays: false, skipsLoosely: true },
  zsh: {
    ...CAUTIOUS,
    precedence: [...LOGIC, ...COMPARISONS, ...SUMS_AND_PRODUCTS, ["**"], ...BITS, SHIFTS],
    leastSubscript: 1n,
    maxBase: 36,
    leadingZeroBase: 10,
    floats: true,
    assignmentKeepsBase: true,
  },
  ksh: { ...CAUTIOUS, leadingZeroBase: 10, rejectsUnsetInValue: true, wraps: false, storesFloats: true, floats: true },
  "macos-bash": { ...CAUTIOUS, failsWhenSkipping: true },
  "macos-sh": { ...CAUTIOUS, failsWhenSkipping: true },
};
