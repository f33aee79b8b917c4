import { type Bytes, encodeUtf8 } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import { known, originAt } from "../../bytes/text";
import { runOpaque } from "../machine/doubts";
import { isBash5, type Machine } from "../machine/machine";
import { definitionsOf } from "../state/functions";
import { bytesOfField, type Invocation } from "../state/invocation";
import { mayBeAlias, optionOf } from "../state/state";
import { write } from "../state/streams";
import { localeOf, variableOf } from "../state/variables";
import { declarationOf } from "../words/declarations";
import { hasKnownTerminal } from "./terminal";

// The builtins by which bash describes its own names: `declare -p`, `type` and `command -v`.

const KEYWORD =
  /^(if|then|else|elif|fi|case|esac|for|select|while|until|do|done|in|function|time|coproc|[{}!]|\[\[|\]\])$/;

export function printLines(m: Machine, call: Invocation, lines: readonly (Bytes | undefined)[]): Status {
  if (lines.length === 0 || lines.includes(undefined)) return runOpaque(m, call.node, false);
  return write(m.state, 1, known(`${lines.join("\n")}\n`, originAt(call.node, "computed"))) ? 0 : "unknown";
}

export function printDeclarations(m: Machine, call: Invocation, names: readonly Field[]): Status {
  return printLines(
    m,
    call,
    names.map((field) => declarationOf(m, call.node, bytesOfField(field) ?? "")?.join(" ")),
  );
}

/** `undefined` for a program, which may or may not be installed. */
function kindOf(m: Machine, name: string): string | undefined {
  const definitions = definitionsOf(m.state, name);
  if (!isBash5(m) || mayBeAlias(m.state.aliases, name) || definitions?.includes(undefined)) return undefined;
  if (KEYWORD.test(name)) return "keyword";
  return definitions ? "function" : m.dialect.language.builtins.has(name) ? "builtin" : undefined;
}

export function printNames(m: Machine, call: Invocation, names: readonly Field[]): Status {
  if (names.length === 1 && bytesOfField(names[0]) === "tput" && hasKnownTerminal(m)) {
    runOpaque(m, call.node, false);
    return 0;
  }
  return printLines(
    m,
    call,
    names.map(bytesOfField).map((name = "") => kindOf(m, name) && name),
  );
}

/** Whether the script has made all that the shell holds: no caller and no unseen code has added to it. */
function isClosed({ world, state, control: { supposing, generalising } }: Machine): boolean {
  return world.emptyEnvironment === true && !state.unseen && !supposing && !generalising;
}

function printAllFunctionNames(m: Machine, call: Invocation): Status {
  const names = new Set([...m.recorder.definitions].map(({ name }) => encodeUtf8(name)));
  const defined = [...names].filter((name) => definitionsOf(m.state, name)).sort();
  const plain = isClosed(m) && !m.learned.marksFunctions && localeOf(m.state) !== "unknown";
  const lineFor = (name: string): Bytes | undefined =>
    plain && /^\w+$/.test(name) && kindOf(m, name) === "function" ? `declare -f ${name}` : undefined;
  return printLines(m, call, defined.map(lineFor));
}

/** `local` and `local -p`. */
export function printLocals(m: Machine, call: Invocation, fields: readonly Field[]): Status {
  const scope = m.control.frame?.scope;
  const isOwn = (name: string): boolean => {
    const { local } = variableOf(m.state, name);
    return local !== undefined && local.scope === scope && !local.perhaps;
  };
  const all = scope && isClosed(m) && !scope.options ? [...scope.names].sort() : [];
  const names = fields.length > 0 ? fields.map(bytesOfField) : all;
  return printLines(
    m,
    call,
    names.map((name = "") => (isOwn(name) ? declarationOf(m, call.node, name)?.join(" ") : undefined)),
  );
}

export function areNoFunctions(m: Machine, names: readonly Field[]): boolean {
  const isMissing = (name = ""): boolean => /^\w+$/.test(name) && !definitionsOf(m.state, name);
  return names.length > 0 && isClosed(m) && isBash5(m) && names.map(bytesOfField).every((name) => isMissing(name));
}

/** `declare -F`. */
export function printFunctionNames(m: Machine, call: Invocation, names: readonly Field[]): Status {
  if (names.length === 0) return printAllFunctionNames(m, call);
  if (areNoFunctions(m, names)) return 1;
  return printLines(
    m,
    call,
    names.map(bytesOfField).map((name = "") => (kindOf(m, name) === "function" ? name : undefined)),
  );
}

/** `type` and `command -V`, for a keyword or a builtin. Another locale may translate the words. */
export function printKinds(m: Machine, call: Invocation, names: readonly Field[]): Status {
  const plain = isClosed(m) && localeOf(m.state) !== "unknown" && optionOf(m.state, "posix") === false;
  const sentenceFor = (name = ""): Bytes | undefined => {
    const kind = plain ? kindOf(m, name) : undefined;
    return kind && kind !== "function" ? `${name} is a shell ${kind}` : undefined;
  };
  return printLines(m, call, names.map(bytesOfField).map(sentenceFor));
}

export function type(m: Machine, call: Invocation): Status {
  const [option, ...names] = call.args.map(bytesOfField);
  if (option !== "-t") return printKinds(m, call, call.args);
  return printLines(
    m,
    call,
    names.map((name = "") => kindOf(m, name)),
  );
}
