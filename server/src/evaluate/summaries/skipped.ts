import { type Bytes, encodeUtf8 } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import { labelOf, type Span } from "../../bytes/source";
import { bytesOf, gap, known } from "../../bytes/text";
import type { Simple } from "../../syntax/tree";
import { exit, gapAt, mayExit, runUnseen } from "../machine/doubts";
import { branch } from "../machine/jumps";
import { charge, hasQuirk, type Machine } from "../machine/machine";
import { definitionsOf, setDefinitions } from "../state/functions";
import { type Invocation, invocationFrom } from "../state/invocation";
import type { Summary } from "../state/learned";
import { type Definition, optionOf, setOption } from "../state/state";
import { forgetInputs, setDescriptor, UNKNOWN_DESCRIPTOR, writeAnything, writeEverywhere } from "../state/streams";
import { forgetAllVariables, forgetHiddenAttributes, isTemporary, loosen, NAME, variableOf } from "../state/variables";
import { declareByArithmetic } from "../words/assign";
import { forgetMentioned, forgetName, likelyValues, markAttribute } from "../words/lookup";
import { generalise, wordsIn } from "./entries";
import { skipFiles } from "./file-calls";
import { effectsOf } from "./scan";
import { summaryOf } from "./summary";

// A call that is not followed is replaced by what its text shows that it may change.

interface Reach {
  readonly summaries: Set<Summary>;
  /** The known values that go into an `eval`. */
  readonly code: Set<Bytes>;
  unseen: boolean;
}

function changesShell(m: Machine, name: string): boolean {
  const builtin = m.runner.builtins.get(name);
  return (builtin?.effects ?? builtin?.changes) !== undefined;
}

/** The function's summary, and those of the functions that it calls through variables. */
function reachOf(m: Machine, root: Definition): Reach {
  const reach: Reach = { summaries: new Set([summaryOf(m, root)]), code: new Set(), unseen: false };
  const call = (name: string): void =>
    definitionsOf(m.state, name)?.forEach((callee) => callee && reach.summaries.add(summaryOf(m, callee)));
  const run = (value: Bytes | undefined): void => {
    const name = value && /\S+/.exec(value)?.[0];
    reach.unseen ||= value === undefined || changesShell(m, name ?? "");
    if (name) call(name);
  };
  const evaluate = (value: Bytes | undefined): void => {
    if (!value || reach.code.has(value)) return;
    charge(m, value.length >> 4);
    reach.code.add(value);
    wordsIn(known(value)).forEach(call);
  };
  reach.summaries.forEach(({ runners, evaluated, names, evaluates }) => {
    reach.unseen ||= evaluates;
    runners.forEach((runner) => {
      reach.unseen ||= names.has(runner);
      likelyValues(m, runner).forEach(run);
    });
    evaluated.forEach((name) => likelyValues(m, name).forEach(evaluate));
  });
  return reach;
}

/** Joins the shell as it is with the shell after a builtin, whose computed arguments are gaps. */
function perhapsRun(m: Machine, node: Simple): void {
  const fields = node.words.map((word): Field => {
    const plain = word.kind === "word" ? word.plain : undefined;
    return { word, text: plain === undefined ? gap(labelOf(word)) : known(plain), spread: plain === undefined };
  });
  const call = invocationFrom(node, fields);
  if (!call) return;
  const { arguments: given } = m.state;
  branch(m, () => void m.runner.call(m, call));
  m.state.arguments = given;
}

function forgetVariables(m: Machine, { anyVariable, names, outer, attributes, declared, calculated }: Summary): void {
  charge(m, names.size);
  if (anyVariable) forgetAllVariables(m.state);
  names.forEach((name) => forgetName(m, name));
  if (hasQuirk(m, "arithmetic-declares"))
    calculated.forEach((hasBase, name) => declareByArithmetic(m, name, hasBase, false));
  outer.forEach((_, name) => loosen(m.state, name));
  for (const name of declared) {
    const variable = variableOf(m.state, name);
    if (isTemporary(variable)) loosen(m.state, name);
    else if (hasQuirk(m, "declarations-set") && variable.value.kind === "unset") forgetName(m, name);
  }
  attributes.forEach((letters, name) => {
    if (outer.has(name) || isTemporary(variableOf(m.state, name))) forgetHiddenAttributes(m.state, name);
    for (const letter of letters) {
      if (letter === "a") markAttribute(m, name, "m");
      else if (letter === "+" || !variableOf(m.state, name).attributes.includes(letter))
        for (const mark of letter === "n" ? "?n" : "?") markAttribute(m, name, mark);
    }
  });
  if (names.has("POSIXLY_CORRECT") && m.dialect.language.setOptions.has("posix"))
    setOption(m.state, "posix", undefined);
}

function apply(m: Machine, summary: Summary): void {
  summary.settings.forEach((command) => perhapsRun(m, command));
  forgetVariables(m, summary);
  const { state } = m;
  if (summary.moves) state.directory = undefined;
  summary.descriptors.forEach((number) => setDescriptor(state, number, UNKNOWN_DESCRIPTOR));
  for (const inner of summary.definitions) {
    const name = encodeUtf8(inner.name);
    const others = definitionsOf(state, name) ?? [undefined];
    if (!others.includes(inner)) setDefinitions(state, name, [...others, inner]);
  }
}

function applyReach(m: Machine, root: Definition, { summaries, code }: Reach, at: Span, args: readonly Field[]): void {
  const all = [...summaries];
  const changes = (name: string): boolean => all.some(({ names }) => names.has(name));
  skipFiles(
    m,
    root,
    { node: at, args },
    changes,
    all.some(({ moves }) => moves),
  );
  for (const summary of summaries) apply(m, summary);
  for (const name of all.flatMap(({ prefixes }) => [...prefixes])) {
    if (!all.some(({ declared }) => declared.has(name))) continue;
    forgetName(m, name);
    loosen(m.state, name);
    m.learned.outlasting.add(name);
  }
  for (const text of code) forgetMentioned(m, text);
}

/** The status with which a helper such as `die` ends the shell, if it does so on every path. */
function endingOf(m: Machine, { body }: Definition, depth = 0): Status | undefined {
  const last = body.kind === "group" ? body.body.at(-1) : undefined;
  const { commands, evaluates, runners } = effectsOf(m, body);
  if (last?.kind !== "simple" || last.redirects.length > 0 || depth > 2) return undefined;
  if (commands.has("return") || evaluates || runners.size > 0) return undefined;
  const [name = "", status, ...others] = last.words.map((word) => (word.kind === "word" ? (word.plain ?? "") : ""));
  const [callee, ...rivals] = definitionsOf(m.state, name) ?? [];
  if (callee ?? rivals.length > 0) return callee && rivals.length === 0 ? endingOf(m, callee, depth + 1) : undefined;
  if (name !== "exit" || others.length > 0) return undefined;
  return /^[1-9]\d?$/.test(status ?? "") ? Number(status) : "unknown";
}

/** Forgets what a call of the function may change in the shell. */
export function forgetEffects(m: Machine, definition: Definition): void {
  applyReach(m, definition, reachOf(m, definition), m.control.command ?? definition, []);
}

export function skipCall(m: Machine, definition: Definition, { node, args }: Invocation, limit: string): void {
  const reach = reachOf(m, definition);
  const all = [...reach.summaries];
  generalise(m, [definition]);
  const output = gapAt(node, `${definition.name}: ${limit}`);
  if (all.some(({ rewires }) => rewires)) writeEverywhere(m.state, output, true);
  else writeAnything(m.state, output);
  applyReach(m, definition, reach, node, args);
  if (all.some(({ evaluates }) => evaluates))
    for (const name of args.map(({ text }) => bytesOf(text) ?? "")) if (NAME.test(name)) forgetName(m, name);
  if (reach.unseen) runUnseen(m, node);
  forgetInputs(m.state);
  const exits = all.some((summary) => summary.exits);
  const ending = exits ? endingOf(m, definition) : undefined;
  if (ending !== undefined) exit(m, ending, node);
  else if (exits || optionOf(m.state, "nounset") !== false) mayExit(m, exits ? "unknown" : "failure", node);
  m.state.status = "unknown";
}
