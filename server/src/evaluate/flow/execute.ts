import { not } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import type { Command, CommandOf, List } from "../../syntax/tree";
import { exit, mayExit, notModelled, pastLimit, runOpaque } from "../machine/doubts";
import { hasQuirk, isBash5, type Machine } from "../machine/machine";
import { executeList, visit } from "../machine/running";
import { detach, inSubshell } from "../machine/subshell";
import { definitionsOf } from "../state/functions";
import { MAX_NESTED_DEPTH, SIMPLE_DEPTH } from "../state/limits";
import { optionOf, statusOf, succeeded } from "../state/state";
import { complain } from "../state/streams";
import { noteTrapped } from "../summaries/entries";
import { calculateWord } from "../words/arithmetic";
import { forgetMentioned } from "../words/lookup";
import { runsCommands } from "../words/stretches";
import { runTestCommand } from "./bashisms";
import { executeAndOr, executeCase, executeIf, whileTested } from "./branches";
import { defineFunction } from "./calls";
import { evaluateCondition } from "./conditional";
import { doubtSyntax } from "./lines";
import { executeArithmeticFor, executeFor, executeWhile } from "./loops";
import { executePipeline } from "./pipeline";
import { withRedirects } from "./redirect";
import { executeSimple } from "./simple";

const SUCCESS = [0];

/** bash 3.2, ksh and zsh let some compound commands fail, and zsh also a function or `eval` that ends in one. */
function failsPlainly(m: Machine, command: Command): boolean {
  const last = command.kind === "pipeline" ? command.stages.at(-1) : command;
  if (last?.kind !== "simple") return false;
  const [word] = last.words;
  const name = word?.kind === "word" ? (word.plain ?? "eval") : "";
  return !hasQuirk(m, "errexit-sees-negation") || (name !== "eval" && !definitionsOf(m.state, name));
}

/** `set -e`: a failure that nothing tests ends the shell. */
function exitOnFailure(m: Machine, at: Command): void {
  const { state } = m;
  if (m.control.tested || state.ended || state.status === 0) return;
  const errexit = optionOf(state, "errexit");
  if (errexit === false) return;
  const applies = errexit && (isBash5(m) || failsPlainly(m, at));
  if (applies && state.status !== "unknown") return exit(m, state.status, at);
  mayExit(m, "failure", at);
  if (applies) state.status = 0;
}

function executeArithmetic(m: Machine, command: CommandOf<"arithmetic-command">): void {
  if (!m.dialect.syntax.has("arithmetic-command")) {
    m.state.status = runOpaque(m, command);
    return;
  }
  const value = calculateWord(m, command.expression);
  m.state.status = statusOf(value === undefined ? undefined : value !== 0n);
}

function executeNot(m: Machine, command: Command): void {
  const first = m.control.jumps.length;
  // bash shields the commands inside only from a `set -e` that is on already.
  if (isBash5(m) && optionOf(m.state, "errexit") === false) {
    m.control.negated = command;
    execute(m, command, false);
  } else whileTested(m, () => execute(m, command));
  // Shells differ on whether `! break` inverts its status, and zsh lets `set -e` see a function's.
  for (const { state } of m.control.jumps.slice(first)) state.status = "unknown";
  if (hasQuirk(m, "errexit-sees-negation") && command.kind === "simple" && optionOf(m.state, "errexit") !== false)
    mayExit(m, "failure", command);
  m.state.status = statusOf(not(succeeded(m.state.status)));
}

function substitutes(command: Command): boolean {
  const words = command.kind === "case" ? [command.word] : command.kind === "for" ? command.words : undefined;
  return words?.some(runsCommands) ?? false;
}

function executeSubshell(m: Machine, body: List): void {
  m.state.status = inSubshell(m, () => executeList(m, body));
}

function executeDetached(m: Machine, detached: Command & { readonly command: Command }): void {
  detach(m, detached, () => execute(m, detached.command), detached.command);
}

function executeBackground(m: Machine, background: Command & { readonly command: Command }): void {
  const list = background.command;
  if (list.kind === "and-or" && hasQuirk(m, "detaches-last")) {
    const commands = list.commands.map((command, index): Command =>
      index + 1 < list.commands.length ? command : { ...background, kind: "background", command },
    );
    m.recorder.visited.add(list);
    executeAndOr(m, { ...list, commands });
    m.state.status = "unknown";
  } else {
    m.state.lastArgument = undefined;
    executeDetached(m, background);
    m.state.status = 0;
  }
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
      executeSubshell(m, command.body);
      return true;
    case "conditional": {
      const isSyntax = m.dialect.syntax.has("conditional");
      const status = isSyntax ? statusOf(evaluateCondition(m, command.condition)) : runTestCommand(m, command);
      m.state.status = status;
      return true;
    }
    case "arithmetic-command":
      executeArithmetic(m, command);
      return true;
    case "not":
      executeNot(m, command.command);
      return false;
    case "time":
      execute(m, command.command);
      complain(m.state);
      return false;
    case "coproc":
      notModelled(m, command);
      forgetMentioned(m, "COPROC= COPROC_PID=");
      executeDetached(m, command);
      m.state.status = "unknown";
      return false;
    case "background":
      executeBackground(m, command);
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
      if (m.state.status === 0 && hasQuirk(m, "keeps-word-status") && substitutes(command)) m.state.status = "unknown";
      // Shells differ on whether a failure that was tested inside counts again out here.
      if (!isBash5(m) && !m.control.tested && m.state.status !== 0 && optionOf(m.state, "errexit") !== false)
        mayExit(m, "failure", command);
      return false;
  }
}

function executeRedirected(m: Machine, redirected: CommandOf<"redirected">): void {
  const { command, redirects } = redirected;
  const lifetime = command.kind === "subshell" ? "child" : "command";
  if (withRedirects(m, redirected, redirects, () => execute(m, command), lifetime)) exitOnFailure(m, redirected);
}

function executeCompound(
  m: Machine,
  command: CommandOf<
    "group" | "subshell" | "redirected" | "if" | "case" | "while" | "for" | "select" | "arithmetic-for"
  >,
): void {
  switch (command.kind) {
    case "redirected":
      return executeRedirected(m, command);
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

export function execute(m: Machine, command: Command, mayEndShell = true): void {
  if (m.state.ended) return;
  visit(m, command);
  if (optionOf(m.state, "xtrace") !== false || optionOf(m.state, "verbose") !== false) complain(m.state);
  if (m.control.depth > MAX_NESTED_DEPTH) {
    m.state.status = pastLimit(m, command, "call depth");
    return;
  }
  const depth = command.kind === "simple" ? SIMPLE_DEPTH : 1;
  m.control.depth += depth;
  const checked = dispatch(m, command);
  m.control.depth -= depth;
  if (m.learned.trapped) noteTrapped(m, m.learned.trapped);
  if (command.kind === "simple") m.state.stageStatuses = m.state.status === 0 ? SUCCESS : [m.state.status];
  else if (command.kind !== "pipeline" && (command.kind !== "not" || command.command.kind !== "pipeline"))
    m.state.stageStatuses = undefined;
  if (checked && mayEndShell) exitOnFailure(m, command);
}
