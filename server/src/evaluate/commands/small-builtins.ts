import type { Field, Status } from "../../bytes/field";
import { labelOf } from "../../bytes/source";
import { bytesOf, gap, gapsOf, known } from "../../bytes/text";
import type { Redirect, Simple, Word } from "../../syntax/tree";
import { doubt, exit, mayFail, notModelled, runOpaque, runUnseen, unmodelled } from "../machine/doubts";
import { changeFolder } from "../machine/files";
import { isBash5, isZsh, type Machine } from "../machine/machine";
import { type Effects, note, noteArithmetic } from "../state/effects";
import { bytesOfField, DECLARERS, type Invocation, shifted } from "../state/invocation";
import { pathOf } from "../state/paths";
import { optionOf, statusOf } from "../state/state";
import { mayComplain, write } from "../state/streams";
import { calculate } from "../words/arithmetic";
import { forgetName, runUnmodelled } from "../words/lookup";
import { forgetTargets } from "../words/target";
import { printKinds, printNames } from "./describe";
import { parseOptions } from "./options";
import { runProgram } from "./program";

/** Whether `export v=$w` has plain arguments behind `command` and `builtin`. */
function splitsAssignments(m: Machine): boolean {
  return isBash5(m) && optionOf(m.state, "posix") === false && m.control.command?.assignments.length === 0;
}

export function command(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "pvV");
  if (!parsed || (parsed.options.has("V") && parsed.options.has("v"))) return runOpaque(m, call.node, false);
  if (parsed.options.has("V")) return printKinds(m, call, parsed.operands);
  if (parsed.options.has("v")) return printNames(m, call, parsed.operands);
  if (parsed.operands.length === 0) return 0;
  const inner = shifted(call, call.args.length - parsed.operands.length);
  if (!inner) return runUnseen(m, call.node);
  // In zsh it runs a program, never a builtin.
  if (isZsh(m)) return runProgram(m, inner);
  // Behind it, assignments are split like other arguments in some shells, and errors no longer end them.
  return DECLARERS.has(inner.name) && !splitsAssignments(m) ? runUnmodelled(m, call) : m.runner.call(m, inner);
}

export function builtin(m: Machine, call: Invocation): Status {
  const inner = shifted(call, 0);
  // ksh's adds a builtin to the shell.
  const runs =
    inner &&
    m.dialect.language.builtins.has("local") &&
    !inner.name.startsWith("-") &&
    (!DECLARERS.has(inner.name) || splitsAssignments(m));
  if (!runs) return runUnmodelled(m, call);
  return m.dialect.language.builtins.has(inner.name) ? m.runner.call(m, inner) : runOpaque(m, call.node, false);
}

export function exec(m: Machine, call: Invocation): Status {
  // zsh treats it as a command with no name, which has the status of an earlier `$(…)`.
  if (call.args.length === 0) return isZsh(m) ? "unknown" : 0;
  const inner = shifted(call, 0);
  if (inner?.name.startsWith("-") ?? call.args.every(({ spread }) => spread)) {
    // It may be left with no command.
    notModelled(m, call.node);
    return runOpaque(m, call.node);
  }
  // zsh runs a function or a builtin here too.
  const status = inner && !isZsh(m) ? runProgram(m, inner) : runOpaque(m, call.node);
  exit(m, status, call.node);
  return status;
}

export function cd(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "LP");
  const operands = parsed?.operands ?? [];
  changeFolder(m, call.name, parsed?.operands);
  const [target] = operands;
  const isOwn = target?.text[0]?.kind === "gap" && operands.length === 1 && call.name === "cd";
  m.state.directory =
    isOwn || m.state.directory !== undefined ? target && pathOf(target.text, m.state.directory) : undefined;
  for (const name of ["PWD", "OLDPWD"]) forgetName(m, name);
  // The folder that holds the script exists; another may not, and then the shell stays where it is.
  if (isOwn && m.state.directory !== undefined) return 0;
  m.state.directory = undefined;
  const quiet = call.name === "cd" && /^(\/|\.\.?(\/|$))/.test(bytesOfField(target) ?? "") && operands.length === 1;
  if (!quiet) return runOpaque(m, call.node, false);
  mayComplain(m.state);
  return "unknown";
}

export function pwd(m: Machine, call: Invocation): Status {
  if (m.state.directory === undefined) return runOpaque(m, call.node, false);
  return write(m.state, 1, [...gap(labelOf(call.node), { path: m.state.directory }), ...known("\n")]) ? 0 : "unknown";
}

export function letBuiltin(m: Machine, call: Invocation): Status {
  if (call.args.length === 0 || (isBash5(m) ? /^--$/ : /^-/).test(bytesOfField(call.args[0]) ?? ""))
    return runUnmodelled(m, call);
  let value: bigint | undefined;
  for (const { text, word } of call.args) {
    // A word that was taken for a pattern has lost its text, but not the name that it assigns.
    const name = text[0]?.kind === "gap" ? /^\w+/.exec(labelOf(word))?.[0] : undefined;
    if (name !== undefined) forgetName(m, name);
    value = calculate(m, text, word);
  }
  return statusOf(value === undefined ? undefined : value !== 0n);
}

export function wait(m: Machine, call: Invocation): Status {
  if (call.args.some((field) => /^-\w*p/.test(bytesOfField(field) ?? ""))) forgetTargets(m, call.args);
  mayComplain(m.state);
  return call.args.length === 0 ? 0 : "unknown";
}

export function kill(m: Machine, call: Invocation): Status {
  const isOwn = ({ text }: Field): boolean =>
    bytesOf(text) === "0" || gapsOf(text).some(({ name }) => /^\$(\$|PPID|BASHPID)$/.test(name));
  if (/^-[0l]$/.test(bytesOfField(call.args[0]) ?? "")) return runOpaque(m, call.node, false);
  if (call.args.some(isOwn)) doubt(m, call.node, "a signal may reach the script");
  else mayFail(m, call.node);
  return runOpaque(m, call.node, false);
}

export function hash(m: Machine, call: Invocation): Status {
  const redirectsName = call.args.some((field) => /^-\w*p|=/.test(bytesOfField(field) ?? ""));
  return redirectsName ? unmodelled(m, call.node) : runOpaque(m, call.node, false);
}

/** It may print and fail, and changes nothing that is modelled. */
export function report(m: Machine, call: Invocation): Status {
  // Wrong use of a special builtin ends the shell.
  if (call.name === "times" && !isBash5(m)) notModelled(m, call.node);
  return runOpaque(m, call.node, false);
}

function numbersOf(redirect: Redirect): number[] {
  const { descriptor } = redirect;
  if (descriptor !== undefined) return typeof descriptor === "number" ? [descriptor] : [];
  if (redirect.kind !== "redirect" || redirect.operator.startsWith("<")) return [0];
  return redirect.operator.includes("&") ? [1, 2] : [1];
}

export function noteExec(effects: Effects, { redirects }: Simple): void {
  for (const redirect of redirects) for (const number of numbersOf(redirect)) effects.descriptors.add(number);
  effects.exits = true;
  effects.rewires ||= redirects.some(({ descriptor = 1 }) => descriptor === 1);
}

export function noteCd(effects: Effects, at: Simple): void {
  for (const name of ["PWD", "OLDPWD"]) note(effects, name, at, "other");
}

export function noteLet(effects: Effects, _: Simple, __: string, args: readonly Word[]): void {
  for (const word of args) noteArithmetic(effects, word, word);
}
