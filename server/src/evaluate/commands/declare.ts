import type { Status } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import { bytesOf, EMPTY, isEmpty, knownPrefix, type Text } from "../../bytes/text";
import type { Word } from "../../syntax/tree";
import { doubt, notModelled, runOpaque } from "../machine/doubts";
import { has, hasQuirk, isBash, isBash5, type Machine, reachOf } from "../machine/machine";
import { bytesOfField, type Invocation } from "../state/invocation";
import { joinAttributes } from "../state/join";
import { optionOf, type Scope, UNKNOWN, UNSET, type Value, type Variable } from "../state/state";
import { complain } from "../state/streams";
import {
  bind,
  forgetThroughout,
  isTemporary,
  mayOutlast,
  putVariable,
  variableOf,
  withValue,
} from "../state/variables";
import { elementsOf } from "../words/arrays";
import { assignText } from "../words/assign";
import { assign } from "../words/assignment";
import { forgetName, isSpecial, lookUp, loseTrack, markAttribute, scalar, targetOf } from "../words/lookup";
import { forgetTarget } from "../words/target";
import {
  flagsOf,
  IMPLIED,
  isPortable,
  modelledFlags,
  type Operand,
  operandOf,
  withSpelledArray,
} from "./declare-arguments";
import { areNoFunctions, printDeclarations, printFunctionNames, printLocals } from "./describe";

// `declare`, `typeset`, `local`, `export` and `readonly`.

const ELEMENT = /^\w+(?=\[)/;

function freshValue(m: Machine, name: string, outer: Variable): Value {
  // An assignment before the function's name is inherited.
  if (outer.local?.scope.temporary) return isBash5(m) && !outer.local.perhaps ? outer.value : UNKNOWN.value;
  // So is a local that has taken the place of one.
  if (isTemporary(outer) || m.learned.outlasting.has(name)) return UNKNOWN.value;
  const values = { unset: UNSET.value, empty: scalar(EMPTY), inherited: outer.value, unknown: UNKNOWN.value };
  return values[m.dialect.language.freshLocal];
}

function makeLocal(m: Machine, call: Invocation, scope: Scope, { name, prepared, text }: Operand): void {
  const outer = variableOf(m.state, name);
  if (outer.attributes.includes("r") && (!outer.local || !isBash5(m)))
    return void doubt(m, call.node, `${name} is read-only`);
  if (outer.local?.scope !== scope)
    return bind(m.state, scope, name, freshValue(m, name, outer), outer.attributes.includes("x") ? "x" : "");
  if (outer.local.perhaps) return bind(m.state, scope, name, UNKNOWN.value, "");
  // zsh prints a variable that is declared again.
  if (!prepared && !text && m.dialect.language.freshLocal === "empty") notModelled(m, call.node);
}

function changeAttributes(m: Machine, name: string, on: string, off: string): void {
  const variable = variableOf(m.state, name);
  const opposed = (on.includes("l") ? "u" : "") + (on.includes("u") ? "l" : "");
  const attributes = [...new Set(variable.attributes + on)]
    .filter((letter) => !(off + opposed).includes(letter))
    .join("");
  const becomesArray = on.includes("a") && variable.value.kind === "scalar";
  const items = becomesArray ? elementsOf(variable.value) : undefined;
  const value: Value = items ? { kind: "indexed", items } : becomesArray ? UNKNOWN.value : variable.value;
  if (attributes !== variable.attributes) putVariable(m.state, name, { ...variable, attributes, value });
}

/** Changing an array's kind is an error, and so is taking a flag off a read-only variable. */
function conflicts({ value, attributes }: Variable, on: string, off: string): boolean {
  if (/[aAr]/.test(off) || /l.*u|u.*l|a.*A|A.*a/.test(on) || (attributes.includes("r") && /[^rx]/.test(on + off)))
    return true;
  if (on.includes("g") && attributes.includes("A") && /[ilu]/.test(on)) return true;
  if ([...off].some((letter) => on.includes(letter))) return true;
  if (on.includes("a")) return attributes.includes("A");
  return on.includes("A") && (/[am]/.test(attributes) || value.kind === "scalar");
}

function declareReference(m: Machine, call: Invocation, { name, prepared, text, append }: Operand): void {
  const variable = variableOf(m.state, name);
  const { value } = variable;
  const given = prepared?.kind === "text" && !prepared.node.index && !prepared.node.append ? prepared.text : text;
  // With no target, the value that it has is one.
  const target = prepared || text ? !append && given : value.kind === "scalar" && !value.maybeUnset && value.text;
  const bytes = target ? bytesOf(target) : undefined;
  if (!prepared && !text && value.kind === "unset" && /^n?$/.test(variable.attributes))
    return putVariable(m.state, name, { ...variable, attributes: "n" });
  const names = bytes === undefined || (/^[A-Za-z_]\w*(\[[\w +-]+\])?$/.test(bytes) && bytes.split("[")[0] !== name);
  const valid = target && names && !/[^xn]/.test(variable.attributes);
  if (!valid) return loseTrack(m, call.node, name, true);
  putVariable(m.state, name, { ...variable, value: scalar(target), attributes: "n" });
}

/** `declare -g v=1` where a local hides `v`. */
function declareGlobal(m: Machine, call: Invocation, { name, prepared }: Operand, letters: string): void {
  const withGlobal = (variable: Variable, text: Text): Variable | undefined => {
    const { local, value, attributes } = variable;
    if (/[^x]/.test(attributes) || local?.perhaps || local?.scope.temporary) return undefined;
    if (!local)
      return value.kind === "unset" || value.kind === "scalar" ? withValue(variable, scalar(text)) : undefined;
    const shadowed = withGlobal(local.shadowed, text);
    return shadowed && { ...variable, local: { ...local, shadowed } };
  };
  const plain = letters === "g" && prepared?.kind === "text" && !prepared.node.index && !prepared.node.append;
  const changed =
    plain && optionOf(m.state, "allexport") === false && withGlobal(variableOf(m.state, name), prepared.text);
  if (changed) putVariable(m.state, name, changed);
  else if (plain) forgetThroughout(m.state, name);
  else loseTrack(m, call.node, name);
}

function mayBeEmpty(m: Machine, { parts }: Word): boolean {
  return parts.every((part) => {
    const { value } = part.kind === "parameter" && !part.operation && !part.index ? lookUp(m, part.name) : UNKNOWN;
    return (
      part.kind !== "literal" &&
      part.kind !== "arithmetic" &&
      (value.kind !== "scalar" || isEmpty(value.text) !== false)
    );
  });
}

function declareOne(
  m: Machine,
  call: Invocation,
  operand: Operand,
  on: string,
  off: string,
  scope: Scope | undefined,
): void {
  const { prepared, text, append } = operand;
  if (isSpecial(m, operand.name) && operand.name !== "_") notModelled(m, call.node);
  // What an assignment before the function's name has bound may become the array, or pass the attribute outwards.
  const reshapes = /[aAilru]/.test(on) || prepared?.kind === "array" || prepared?.node.index !== undefined;
  const own = variableOf(m.state, operand.name);
  if (reshapes && own.local?.scope.temporary) return loseTrack(m, call.node, operand.name);
  // With a subscript, bash takes a reference for a plain variable.
  const index = prepared?.node.index;
  if (index && own.attributes.includes("n")) return loseTrack(m, call.node, operand.name, true);
  if (scope) makeLocal(m, call, scope, operand);
  // zsh prints a variable that is declared again.
  else if (m.dialect.language.freshLocal === "empty" && !prepared && !text && on === "" && own.value.kind !== "unset")
    notModelled(m, call.node);
  if (on.includes("n"))
    return on === "n" || on === "gn" ? declareReference(m, call, operand) : loseTrack(m, call.node, operand.name, true);
  const name = off.includes("n") ? operand.name : targetOf(m, operand.name);
  if (name === undefined)
    return variableOf(m.state, operand.name).value.kind === "unset"
      ? loseTrack(m, call.node, operand.name, true)
      : forgetName(m, operand.name);
  const variable = variableOf(m.state, name);
  const given = prepared?.kind === "text" && !prepared.node.index ? prepared.text : text;
  // `-g` reaches past a local, and an array's value in quotes is parsed again.
  const reparsed =
    /[aA]/.test(on + variable.attributes) &&
    given !== undefined &&
    given.length > 0 &&
    /^(\(|$)/.test(knownPrefix(given));
  if (on.includes("g") && variable.local) return declareGlobal(m, call, operand, on + off);
  const exportsAgain = off.includes("x") && optionOf(m.state, "allexport") !== false;
  // bash makes the array read-only before it assigns the element, `export` takes none, and a subscript must not be empty.
  const locksOut = index !== undefined && (on.includes("r") || IMPLIED.has(call.name) || mayBeEmpty(m, index));
  // zsh refuses to make a scalar of an array.
  const flattens = given !== undefined && !has(m, "subscripts") && /[aA]/.test(variable.attributes);
  const growsString = prepared?.kind === "array" && prepared.node.append && variable.value.kind === "scalar";
  if (growsString && hasQuirk(m, "old-faults")) return loseTrack(m, call.node, name);
  if (conflicts(variable, on, off) || reparsed || exportsAgain || locksOut || flattens)
    return loseTrack(m, call.node, name);
  // `export` or `readonly` may make an assignment before a function's name outlast the call.
  if (variable.local?.scope.temporary || (/[xr]/.test(on) && isTemporary(variable))) mayOutlast(m.state, name);
  if (hasQuirk(m, "declarations-set") && !prepared && !text && variable.value.kind === "unset")
    assignText(m, name, EMPTY, call.node);
  // bash 3.2 gives a declared variable an empty value.
  if (hasQuirk(m, "old-faults") && !prepared && !text && variable.value.kind === "unset" && !/[aA]/.test(on))
    forgetName(m, name);
  changeAttributes(m, name, on.replace(/[gr]/g, ""), off);
  if (prepared) assign(m, prepared);
  else if (text) assignText(m, name, text, call.node, append);
  // In a general run, a caller's local may hide it.
  const perhapsHidden = on.includes("g") && m.control.generalising !== undefined;
  if (perhapsHidden) forgetName(m, name);
  if (on.includes("r")) changeAttributes(m, name, "r", "");
  if (perhapsHidden) {
    const changed = variableOf(m.state, name);
    putVariable(m.state, name, { ...changed, attributes: joinAttributes(variable.attributes, changed.attributes) });
  }
}

/** `local -`. */
function keepOptions(m: Machine, call: Invocation, scope: Scope): void {
  if (!isBash5(m)) notModelled(m, call.node);
  const certain = isBash5(m) && reachOf(m) === "certain" && !m.control.subshell && !scope.options;
  // After a second one, either may count.
  if (scope.options) notModelled(m, call.node);
  scope.options = { saved: scope.options?.saved ?? m.state.options, certain };
}

export function declare(m: Machine, call: Invocation): Status {
  const flags = flagsOf(call.args);
  const { operands } = flags;
  if (flags.on === "p" && flags.off === "" && /^(declare|typeset)$/.test(call.name))
    return printDeclarations(m, call, operands);
  if (flags.on === "F" && flags.off === "" && /^(declare|typeset)$/.test(call.name))
    return printFunctionNames(m, call, operands);
  if (call.name === "local" && flags.off === "" && (flags.on === "p" || (flags.on === "" && operands.length === 0)))
    return printLocals(m, call, operands);
  if (flags.on === "f" && flags.off === "" && /^(declare|typeset)$/.test(call.name) && areNoFunctions(m, operands))
    return 1;
  m.learned.marksFunctions ||= /[fF]/.test(flags.on);
  if (operands.length === 0 || (/[pfF]/.test(flags.on) && isBash(m) && !IMPLIED.has(call.name)) || flags.on === "f")
    return runOpaque(m, call.node, false);
  const implied = IMPLIED.get(call.name);
  const local =
    (implied === undefined || (implied === "r" && hasQuirk(m, "declarations-set"))) && !flags.on.includes("g");
  const scope = local ? m.control.frame?.scope : undefined;
  const allowed = modelledFlags(m, call.name);
  // Where `local` is missing, `typeset` scopes in another way.
  const modelled =
    [...(flags.on + flags.off)].every((letter) => allowed.includes(letter)) &&
    (implied === undefined ? m.dialect.language.builtins.has("local") : flags.off === "");
  const misplaced = call.name === "local" && !m.control.frame?.scope;
  // An array is assigned before `local` finds that it is in no function.
  if (misplaced && isBash5(m)) {
    for (const { kind, node } of call.declared.values()) {
      if (kind !== "array") continue;
      forgetName(m, node.name);
      for (const letter of /[^a]/.test(flags.on) ? "m?" : "m") markAttribute(m, node.name, letter);
    }
    complain(m.state);
    return 1;
  }
  const unexports = implied === "x" && flags.on.includes("n");
  const on = unexports ? "" : flags.on + (implied ?? "");
  const doubts = m.control.events.length;
  let certain = true;
  for (const field of operands) {
    const plain = operandOf(m, call, field);
    const operand = plain && /[aA]/.test(flags.on) && !implied ? withSpelledArray(m, plain) : plain;
    if (call.name === "local" && scope && bytesOfField(field) === "-") keepOptions(m, call, scope);
    else if (!operand) {
      const array = (ELEMENT.exec(knownPrefix(field.text)) ?? ELEMENT.exec(textOf(field.word)))?.[0];
      if (array !== undefined) loseTrack(m, call.node, array, variableOf(m.state, array).attributes.includes("n"));
      else if (bytesOf(field.text) !== undefined) notModelled(m, call.node);
      if (array === undefined) forgetTarget(m, field.text);
      certain = false;
    } else if (
      modelled &&
      !misplaced &&
      isPortable(m, operand, field) &&
      (implied !== "r" || flags.on === "" || operand.prepared?.kind === "array")
    )
      declareOne(m, call, operand, on, unexports ? "x" : flags.off, scope);
    else {
      if (scope && m.dialect.language.builtins.has("local")) bind(m.state, scope, operand.name, UNKNOWN.value, "");
      loseTrack(m, call.node, operand.name, /[nT]/.test(flags.on) && !implied);
    }
  }
  return certain && !m.control.events.slice(doubts).some(({ kind }) => kind === "doubt") ? 0 : "unknown";
}
