import type { Field, Status } from "../../bytes/field";
import { joinTexts } from "../../bytes/join";
import { bytesOf, gap, type Text } from "../../bytes/text";
import type { Command, CommandOf, List } from "../../syntax/tree";
import { doubt, mayExit, notModelled } from "../machine/doubts";
import { takeJumps } from "../machine/jumps";
import { has, type Machine } from "../machine/machine";
import { executeList } from "../machine/running";
import type { Loop } from "../state/control";
import { joinAll, joinStatuses } from "../state/join";
import {
  LOOP_SHARE,
  MAX_IDLE_STEPS,
  MAX_IDLE_TURNS,
  MAX_UNCERTAIN_LOOP_LENGTH,
  MAX_UNCERTAIN_LOOP_STEPS,
  MIN_LOOP_STEPS,
} from "../state/limits";
import { mergeSlots } from "../state/slots";
import { copyState, ended, type State, UNKNOWN, withStatus } from "../state/state";
import { complain, forgetInputs } from "../state/streams";
import { NAME, putVariable, variableOf, withValue } from "../state/variables";
import { repeatUnknown } from "../summaries/widening";
import { calculateWord } from "../words/arithmetic";
import { assignText } from "../words/assign";
import { expandFields } from "../words/fields";
import { forgetName } from "../words/lookup";
import { retarget } from "../words/references";
import { decideList, from, type Decision, splitOn } from "./branches";

interface Course {
  readonly command: Command;
  /** Whether to take the next turn. `known` is false once a turn stands for any number of them. */
  readonly next: (known: boolean) => Decision | undefined;
  readonly body: List;
  readonly afterBody?: () => void;
}

/** Runs the body from `state`, and leaves the machine where the next turn begins. */
function turn(m: Machine, course: Course, loop: Loop, state: State, uncertain: boolean, first: number): void {
  from(m, state, uncertain, () => {
    executeList(m, course.body);
    m.state = joinAll(takeJumps(m, first, "continue", loop), m.state);
    if (!m.state.ended) course.afterBody?.();
  });
}

/** Whether a turn has changed something to known bytes, so that the next may tell more than this one did. */
function hasMovedOn(before: State, after: State): boolean {
  let moved = before.arguments !== after.arguments || before.inputs !== after.inputs;
  mergeSlots(before.variables, after.variables, (old, now) => {
    const bytes = now?.value.kind === "scalar" ? bytesOf(now.value.text) : undefined;
    const isArray = now?.value.kind === "indexed" || now?.value.kind === "associative";
    moved ||= isArray || (bytes !== undefined && (old?.value.kind !== "scalar" || bytesOf(old.value.text) !== bytes));
    return old;
  });
  return moved;
}

/** Follows turns while their number is known. Returns why it stopped early, if it did. */
function followTurns(m: Machine, course: Course, loop: Loop, left: State[]): string | undefined {
  const { steps, forks } = m.budget;
  const first = m.control.jumps.length;
  const { start, end } = course.command;
  const long = m.control.uncertainty > 0 && end - start > MAX_UNCERTAIN_LOOP_LENGTH;
  let status: Status = 0;
  let idleTurns = 0;
  let lastProgress = steps;
  while (!m.state.ended) {
    const murky =
      long ||
      idleTurns >= MAX_IDLE_TURNS ||
      (m.budget.forks > forks + 1 && m.budget.steps - steps > MAX_UNCERTAIN_LOOP_STEPS);
    if (murky || m.budget.steps > Math.min(m.budget.deadline, lastProgress + MAX_IDLE_STEPS))
      return murky ? "further turns of the loop" : "the loop goes past the limit on steps";
    m.budget.steps++;
    const mark = m.control.jumps.length;
    const before = copyState(m.state);
    const outcome = course.next(true);
    if (!outcome) return "output of the loop";
    if (!outcome.no.ended) left.push(withStatus(outcome.no, status));
    const uncertain = !outcome.no.ended && !outcome.yes.ended;
    if (uncertain) {
      m.state = outcome.yes;
      return UNDECIDED;
    }
    turn(m, course, loop, outcome.yes, m.control.jumps.length > first, mark);
    status = m.state.status;
    const isIdle = course.command.kind === "while" && !hasMovedOn(before, m.state);
    idleTurns = isIdle && m.control.jumps.length > mark ? idleTurns + 1 : 0;
    if (!isIdle) lastProgress = m.budget.steps;
  }
  return undefined;
}

/** The condition has been evaluated and may hold, so the body comes next. */
const UNDECIDED = "undecided";

function runLoop(m: Machine, course: Course): void {
  const { loop: outer } = m.control;
  const { deadline } = m.budget;
  const loop: Loop = { outer };
  const first = m.control.jumps.length;
  const left: State[] = [];
  m.control.loop = loop;
  m.budget.deadline = m.budget.steps + Math.max(MIN_LOOP_STEPS, (deadline - m.budget.steps) * LOOP_SHARE);
  const reason = followTurns(m, course, loop, left);
  if (reason !== undefined) {
    const decide = (): void => {
      const { yes, no } = course.next(false) ?? splitOn(m, undefined);
      if (!no.ended) left.push(withStatus(no, "unknown"));
      m.state = yes;
    };
    const entry = repeatUnknown(m, course.command, reason === UNDECIDED ? "output of the loop" : reason, left, () => {
      const mark = m.control.jumps.length;
      if (reason !== UNDECIDED) decide();
      turn(m, course, loop, m.state, false, mark);
      if (reason === UNDECIDED && !m.state.ended) decide();
      m.state = joinAll(takeJumps(m, mark, "continue", loop), m.state);
    });
    // A loop that never ends still writes.
    m.state = entry;
    if (left.length === 0 && m.control.jumps.length === first) mayExit(m, "unknown", course.command);
  }
  m.control.loop = outer;
  m.budget.deadline = deadline;
  m.state = joinAll([...left, ...takeJumps(m, first, "break", loop)], ended(m.state));
}

export function executeWhile(m: Machine, command: CommandOf<"while">): void {
  const next = (): Decision => {
    const { yes, no } = decideList(m, command.condition);
    return command.until ? { yes: no, no: yes } : { yes, no };
  };
  runLoop(m, { command, next, body: command.body });
}

export function executeArithmeticFor(m: Machine, command: CommandOf<"arithmetic-for">): void {
  const { initial, condition, update, body } = command;
  if (initial.text.trim() !== "") calculateWord(m, initial);
  const next = (): Decision => {
    // In ksh the condition is a command, with a status of its own.
    if (!has(m, "subscripts")) m.state.status = joinStatuses(m.state.status, 0);
    const value = condition.text.trim() === "" ? 1n : calculateWord(m, condition);
    return splitOn(m, value === undefined ? undefined : value !== 0n);
  };
  const afterBody = (): void => void (update.text.trim() !== "" && calculateWord(m, update));
  runLoop(m, { command, next, body, afterBody });
}

function itemsOf(m: Machine, command: CommandOf<"for" | "select">): Field[] {
  if (command.words) return expandFields(m, command.words);
  const { items, more } = m.state.arguments;
  const known: Field[] = items.map((text) => ({ text, word: command.name }));
  return more ? [...known, { text: gap("$@"), word: command.name, spread: true }] : known;
}

/** A text that is true of each of the items. */
function anyOf(items: readonly Field[], name: string): Text {
  const [first] = items;
  if (!first || items.some(({ spread }) => spread)) return gap(`$${name}`);
  return items.reduce((text, item) => joinTexts(text, item.text, { name: `$${name}` }), first.text);
}

export function executeFor(m: Machine, command: CommandOf<"for" | "select">): void {
  const name = command.name.text;
  const items = itemsOf(m, command);
  const selects = command.kind === "select";
  if (!NAME.test(name)) doubt(m, command.name, "a loop's variable must be a name");
  // Here the loop points the reference at each item.
  const refers = variableOf(m.state, name).attributes.includes("n");
  if (selects) notModelled(m, command);
  let index = 0;
  const next = (known: boolean): Decision | undefined => {
    const item = items[index];
    if (known && (selects || item?.spread)) return undefined;
    const outcome = splitOn(m, known ? item !== undefined : undefined);
    if (outcome.yes.ended) return outcome;
    m.state = copyState(outcome.yes);
    const text = known && item ? item.text : selects ? gap(`$${name}`) : anyOf(items.slice(index), name);
    if (!refers) assignText(m, name, text, command.name);
    else if (!known || !retarget(m, name, text))
      putVariable(m.state, name, withValue(variableOf(m.state, name), UNKNOWN.value));
    if (known) index++;
    if (selects) {
      forgetName(m, "REPLY");
      forgetInputs(m.state);
      complain(m.state);
    }
    return { yes: m.state, no: outcome.no };
  };
  runLoop(m, { command, next, body: command.body });
}
