import { not, type Truth } from "../../bytes/field";
import { bytesOf, known, type Text } from "../../bytes/text";
import { matchRegex } from "../../matching/regex";
import type { Condition, Word } from "../../syntax/tree";
import { compareIntegers, compareTexts, INTEGER_OPERATORS, testUnary } from "../commands/test";
import { branch } from "../machine/jumps";
import { charge, has, hasQuirk, type Machine } from "../machine/machine";
import { MATCH_VARIABLES } from "../state/effects";
import { optionOf, UNSET } from "../state/state";
import { mayComplain } from "../state/streams";
import { forgetAllVariables, putVariable, variableOf } from "../state/variables";
import { calculate } from "../words/arithmetic";
import { forgetName, indexed } from "../words/lookup";
import { characterLocale, expandPattern, matchWord, patternPartsOf } from "../words/pattern";
import { expandText } from "../words/stretches";

function matchExpression(m: Machine, subject: Text, word: Word): Truth {
  const parts = patternPartsOf(expandPattern(m, word));
  const bytes = bytesOf(subject);
  const ignoreCase = optionOf(m.state, "nocasematch");
  charge(m, 200 + (bytes?.length ?? 0));
  // bash 3.2 puts a backslash before what is quoted, inside brackets too.
  const quotesInBrackets =
    hasQuirk(m, "old-faults") &&
    parts?.some(({ quoted }) => quoted) &&
    parts.some((part) => !part.quoted && part.bytes.includes("["));
  const modelled = has(m, "regex") && !quotesInBrackets && parts && bytes !== undefined && ignoreCase !== undefined;
  const groups = modelled
    ? matchRegex(bytes, parts, { locale: characterLocale(m), ignoreCase, gnu: has(m, "gnu") })
    : undefined;
  if (groups === undefined) {
    for (const name of MATCH_VARIABLES) if (m.dialect.language.presetVariables.test(name)) forgetName(m, name);
    mayComplain(m.state);
    return undefined;
  }
  // bash sets the global one, whatever hides it.
  if (variableOf(m.state, "BASH_REMATCH").local) forgetAllVariables(m.state);
  else putVariable(m.state, "BASH_REMATCH", { ...UNSET, value: indexed((groups ?? []).map((group) => known(group))) });
  return groups !== null;
}

function evaluateBinary(m: Machine, { operator, left, right }: Condition & { kind: "binary" }): Truth {
  const subject = expandText(m, left, "other");
  if (operator === "=~") return matchExpression(m, subject, right);
  if (operator === "=" || operator === "==") return matchWord(m, subject, right, "conditional");
  if (operator === "!=") return not(matchWord(m, subject, right, "conditional"));
  const other = expandText(m, right, "other");
  if (!INTEGER_OPERATORS.has(operator)) return compareTexts(m, operator, subject, other);
  return compareIntegers(operator, calculate(m, subject, left), calculate(m, other, right));
}

/** `decisive` ends the chain: true for `||`, false for `&&`. */
function evaluateChain(m: Machine, operands: readonly Condition[], decisive: boolean): Truth {
  let result: Truth = !decisive;
  for (const operand of operands) {
    let truth: Truth;
    const evaluate = (): void => void (truth = evaluateCondition(m, operand));
    if (result === undefined) branch(m, evaluate);
    else evaluate();
    if (truth === decisive) return decisive;
    if (truth === undefined) result = undefined;
  }
  return result;
}

/** The inside of `[[ ]]`. */
export function evaluateCondition(m: Machine, condition: Condition): Truth {
  switch (condition.kind) {
    case "unary":
      return testUnary(m, condition.operator, expandText(m, condition.operand, "other"), condition.operand);
    case "binary":
      return evaluateBinary(m, condition);
    case "not": {
      const truth = not(evaluateCondition(m, condition.operand));
      // To bash 3.2, `! !` is `!`.
      return condition.operand.kind === "not" && hasQuirk(m, "old-faults") ? undefined : truth;
    }
    case "and":
    case "or":
      return evaluateChain(m, condition.operands, condition.kind === "or");
  }
}
