import { type ArithmeticHost, evaluateArithmetic, type Subscript } from "../../arithmetic/evaluate";
import { joinTexts, overChoices } from "../../bytes/join";
import { labelOf, type Span, textOf } from "../../bytes/source";
import { EMPTY, gap, knownLength, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { doubt, mayFail, notModelled } from "../machine/doubts";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { emit } from "../machine/recording";
import { NAMES_BASE } from "../state/effects";
import { optionOf } from "../state/state";
import { elementOf } from "./arrays";
import { assignElement, assignText, declareByArithmetic } from "./assign";
import { filled, numberText } from "./carry";
import { firstText, isAssociative, lookUp } from "./lookup";
import { variableNamed } from "./own-variables";
import { expandText } from "./stretches";

function hostOf(m: Machine, at: Span): ArithmeticHost {
  return {
    read(name: string, index: Subscript | undefined): Text {
      const variable = variableNamed(m, name);
      const { value } = variable;
      if (variable.lostAt) emit(m, { kind: "lost-variable", at, name, assigned: variable.lostAt });
      if (optionOf(m.state, "nounset") !== false) {
        if (value.kind === "unset" || index) doubt(m, at, `${name} may not be set`);
        else if (value.kind !== "scalar" || value.maybeUnset) mayFail(m, at);
      }
      if (!has(m, "subscripts") && (index || value.kind === "indexed")) return notModelled(m, at);
      const text = index ? elementOf(m, variable, index, at) : firstText(variable, name);
      charge(m, 32 + knownLength(text ?? EMPTY));
      return text === null ? EMPTY : filled(m, text ?? gap(`$${name}`));
    },
    write(name: string, index: Subscript | undefined, value: bigint | undefined): void {
      const text = value === undefined ? gap(`$${name}`, { integer: true }) : numberText(value, at);
      if (hasQuirk(m, "arithmetic-declares")) declareByArithmetic(m, name, NAMES_BASE.test(textOf(at)), true);
      if (index) assignElement(m, name, index, text, at);
      else assignText(m, name, text, at);
    },
    isAssociative: (name: string): boolean => isAssociative(lookUp(m, name)),
  };
}

/** Evaluates expanded text. `null`: it is an error or is not modelled, so that the result may not even be an integer. */
function attempt(m: Machine, expression: Text, at: Span): bigint | undefined | null {
  charge(m, knownLength(expression));
  const result = evaluateArithmetic(expression, hostOf(m, at), m.dialect.arithmetic);
  if (result.kind === "value") return result.value;
  if (result.kind === "doubt") {
    doubt(m, at, result.reason);
    return null;
  }
  if (result.mayFail) mayFail(m, at);
  return undefined;
}

export function calculate(m: Machine, expression: Text, at: Span): bigint | undefined {
  return attempt(m, expression, at) ?? undefined;
}

function expressionOf(m: Machine, word: Word): Text {
  // Only bash takes the quotes out of an expression.
  if (!isBash5(m) && word.text.includes('"') && word.parts.some((part) => part.kind === "double")) notModelled(m, word);
  // bash 3.2 may evaluate a subscript twice.
  if (
    hasQuirk(m, "old-faults") &&
    word.text.split("[").some((rest, index) => index > 0 && /^[^\]]*(\+\+|--|=)/.test(rest))
  )
    notModelled(m, word);
  return expandText(m, word, "other");
}

export function calculateWord(m: Machine, word: Word): bigint | undefined {
  return calculate(m, expressionOf(m, word), word);
}

export function expandArithmetic(m: Machine, word: Word, at: Span): Text {
  const expression = expressionOf(m, word);
  const compute = ([text = EMPTY]: readonly Text[]): Text => {
    const value = attempt(m, text, at);
    return value === null ? gap(labelOf(at)) : numberText(value, at);
  };
  // An expression that may assign is evaluated only once.
  return /=|\+\+|--/.test(word.text) ? compute([expression]) : overChoices([expression], compute, joinTexts);
}
