import { matchesAt } from "../syntax/scanning";
import { type ArithmeticHost, flatten } from "./host";

const MAY_ASSIGN = /\+\+|--|<<=|>>=|(?<![=!<>])=(?!=)/;
const NAME = /(?<![\w#])([A-Za-z_]\w*)(\[?)/g;
const STEP_BEFORE = /(?<=(?:\+\+|--)[\s"']*)/y;
const ASSIGNMENT_AFTER = /[\s"']*(?:\+\+|--|(?:<<|>>|\*\*|&&|\|\||\^\^|[-+*/%&|^])?=(?!=))/y;
/** How many bytes of values are searched. */
const MAX_SEARCHED = 20_000;

/**
 * Writes as unknown each variable that an expression may assign, also through the values that it names.
 * It goes by the look of the text, which need not parse.
 */
export function forgetAssigned(expression: string, host: ArithmeticHost): void {
  const texts = [expression];
  const named = new Set<string>();
  const scalars = new Set<string>();
  const arrays = new Set<string>();
  let searched = 0;
  for (const text of texts) {
    const assigns = MAY_ASSIGN.test(text);
    // Shells differ on what `(a) = 1` and `a ? b : c = 1` assign.
    const anyName = assigns && /\?|\)\s*(?:\+\+|--|[^=!]{0,2}=(?!=))|(?:\+\+|--)\s*\(/.test(text);
    for (const { 1: name = "", 2: bracket, index } of text.matchAll(NAME)) {
      if (assigns && bracket) arrays.add(name);
      else if (
        anyName ||
        matchesAt(STEP_BEFORE, text, index) ||
        matchesAt(ASSIGNMENT_AFTER, text, index + name.length)
      ) {
        scalars.add(name);
      }
      if (named.has(name) || searched > MAX_SEARCHED) continue;
      named.add(name);
      const value = flatten(host.read(name, undefined));
      if ((searched += value.length + 1) <= MAX_SEARCHED) texts.push(value);
    }
  }
  for (const name of scalars) host.write(name, undefined, undefined);
  for (const name of arrays) host.write(name, "unknown", undefined);
}
