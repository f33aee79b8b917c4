import { labelOf } from "../../bytes/source";
import { gap, known } from "../../bytes/text";
import { forgetName } from "../words/assign";
import { doubt, exit, notModelled, obscure, runUnseen } from "../machine/doubts";
import { calculate } from "../words/arithmetic";
import type { Status } from "../../bytes/field";
import { runCommand } from "../flow/dispatch";
import { type Builtin, bytesOfField, DECLARERS, type Invocation, shifted } from "../machine/invocation";
import { runOpaque, runProgram } from "./program";
import { has, hasQuirk, type Machine } from "../machine/machine";
import { pathOf } from "../state/paths";
import { echo } from "../../printing/echo";
import { print } from "../../printing/print";
import type { Printer } from "../../printing/printed";
import { printf } from "../../printing/printf";
import { optionOf, statusOf } from "../state/state";
import { mayComplain, write } from "../state/streams";
import { alias, unalias } from "./alias";
import { evalBuiltin, source, trap } from "./code";
import { exitBuiltin, loopBuiltin, returnBuiltin } from "./control";
import { declare } from "./declare";
import { printKinds, printNames, type } from "./describe";
import { getopts } from "./getopts";
import { mapfile } from "./mapfile";
import { parseOptions } from "./options";
import { runPrinter } from "./print";
import { read } from "./read";
import { emulate, set, setopt, shift, shopt } from "./set";
import { forgetTargets } from "../words/target";
import { test } from "./test";
import { unset } from "./unset";

export const PRINTERS: ReadonlyMap<string, Printer> = new Map(Object.entries({ echo, printf, print }));

/** An error in one of these ends a POSIX shell, and assignments before it stay. */
export const SPECIAL_BUILTINS: ReadonlySet<string> = new Set(
  ". : break continue eval exec exit export readonly return set shift source times trap unset".split(" "),
);

/** Whether `export v=$w` has plain arguments behind `command` and `builtin`. */
function splitsAssignments(m: Machine): boolean {
  return has(m, "corners") && optionOf(m.state, "posix") === false && m.command?.assignments.length === 0;
}

function command(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "pvV");
  if (!parsed || (parsed.options.has("V") && parsed.options.has("v"))) return runOpaque(m, call.node, false);
  if (parsed.options.has("V")) return printKinds(m, call, parsed.operands);
  if (parsed.options.has("v")) return printNames(m, call, parsed.operands);
  if (parsed.operands.length === 0) return 0;
  const inner = shifted(call, call.args.length - parsed.operands.length);
  if (!inner) return runUnseen(m, call.node);
  // In zsh it runs a program, never a builtin.
  if (hasQuirk(m, "word-modifiers")) return runProgram(m, inner);
  // Behind it, assignments are split like other arguments in some shells, and errors no longer end them.
  return DECLARERS.has(inner.name) && !splitsAssignments(m) ? obscure(m, call.node) : runCommand(m, inner);
}

function builtin(m: Machine, call: Invocation): Status {
  const inner = shifted(call, 0);
  // ksh's adds a builtin to the shell.
  const runs =
    inner &&
    m.dialect.language.builtins.has("local") &&
    !inner.name.startsWith("-") &&
    (!DECLARERS.has(inner.name) || splitsAssignments(m));
  if (!runs) return obscure(m, call.node);
  return m.dialect.language.builtins.has(inner.name) ? runCommand(m, inner) : runOpaque(m, call.node, false);
}

function exec(m: Machine, call: Invocation): Status {
  // zsh treats it as a command with no name, which has the status of an earlier `$(…)`.
  if (call.args.length === 0) return hasQuirk(m, "multios") ? "unknown" : 0;
  const inner = shifted(call, 0);
  if (inner?.name.startsWith("-") ?? !inner) {
    // It may be left with no command.
    notModelled(m, call.node);
    return runOpaque(m, call.node);
  }
  // zsh runs a function or a builtin here too.
  const status = inner && !hasQuirk(m, "word-modifiers") ? runProgram(m, inner) : runOpaque(m, call.node);
  exit(m, status, call.node);
  return status;
}

function cd(m: Machine, call: Invocation): Status {
  const operands = parseOptions(call.args, "LP")?.operands ?? [];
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

function pwd(m: Machine, call: Invocation): Status {
  if (m.state.directory === undefined) return runOpaque(m, call.node, false);
  return write(m.state, 1, [...gap(labelOf(call.node), { path: m.state.directory }), ...known("\n")]) ? 0 : "unknown";
}

function letBuiltin(m: Machine, call: Invocation): Status {
  if (call.args.length === 0 || (has(m, "corners") ? /^--$/ : /^-/).test(bytesOfField(call.args[0]) ?? ""))
    return obscure(m, call.node);
  let value: bigint | undefined;
  for (const { text, word } of call.args) {
    // A word that was taken for a pattern has lost its text, but not the name that it assigns.
    const name = text[0]?.kind === "gap" ? /^\w+/.exec(labelOf(word))?.[0] : undefined;
    if (name !== undefined) forgetName(m, name);
    value = calculate(m, text, word);
  }
  return statusOf(value === undefined ? undefined : value !== 0n);
}

function wait(m: Machine, call: Invocation): Status {
  if (call.args.some((field) => /^-\w*p/.test(bytesOfField(field) ?? ""))) forgetTargets(m, call.args);
  mayComplain(m.state);
  return call.args.length === 0 ? 0 : "unknown";
}

function kill(m: Machine, call: Invocation): Status {
  if (!/^-[0l]$/.test(bytesOfField(call.args[0]) ?? "")) doubt(m, call.node, "a signal may reach the script");
  return runOpaque(m, call.node, false);
}

function hash(m: Machine, call: Invocation): Status {
  const redirectsName = call.args.some((field) => /^-\w*p|=/.test(bytesOfField(field) ?? ""));
  return redirectsName ? obscure(m, call.node) : runOpaque(m, call.node, false);
}

/** It may print and fail, and changes nothing that is modelled. */
function report(m: Machine, call: Invocation): Status {
  // Wrong use of a special builtin ends the shell.
  if (call.name === "times" && !has(m, "corners")) notModelled(m, call.node);
  return runOpaque(m, call.node, false);
}

const REPORTERS =
  "umask ulimit times jobs dirs help caller compgen complete compopt bind history disown whence where which bindkey zstyle autoload";

function named(names: string, run: Builtin): [string, Builtin][] {
  return names.split(" ").map((name) => [name, run]);
}

/** The builtins that are modelled. Any other builtin of the shell makes all that follows unknown. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ...[...PRINTERS].map(([name, printer]): [string, Builtin] => [
    name,
    (m, call) => runPrinter(m, call, printer, "builtin"),
  ]),
  ...named(": true", () => 0),
  ...named("false", () => 1),
  ...named("test [", test),
  ...named("declare typeset local export readonly", declare),
  ...named("mapfile readarray", mapfile),
  ...named("source .", source),
  ...named("break continue", loopBuiltin),
  ...named("setopt unsetopt", setopt),
  ...named("cd chdir pushd popd", cd),
  ...named(REPORTERS, report),
  ...Object.entries({
    alias,
    builtin,
    command,
    emulate,
    exec,
    getopts,
    hash,
    kill,
    pwd,
    read,
    set,
    shift,
    shopt,
    trap,
    type,
    unalias,
    unset,
    wait,
  }),
  ["eval", evalBuiltin],
  ["exit", exitBuiltin],
  ["let", letBuiltin],
  ["return", returnBuiltin],
]);
