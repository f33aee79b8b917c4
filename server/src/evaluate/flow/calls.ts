import { encodeUtf8 } from "../../bytes/encoding";
import type { Simple } from "../../syntax/tree";
import { mayExit, notModelled } from "../machine/doubts";
import { inFrame } from "../machine/jumps";
import { hasQuirk, isBash5, isZsh, type Machine } from "../machine/machine";
import { recordSample } from "../machine/recording";
import { observe, sampleOf } from "../machine/subshell";
import { type Arguments, argumentsOf, UNKNOWN_ARGUMENTS } from "../state/arguments";
import { setDefinitions } from "../state/functions";
import type { Invocation } from "../state/invocation";
import { MAX_DEPTH, MAX_UNCERTAIN_CALL_STEPS, type Spending } from "../state/limits";
import { copyState, type Definition, optionOf, type Scope, setOption, type State, succeeded } from "../state/state";
import { descriptorOf } from "../state/streams";
import { leaveScope } from "../state/variables";
import { noteHandler } from "../summaries/entries";
import { skipCall } from "../summaries/skipped";

export function defineFunction(m: Machine, definition: Definition): void {
  setDefinitions(m.state, encodeUtf8(definition.name), [definition]);
  m.recorder.definitions.add(definition);
  noteHandler(m, encodeUtf8(definition.name));
  m.learned.marksFunctions ||= optionOf(m.state, "allexport") !== false;
  m.state.status = isBash5(m) || m.state.status === 0 ? 0 : "unknown";
}

function restoreOptions(m: Machine, state: State, { saved, certain }: NonNullable<Scope["options"]>): void {
  for (const name of m.dialect.language.setOptions) {
    const before = saved.has(name) && saved.get(name);
    if (optionOf(state, name) !== before) setOption(state, name, certain && name !== "posix" ? before : undefined);
  }
}

/** A call that returns a failure under `set -e` ends the shell, so nothing after it sees what that path has done. */
function survives(m: Machine, state: State, call: Simple): boolean {
  const isTested = m.control.tested || m.control.negated === call;
  const errexit = optionOf(state, "errexit") === true && !isTested && !hasQuirk(m, "errexit-sees-negation");
  if (state.ended || succeeded(state.status) !== false || !(errexit || m.control.fatal === call)) return true;
  m.state = copyState(state);
  mayExit(m, state.status, call);
  return false;
}

export function runBody(m: Machine, definition: Definition, args: Arguments, call?: Simple): void {
  const { loop } = m.control;
  const outer = m.state.arguments;
  const scope: Scope = { names: new Set() };
  // zsh applies a function's own redirections as if they stood at the call.
  const asAtCall = definition.body.kind === "redirected" && isZsh(m);
  if (asAtCall) notModelled(m, definition);
  m.state.arguments = asAtCall ? UNKNOWN_ARGUMENTS : args;
  m.control.loop = undefined;
  inFrame(
    m,
    { scope, function: definition.name },
    () => m.runner.command(m, definition.body),
    (state) => {
      leaveScope(state, scope);
      if (scope.options) restoreOptions(m, state, scope.options);
      state.arguments = outer;
    },
    call && ((state): boolean => survives(m, state, call)),
  );
  m.control.loop = loop;
}

/** Why a call is not followed, if it is not. A function that stands in for `echo` is followed while there are steps. */
function limitOn(m: Machine, spending: Spending | undefined, isOutput: boolean): string | undefined {
  if (m.control.depth > MAX_DEPTH) return "past the limit on call depth";
  if (!spending) return undefined;
  const spent = spending.steps + m.budget.steps - (spending.runningSince ?? m.budget.steps);
  const uncertain =
    m.control.uncertainty > 0 ||
    m.control.supposing ||
    (spending.forks > MAX_UNCERTAIN_CALL_STEPS && m.control.call !== undefined);
  return m.budget.steps > m.budget.deadline || (uncertain && !isOutput && spent > MAX_UNCERTAIN_CALL_STEPS)
    ? "past the limit on steps"
    : undefined;
}

function follow(m: Machine, definition: Definition, { node, name, args }: Invocation): void {
  const spending = m.budget.spending.get(definition) ?? { steps: 0, forks: 0, runningSince: undefined };
  const { call } = m.control;
  const { steps, forks } = m.budget;
  const outermost = spending.runningSince === undefined;
  m.budget.spending.set(definition, spending);
  spending.runningSince ??= steps;
  m.control.call = { name: definition.name || name, at: node, caller: call };
  runBody(m, definition, argumentsOf(args, m.state.arguments, ` of ${name}`), node);
  m.control.call = call;
  if (!outermost) return;
  spending.steps += m.budget.steps - steps;
  spending.forks += m.budget.forks - forks;
  spending.runningSince = undefined;
}

export function callFunction(m: Machine, definition: Definition, call: Invocation): void {
  const limit = limitOn(m, m.budget.spending.get(definition), m.recorder.siteAt.has(call.node));
  const run = (): void => (limit === undefined ? follow(m, definition, call) : skipCall(m, definition, call, limit));
  // As a stage of a pipeline, it has that probe.
  if (m.control.stage?.command === call.node || m.detail !== "all") return run();
  const merged = descriptorOf(m.state, 1) === descriptorOf(m.state, 2);
  recordSample(m, "call", call.node, sampleOf(observe(m, run), !merged));
}
