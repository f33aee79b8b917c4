import { encodeUtf8 } from "../../bytes/encoding";
import type { Status } from "../../bytes/field";
import { lineOf, type Span, textOf } from "../../bytes/source";
import { gap, known, type Text } from "../../bytes/text";
import { isBash5, isZsh, type Machine } from "../machine/machine";
import { allUnknown, UNSET, type Value, type Variable } from "../state/state";
import { variableOf } from "../state/variables";
import { indexed, isSpecial, lookUp, scalar } from "./lookup";

// The shell's own variables, where their values follow from the script.

export function statusText(status: Status): Text {
  return typeof status === "number" ? known(String(status)) : gap("$?", { integer: true });
}

function functionNames(m: Machine): Value | undefined {
  const names: Text[] = [];
  for (let call = m.control.call; call; call = call.caller) names.push(known(encodeUtf8(call.name)));
  // Unless the environment is known, another script may be sourcing this one.
  const whole =
    m.world.emptyEnvironment === true &&
    !m.control.generalising &&
    !m.control.supposing &&
    m.control.sourcing.length === 0;
  if (!whole) return undefined;
  return names.length === 0 ? UNSET.value : indexed([...names, known("main")]);
}

/** bash counts lines in its own way in a subshell, in `eval`, and in a command of several lines. */
function lineNumber({ control: { command, call, evaluating, subshell }, script }: Machine): Value | undefined {
  // In the words of `for`, `case` or `[[ ]]`, the running command is still the one that led there.
  if (evaluating > 0 || call?.at === command) return undefined;
  const plain =
    command?.source === script.source && !subshell && command.redirects.length === 0 && !textOf(command).includes("\n");
  return plain ? scalar(known(String(lineOf(command)))) : undefined;
}

/** The line of each running call, where each stands alone on one line of the script. */
function callLines(m: Machine): Value | undefined {
  if (!functionNames(m) || m.control.subshell || m.control.evaluating > 0) return undefined;
  const lines: Text[] = [];
  for (let call = m.control.call; call; call = call.caller) {
    if (call.at.source !== m.script.source || /[\n<>]/.test(textOf(call.at))) return undefined;
    lines.push(known(String(lineOf(call.at))));
  }
  return indexed([...lines, known("0")]);
}

const VALUES = new Map<string, (m: Machine) => Value | undefined>([
  ["PIPESTATUS", (m): Value | undefined => m.state.stageStatuses && indexed(m.state.stageStatuses.map(statusText))],
  ["FUNCNAME", functionNames],
  ["LINENO", lineNumber],
  ["_", ({ state }): Value | undefined => state.lastArgument && scalar(state.lastArgument)],
  ["BASH_LINENO", callLines],
  ...["RANDOM", "SRANDOM", "SECONDS", "PPID", "BASHPID", "EPOCHSECONDS"].map(
    (name) => [name, (): Value => scalar(gap(`$${name}`, { integer: true }))] as const,
  ),
]);

export function variableNamed(m: Machine, name: string): Variable {
  const variable = lookUp(m, name);
  const inherited = variable.value.kind === "unknown" && variable.value.inherited;
  const value = inherited && isBash5(m) ? VALUES.get(name)?.(m) : undefined;
  return value ? { ...variable, value } : variable;
}

/** The variables of which only the first element, or only the file that they name, is known. */
export function pathVariable(m: Machine, name: string, at: Span): Text | undefined {
  if (name === "BASH_SOURCE" && isSpecial(m, name)) return gap("$BASH_SOURCE", { path: at.source.path });
  if (name === "FUNCNAME" && isBash5(m) && m.control.frame?.function !== undefined)
    return known(encodeUtf8(m.control.frame.function));
  return name === "PWD" && lookUp(m, name).value.kind === "unknown"
    ? gap("$PWD", { path: m.state.directory })
    : undefined;
}

/** `${!prefix*}`. The shell's own names have no small letters. */
export function namesStarting(m: Machine, prefix: string): string[] | undefined {
  const { state, world } = m;
  const closed =
    world.emptyEnvironment &&
    !world.values?.size &&
    !m.control.supposing &&
    !m.control.generalising &&
    state.otherwise !== allUnknown;
  if (!closed || !isBash5(m) || !/[a-z]|^Z/.test(prefix)) return undefined;
  const names = state.names.names.filter((name) => name.startsWith(prefix) && variableOf(state, name) !== UNSET);
  const isSet = ({ value }: Variable): boolean =>
    value.kind === "scalar" ? !value.maybeUnset : value.kind === "indexed" || value.kind === "associative";
  return names.every((name) => isSet(variableOf(state, name))) ? names.sort() : undefined;
}

/** The file that `$0` names. In zsh that depends on where it is used. */
export function scriptPath(m: Machine): string | undefined {
  const movesWithCode = isZsh(m) && (m.control.frame !== undefined || m.control.call !== undefined);
  return movesWithCode ? undefined : m.script.source.path;
}
