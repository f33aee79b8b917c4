import { type Random, words } from "./differential";

const ATOMS = words("a a a b b c . . [ab] [^a] [a-c] [[:alpha:]] [[:space:]] [0-9] x A");
const ODD_ATOMS = [
  ...words(
    "é [é] [^é] \\. \\w \\W \\s \\b \\d \\n \\t ^ $ ^ $ []a] [a-] [\\] [\\n] [[:upper:]] [^[:lower:]] [Z-a] - ] } { * + ? ( ) | \\\\ \\1 / \\/ [/]",
  ),
  " ",
];
const CHARACTERS = [...words("a a a a a b b b b c c x A 1 . é"), " "];
const ODD_CHARACTERS = words("\n \t - ] \\ d n * + ? ^ $ { } ( ) | / _ 日 É");

export function randomSubject(random: Random): string {
  return random.some(7, () => random.pick(random.below(10) > 0 ? CHARACTERS : ODD_CHARACTERS)).join("");
}

/** A POSIX regular expression, now and then an invalid one. */
export function randomExpression(random: Random, basic: boolean, depth = 0): string {
  const operator = (text: string) => (basic ? text.replace(/[(){}|+?]/g, "\\$&") : text);
  const piece = () => {
    const atom =
      depth < 2 && random.below(3) === 0
        ? operator("(") + randomExpression(random, basic, depth + 1) + operator(")")
        : random.pick(random.below(6) > 0 ? ATOMS : ODD_ATOMS);
    return atom + (random.below(5) < 2 ? operator(random.pick(words("* * * + + ? ? {2} {1,2} {0,2} {1,3} {2,}"))) : "");
  };
  const branch = () => (random.below(30) > 0 ? piece() + random.some(depth > 0 ? 1 : 2, piece).join("") : "");
  return random.below(4) > 0 ? branch() : [branch(), branch(), ...random.some(1, branch)].join(operator("|"));
}
