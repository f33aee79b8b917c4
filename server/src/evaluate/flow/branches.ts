import type { Truth } from "../../bytes/field";
import type { Text } from "../../bytes/text";
import type { CaseItem, Command, CommandOf, List, Word } from "../../syntax/tree";
import { branch } from "../machine/jumps";
import { isBash5, type Machine } from "../machine/machine";
import { executeList, visit } from "../machine/running";
import { filesOnFailure } from "../state/files-failure";
import { joinAll, joinStates } from "../state/join";
import { copyState, ended, type State, succeeded } from "../state/state";
import { matchWord } from "../words/pattern";
import { expandText } from "../words/stretches";

/** The paths on which a condition holds, and fails. One that cannot be taken has ended. */
export interface Decision {
  readonly yes: State;
  readonly no: State;
}

export function splitOn(m: Machine, truth: Truth): Decision {
  const { state } = m;
  if (truth === undefined && !state.ended) {
    m.budget.forks++;
    return { yes: state, no: copyState(state) };
  }
  return truth ? { yes: state, no: ended(state) } : { yes: ended(state), no: state };
}

export function whileTested<Result>(m: Machine, body: () => Result): Result {
  const { tested } = m.control;
  m.control.tested = true;
  const result = body();
  m.control.tested = tested;
  return result;
}

/** Goes on from `state`, which is uncertain if other paths are waiting. */
export function from<Result>(m: Machine, state: State, uncertain: boolean, body: () => Result): Result {
  m.state = state;
  m.control.uncertainty += Number(uncertain);
  const result = body();
  m.control.uncertainty -= Number(uncertain);
  return result;
}

function decide(m: Machine, command: Command): Decision {
  if (command.kind === "and-or" && !m.state.ended) {
    visit(m, command);
    return decideAndOr(m, command);
  }
  m.runner.command(m, command);
  const truth = succeeded(m.state.status);
  const outcome = splitOn(m, truth);
  if (truth === undefined && !m.state.ended) {
    outcome.yes.status = 0;
    outcome.no.status = command.kind === "not" ? 1 : "failure";
    outcome.no.files = filesOnFailure(outcome.no, command);
  }
  return outcome;
}

function decideAndOr(m: Machine, { commands, operators }: CommandOf<"and-or">): Decision {
  let outcome: Decision = { yes: m.state, no: ended(m.state) };
  const { tested } = m.control;
  let index = -1;
  for (const command of commands) {
    const and = ++index === 0 || operators[index - 1] !== "||";
    const going = and ? outcome.yes : outcome.no;
    const waiting = and ? outcome.no : outcome.yes;
    if (going.ended) continue;
    m.control.tested = tested || index < commands.length - 1;
    const next = from(m, going, !waiting.ended, () => decide(m, command));
    m.control.tested = tested;
    outcome = and
      ? { yes: next.yes, no: joinStates(next.no, waiting) }
      : { yes: joinStates(waiting, next.yes), no: next.no };
  }
  return outcome;
}

export function decideList(m: Machine, list: List): Decision {
  return whileTested(m, () => {
    const last = list.at(-1);
    for (const command of list) if (command !== last) m.runner.command(m, command);
    return last ? decide(m, last) : splitOn(m, undefined);
  });
}

export function executeAndOr(m: Machine, command: CommandOf<"and-or">): void {
  const { yes, no } = decideAndOr(m, command);
  m.state = joinStates(yes, no);
}

export function executeIf(m: Machine, { branches, otherwise }: CommandOf<"if">): void {
  const results: State[] = [];
  let rest = m.state;
  let uncertain = false;
  for (const { condition, body } of branches) {
    if (rest.ended) break;
    const { yes, no }: Decision = from(m, rest, uncertain, () => decideList(m, condition));
    rest = no;
    if (yes.ended) continue;
    uncertain ||= !no.ended;
    from(m, yes, uncertain, () => executeList(m, body));
    results.push(m.state);
  }
  from(m, rest, uncertain, () => executeList(m, otherwise ?? []));
  m.state = joinAll(results, m.state);
}

/** An earlier pattern may have matched, and then this one is not expanded. */
function perhapsMatch(m: Machine, subject: Text, pattern: Word): Truth {
  let matches: Truth;
  branch(m, () => void (matches = matchWord(m, subject, pattern, "case")));
  return matches;
}

function matchItem(m: Machine, subject: Text, { patterns }: CaseItem): Truth {
  let result: Truth = false;
  for (const pattern of patterns) {
    const matches: Truth =
      result === false || pattern.plain !== undefined
        ? matchWord(m, subject, pattern, "case")
        : perhapsMatch(m, subject, pattern);
    if (matches) return true;
    if (matches === undefined) result = undefined;
  }
  return result;
}

export function executeCase(m: Machine, { word, items }: CommandOf<"case">): void {
  const subject = expandText(m, word, "other");
  const results: State[] = [];
  let rest = m.state;
  let falling = ended(rest);
  let uncertain = false;
  let resumed = false;
  for (const item of items) {
    if (rest.ended && falling.ended) break;
    const { yes, no }: Decision = from(m, rest, uncertain, () =>
      splitOn(m, !rest.ended && matchItem(m, subject, item)),
    );
    rest = no;
    const entering = joinStates(falling, yes);
    if (entering.ended) continue;
    uncertain ||= !no.ended;
    from(m, entering, uncertain, () => executeList(m, item.body));
    // Falling into an empty item, ksh keeps the status.
    if (item.body.length === 0 && !falling.ended && !isBash5(m)) m.state.status = "unknown";
    falling = item.terminator === ";&" ? m.state : ended(m.state);
    if (item.terminator === ";;") results.push(m.state);
    if (item.terminator === ";;&") {
      rest = joinStates(m.state, rest);
      resumed = true;
    }
  }
  if (!rest.ended && rest.status !== 0) rest.status = resumed ? "unknown" : 0;
  m.state = joinAll([...results, falling], rest);
}
