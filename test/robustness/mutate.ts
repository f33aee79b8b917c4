import fc from "fast-check";

const TOKENS = [
  ..."\"'`\\$(){}[]<>|&;#=*?!~%-\n\t \r\0\x1b\ufeff\u202e\udcff😀",
  ..."$( $(( ${ ${# $' $\" (( )) [[ ]] << <<- <<< <( >& ;; && || =( [@] :- // %b %q %*s \\c \\x \\u \\0".split(" "),
  ..."if then fi do done case in esac for while function echo printf -e -n eval read local exit"
    .split(" ")
    .map((word) => ` ${word} `),
  "\\\n",
  "<<END\n",
  "\nEND\n",
];
const SHELLS = [undefined, "bash", "sh", "zsh", "ksh", "macos-bash"];

export interface Mutant {
  readonly text: string;
  /** Where it was changed. */
  readonly cursors: readonly number[];
  readonly shell: string | undefined;
}

const place = fc.nat({ max: 1 << 24 });
const length = fc.integer({ min: 1, max: 40 });

/** Each takes the text before and after a place, as the slips of a person at a keyboard do. */
const SLIPS = fc.oneof(
  fc.constant((before: string) => before),
  length.map((size) => (before: string, after: string) => before + after.slice(size)),
  length.map((size) => (before: string, after: string) => before + after.slice(0, size) + after),
  fc.constant((before: string, after: string) => before + after.replace(/.*/, "")),
  {
    weight: 4,
    arbitrary: fc.constantFrom(...TOKENS).map((token) => (before: string, after: string) => before + token + after),
  },
);

/** The same seed gives the same mutants. */
export function mutantsOf(script: string, seed: number, count: number): Mutant[] {
  const slips = fc.array(fc.tuple(place, SLIPS), { minLength: 1, maxLength: 4 });
  const plans = fc.sample(fc.tuple(slips, fc.constantFrom(...SHELLS)), { seed, numRuns: count, unbiased: true });
  return plans.map(([steps, shell]) => {
    let text = script;
    const cursors = steps.map(([where, slip]) => {
      const at = where % (text.length + 1);
      text = slip(text.slice(0, at), text.slice(at));
      return at;
    });
    return { text, cursors: cursors.map((at) => Math.min(at, text.length)), shell };
  });
}
