import { encodeUtf8 } from "../../bytes/encoding";
import { notModelled } from "../machine/doubts";
import type { Field } from "../../bytes/field";
import { MAX_DEPTH, MAX_UNCERTAIN_CALL_STEPS, MAX_WORDS } from "../state/limits";
import { type Frame, has, hasQuirk, type Machine, type Spending } from "../machine/machine";
import { recordSample } from "../machine/recorder";
import { joinAll } from "../state/join";
import { slotOf, slotValue, withSlot } from "../state/slots";
import {
  type Arguments,
  type Definition,
  optionOf,
  type Scope,
  setOption,
  type State,
  UNKNOWN_ARGUMENTS,
} from "../state/state";
import { descriptorOf } from "../state/streams";
import { leaveScope } from "../state/variables";
import { noteHandler } from "../summaries/entries";
import { execute } from "./execute";
import type { Invocation } from "../machine/invocation";
import { guarded, takeJumps } from "../machine/jumps";
import { skipCall } from "../summaries/skipped";
import { observe, sampleOf } from "../machine/subshell";

/** What a name may stand for; `undefined` among them is "no function". */
export function definitionsOf(state: State, name: string): readonly (Definition | undefined)[] | undefined {
  const slot = state.names.slots.get(name);
  return slot === undefined ? undefined : slotValue(state.functions, slot);
}

export function setDefinitions(
  state: State,
  name: string,
  definitions: readonly (Definition | undefined)[] | undefined,
): void {
  state.functions = withSlot(state.functions, slotOf(state.names, name), definitions);
}

export function defineFunction(m: Machine, definition: Definition): void {
  setDefinitions(m.state, encodeUtf8(definition.name), [definition]);
  m.recorder.definitions.add(definition);
  noteHandler(m, encodeUtf8(definition.name));
  m.marksFunctions ||= optionOf(m.state, "allexport") !== false;
  m.state.status = has(m, "corners") || m.state.status === 0 ? 0 : "unknown";
}

export function argumentsOf(fields: readonly Field[]): Arguments {
  const spread = fields.findIndex((field, index) => field.spread === true || index === MAX_WORDS);
  return { items: (spread < 0 ? fields : fields.slice(0, spread)).map(({ text }) => text), more: spread >= 0 };
}

/** Runs `body` as something that `return` leaves, and undoes `undo` on every way out. */
export function inFrame(m: Machine, frame: Frame, body: () => void, undo: (state: State) => void): void {
  const { frame: outer } = m;
  const first = m.jumps.length;
  m.frame = frame;
  guarded(m, body, undo);
  m.frame = outer;
  m.state = joinAll(takeJumps(m, first, "return", frame), m.state);
}

function restoreOptions(m: Machine, state: State, { saved, certain }: NonNullable<Scope["options"]>): void {
  for (const name of m.dialect.language.setOptions) {
    const before = saved.has(name) && saved.get(name);
    if (optionOf(state, name) !== before) setOption(state, name, certain && name !== "posix" ? before : undefined);
  }
}

export function runBody(m: Machine, definition: Definition, args: Arguments): void {
  const { loop } = m;
  const outer = m.state.arguments;
  const scope: Scope = { names: new Set() };
  // zsh applies a function's own redirections as if they stood at the call.
  const asAtCall = definition.body.kind === "redirected" && hasQuirk(m, "multios");
  if (asAtCall) notModelled(m, definition);
  m.state.arguments = asAtCall ? UNKNOWN_ARGUMENTS : args;
  m.loop = undefined;
  inFrame(
    m,
    { scope, function: definition.name },
    () => execute(m, definition.body),
    (state) => {
      leaveScope(state, scope);
      if (scope.options) restoreOptions(m, state, scope.options);
      state.arguments = outer;
    },
  );
  m.loop = loop;
}

/** Why a call is not followed, if it is not. */
function limitOn(m: Machine, spending: Spending | undefined): string | undefined {
  if (m.depth > MAX_DEPTH) return "past the limit on call depth";
  if (!spending) return undefined;
  const spent = spending.steps + m.steps - (spending.runningSince ?? m.steps);
  const uncertain =
    m.uncertainty > 0 || m.supposing || (spending.forks > MAX_UNCERTAIN_CALL_STEPS && m.call !== undefined);
  return m.steps > m.deadline || (uncertain && spent > MAX_UNCERTAIN_CALL_STEPS)
    ? "past the limit on steps"
    : undefined;
}

function follow(m: Machine, definition: Definition, { node, name, args }: Invocation): void {
  const spending = m.spending.get(definition) ?? { steps: 0, forks: 0, runningSince: undefined };
  const { call, steps, forks } = m;
  const outermost = spending.runningSince === undefined;
  m.spending.set(definition, spending);
  spending.runningSince ??= steps;
  m.call = { name: definition.name || name, at: node, caller: call };
  runBody(m, definition, argumentsOf(args));
  m.call = call;
  if (!outermost) return;
  spending.steps += m.steps - steps;
  spending.forks += m.forks - forks;
  spending.runningSince = undefined;
}

export function callFunction(m: Machine, definition: Definition, call: Invocation): void {
  const limit = limitOn(m, m.spending.get(definition));
  const run = (): void => (limit === undefined ? follow(m, definition, call) : skipCall(m, definition, call, limit));
  // As a stage of a pipeline, it has that probe.
  if (m.stage?.command === call.node || m.detail !== "all") return run();
  const merged = descriptorOf(m.state, 1) === descriptorOf(m.state, 2);
  recordSample(m, "call", call.node, sampleOf(observe(m, run), !merged));
}
