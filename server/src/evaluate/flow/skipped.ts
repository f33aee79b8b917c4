import { encodeUtf8 } from "../../bytes/encoding";
import { bytesOf, gap, gapsOf, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import type { Command, Simple } from "../../syntax/tree";
import { forgetName, markAttribute, NAME } from "../assign";
import { optionsNamedIn } from "../builtins/set";
import { mayExit, runUnseen } from "../doubts";
import { charge, type Machine } from "../machine";
import { joinSettings } from "../state/join";
import { mergeSlots, slotValue, withSlot } from "../state/slots";
import { copyState, type Definition, optionOf, setOption, type State, UNKNOWN } from "../state/state";
import { forgetInputs, writeAnything, writeEverywhere } from "../state/streams";
import { forgetAllVariables, withValue } from "../state/variables";
import { definitionsOf, setDefinitions } from "./calls";
import { type Effects, effectsOf } from "./effects";
import type { Invocation } from "./invocation";

// A call that is not followed is replaced by what its text shows that it may change.

/** What a function and all that it calls may change, while the functions are `functions`. */
export interface Summary extends Pick<Effects, "anyVariable" | "evaluates" | "rewires" | "exits" | "definitions"> {
  readonly functions: State["functions"];
  readonly reached: Set<Definition>;
  readonly names: Set<string>;
  readonly arrays: Set<string>;
  readonly changedOptions: string[];
}

/** The variables that a body declares local before it does anything else with them. */
function localsOf(body: Command): Set<string> {
  const locals = new Set<string>();
  const assigned = effectsOf(body).assigned;
  for (const command of body.kind === "group" ? body.body : []) {
    const [first, ...words] = command.kind === "simple" ? command.words : [];
    if (first?.kind !== "word" || first.plain !== "local") continue;
    for (const word of words) {
      const name = word.kind === "word" ? word.text : word.name;
      if (assigned.get(name)?.at === word) locals.add(name);
    }
  }
  return locals;
}

const globalsByDefinition = new WeakMap<Definition, readonly string[]>();

function globalsOf(m: Machine, definition: Definition): readonly string[] {
  const assigned = effectsOf(definition.body).assigned;
  if (!m.dialect.language.builtins.has("local")) return [...assigned.keys()];
  let globals = globalsByDefinition.get(definition);
  if (!globals) {
    const locals = localsOf(definition.body);
    globalsByDefinition.set(definition, (globals = [...assigned.keys()].filter((name) => !locals.has(name))));
  }
  return globals;
}

export function summaryOf(m: Machine, root: Definition): Summary {
  const { functions } = m.state;
  const kept = m.summaries.get(root);
  if (kept?.functions === functions) return kept;
  const summary: Summary = {
    functions,
    reached: new Set([root]),
    names: new Set(),
    arrays: new Set(),
    changedOptions: [],
    definitions: [],
    anyVariable: false,
    evaluates: false,
    rewires: false,
    exits: false,
  };
  const { reached, names } = summary;
  const optionWords = new Set<string>();
  for (const definition of reached) {
    const effects = effectsOf(definition.body);
    globalsOf(m, definition).forEach((name) => {
      names.add(name);
      if (effects.arrays.has(name)) summary.arrays.add(name);
    });
    effects.options.forEach((word) => optionWords.add(word));
    summary.definitions.push(...effects.definitions);
    summary.anyVariable ||= effects.anyVariable;
    summary.evaluates ||= effects.evaluates;
    summary.rewires ||= effects.rewires;
    summary.exits ||= effects.exits;
    effects.commands.forEach((_, name) =>
      definitionsOf(m.state, name)?.forEach((callee) => callee && reached.add(callee)),
    );
  }
  summary.changedOptions.push(...new Set(optionsNamedIn(m, optionWords)));
  m.summaries.set(root, summary);
  return summary;
}

/** Keeps a state that is true at every call that was not followed: what differs between them is forgotten. */
export function noteEntry(m: Machine): void {
  const { state } = m;
  const { last, entry } = m.skippedFrom ?? { last: state, entry: state };
  // The functions are not joined: every definition stands for all such calls.
  entry.functions = state.functions;
  const widened = joinSettings(entry, state);
  mergeSlots(last.variables, state.variables, (before, now, slot) => {
    const name = state.names.names[slot] ?? "";
    const known = slotValue(widened.variables, slot);
    if (known?.value !== UNKNOWN.value && before?.value !== now?.value) {
      widened.variables = withSlot(widened.variables, slot, withValue(now ?? state.otherwise(name), UNKNOWN.value));
    }
    return before;
  });
  if (widened.otherwise !== state.otherwise) forgetAllVariables(widened);
  m.skippedFrom = { last: copyState(state), entry: widened };
}

/** The function may be called from here at any time, as by a trap. */
export function generalise(m: Machine, definition: Definition): void {
  if (m.supposing || m.generalising) return;
  m.skipped.add(definition);
  m.trapped = true;
}

/** A name made from the script's arguments, as in `"$@"` or `cmd_$1`, may be that of any function that it fits. */
export function generaliseDispatch(m: Machine, name: Text): void {
  const start = knownPrefix(name);
  const end = knownSuffix(name);
  const fromArguments = gapsOf(name).some((piece) => /^\$\{?[1-9@*]/.test(piece.name));
  if (m.supposing || m.generalising || (start === "" && end === "" && !fromArguments)) return;
  charge(m, m.recorder.definitions.size);
  for (const definition of m.recorder.definitions) {
    if (definition.name.startsWith(start) && definition.name.endsWith(end)) m.skipped.add(definition);
  }
  noteEntry(m);
}

/** Where nothing is known, a command may still call the function of its name, or any if the name is computed. */
export function generaliseObscured(m: Machine, { words: [word] }: Simple): void {
  if (m.supposing) return;
  const name = word?.kind === "word" ? word.plain : undefined;
  const callees = name === undefined ? [...m.recorder.definitions] : (definitionsOf(m.state, name) ?? []);
  charge(m, callees.length);
  for (const callee of callees) if (callee) m.skipped.add(callee);
  if (callees.length > 0 && !m.generalising) noteEntry(m);
}

export function skipCall(m: Machine, definition: Definition, { node, args }: Invocation, limit: string): void {
  const summary = summaryOf(m, definition);
  const { state } = m;
  charge(m, summary.names.size);
  if (!m.supposing) summary.reached.forEach((reached) => m.skipped.add(reached));
  if (summary.anyVariable) forgetAllVariables(state);
  summary.names.forEach((name) => forgetName(m, name));
  summary.arrays.forEach((name) => markAttribute(m, name, "m"));
  if (summary.evaluates) {
    for (const name of args.map(({ text }) => bytesOf(text) ?? "")) if (NAME.test(name)) forgetName(m, name);
    runUnseen(m, node);
  }
  for (const option of summary.changedOptions) setOption(state, option, undefined);
  for (const inner of summary.definitions) {
    const name = encodeUtf8(inner.name);
    const known = definitionsOf(state, name) ?? [undefined];
    if (!known.includes(inner)) setDefinitions(state, name, [...known, inner]);
  }
  if (!m.supposing && !m.generalising) noteEntry(m);
  const output = gap(`${definition.name}: ${limit}`);
  if (summary.rewires) writeEverywhere(state, output, true);
  else writeAnything(state, output);
  forgetInputs(state);
  if (summary.exits || optionOf(state, "nounset") !== false) mayExit(m, summary.exits ? "unknown" : "failure", node);
  state.status = "unknown";
}
