import { textOf } from "../../bytes/source";
import type { Command, CommandOf, Line, List } from "../../syntax/tree";
import { calculateWord } from "../expansion/arithmetic";
import { doubt, exit, has, type Machine, mayExit, notModelled } from "../machine";
import { mergeSlots } from "../state/slots";
import { optionOf, statusOf, succeeded } from "../state/state";
import { complain } from "../state/streams";
import { forgetVariable, globalOf } from "../state/variables";
import { executeAndOr, executeCase, executeIf, whileTested } from "./branches";
import { defineFunction } from "./calls";
import { evaluateCondition } from "./conditional";
import { forgetMentioned } from "./effects";
import { executeArithmeticFor, executeFor, executeWhile } from "./loops";
import { executePipeline } from "./pipeline";
import { withRedirects } from "./redirect";
import { executeSimple } from "./simple";
import { noteEntry } from "./skipped";
import { detach, inSubshell } from "./subshell";

/** `set -e`: a failure that nothing tests ends the shell. */
function exitOnFailure(m: Machine, at: Command): void {
  const { state } = m;
  if (m.tested || state.ended || state.status === 0) return;
  const errexit = optionOf(state, "errexit");
  if (errexit === false) return;
  if (errexit && state.status !== "unknown") return exit(m, state.status, at);
  mayExit(m, "failure", at);
  if (errexit) state.status = 0;
}

function executeArithmetic(m: Machine, command: CommandOf<"arithmetic-command">): void {
  if (!m.dialect.syntax.has("arithmetic-command")) {
    m.state.status = "unknown";
    return;
  }
  const value = calculateWord(m, command.expression);
  m.state.status = statusOf(value === undefined ? undefined : value !== 0n);
}

/** A doubt about a whole line does not make bash skip a part of it. */
function doubtSyntax(m: Machine, at: Command | Line, reason: string): void {
  const { interrupted } = m;
  doubt(m, at, reason);
  m.interrupted = interrupted;
}

/** Returns whether `set -e` looks at the command's own status. */
function dispatch(m: Machine, command: Command): boolean {
  switch (command.kind) {
    case "simple":
      executeSimple(m, command);
      return true;
    case "pipeline":
      executePipeline(m, command);
      return true;
    case "subshell":
      m.state.status = inSubshell(m, () => executeList(m, command.body));
      return true;
    case "conditional": {
      const truth = evaluateCondition(m, command.condition);
      m.state.status = m.dialect.syntax.has("conditional") ? statusOf(truth) : "unknown";
      return true;
    }
    case "arithmetic-command":
      executeArithmetic(m, command);
      return true;
    case "not": {
      whileTested(m, () => execute(m, command.command));
      const success = succeeded(m.state.status);
      m.state.status = statusOf(success === undefined ? undefined : !success);
      return false;
    }
    case "time":
      execute(m, command.command);
      complain(m.state);
      return false;
    case "coproc":
      notModelled(m, command);
      forgetMentioned(m, "COPROC= COPROC_PID=");
      detach(m, command, () => execute(m, command.command));
      m.state.status = "unknown";
      return false;
    case "background":
      detach(m, command, () => execute(m, command.command));
      m.state.status = 0;
      return false;
    case "and-or":
      executeAndOr(m, command);
      return false;
    case "function":
      defineFunction(m, command);
      return false;
    case "broken":
      doubtSyntax(m, command, command.reason);
      forgetMentioned(m, textOf(command));
      m.state.status = "unknown";
      return false;
    default:
      executeCompound(m, command);
      // Shells differ on whether a failure that was tested inside counts again out here.
      if (!has(m, "corners") && !m.tested && m.state.status !== 0 && optionOf(m.state, "errexit") !== false)
        mayExit(m, "failure", command);
      return false;
  }
}

function executeCompound(
  m: Machine,
  command: CommandOf<
    "group" | "subshell" | "redirected" | "if" | "case" | "while" | "for" | "select" | "arithmetic-for"
  >,
): void {
  switch (command.kind) {
    case "redirected":
      if (withRedirects(m, command, command.redirects, () => execute(m, command.command))) exitOnFailure(m, command);
      return;
    case "if":
      return executeIf(m, command);
    case "case":
      return executeCase(m, command);
    case "while":
      return executeWhile(m, command);
    case "for":
    case "select":
      return executeFor(m, command);
    case "arithmetic-for":
      return executeArithmeticFor(m, command);
    default:
      return executeList(m, command.body);
  }
}

/** Counts a command as run. What a supposed call runs is still swept, with gaps for its arguments. */
export function visit(m: Machine, command: Command): void {
  m.steps++;
  if (!m.supposing || !m.call) m.recorder.visited.add(command);
}

export function execute(m: Machine, command: Command): void {
  if (m.state.ended) return;
  visit(m, command);
  if (optionOf(m.state, "xtrace") !== false || optionOf(m.state, "verbose") !== false) complain(m.state);
  m.depth++;
  const checked = dispatch(m, command);
  m.depth--;
  if (command.kind !== "pipeline") m.state.stageStatuses = command.kind === "simple" ? [m.state.status] : undefined;
  if (checked) exitOnFailure(m, command);
}

export function executeList(m: Machine, list: List): void {
  if (list.length === 0) m.state.status = 0;
  for (const command of list) execute(m, command);
}

function unreadable(m: Machine, line: Line): string | undefined {
  if (line.recovered) return "a syntax error";
  const feature = line.features.find(
    (name) =>
      !m.dialect.syntax.has(name) ||
      (name === "extglob" && has(m, "errors-skip-line") && !optionOf(m.state, "extglob")),
  );
  return feature && `${m.dialect.name} may not read this syntax (${feature})`;
}

/** After an error bash skips the rest of the line, so the assignments there may not have happened. */
function forgetInterrupted(m: Machine): void {
  const { interrupted, state } = m;
  if (!interrupted || !has(m, "errors-skip-line")) return;
  mergeSlots(interrupted.variables, state.variables, (before, after, slot) => {
    const name = state.names.names[slot] ?? "";
    if (globalOf(before ?? interrupted.otherwise(name)).value !== after?.value && !after?.local)
      forgetVariable(state, name);
    return before;
  });
  state.status = "unknown";
}

export function executeLines(m: Machine, lines: readonly Line[], outermost: boolean): void {
  for (const line of lines) {
    if (m.state.ended) return;
    const reason = unreadable(m, line);
    if (reason) doubtSyntax(m, line, reason);
    for (const command of line.commands) execute(m, command);
    if (!outermost) continue;
    if (m.trapped) noteEntry(m);
    if (!m.state.ended) forgetInterrupted(m);
    m.interrupted = undefined;
  }
}
