import type { Bytes } from "../../bytes/encoding";
import { bytesOf, known, originAt, type Text } from "../../bytes/text";
import { isSpecial, NAME } from "../assign";
import { inBucketOrder } from "../expansion/selection";
import type { Field, Status } from "../field";
import { definitionsOf } from "../flow/calls";
import { bytesOfField, type Invocation } from "../flow/invocation";
import { runOpaque } from "../flow/program";
import { has, type Machine } from "../machine";
import { printContext } from "../print-context";
import { singleQuoted } from "../printing/quote";
import type { Value } from "../state/state";
import { write } from "../state/streams";
import { variableOf } from "../state/variables";

// The builtins by which bash describes its own names: `declare -p`, `type -t` and `command -v`.

const ATTRIBUTE_ORDER = "aAinrxlu";
const KEYWORD =
  /^(if|then|else|elif|fi|case|esac|for|select|while|until|do|done|in|function|time|coproc|[{}!]|\[\[|\]\])$/;

/** A variable's letters. Whether it is exported is only known if the environment is. */
export function attributesOf(m: Machine, name: string): string | undefined {
  const { value, attributes } = variableOf(m.state, name);
  const inherited =
    m.world.emptyEnvironment !== true ||
    m.world.values?.has(name) === true ||
    m.dialect.language.presetVariables.test(name);
  const certain =
    value.kind !== "unknown" && !attributes.includes("?") && m.forks === 0 && !inherited && !isSpecial(m, name);
  return certain && has(m, "corners")
    ? [...ATTRIBUTE_ORDER].filter((letter) => attributes.includes(letter)).join("")
    : undefined;
}

function quoted(m: Machine, call: Invocation, text: Text): Bytes | undefined {
  const bytes = bytesOf(text);
  if (bytes === undefined || /[\x80-\xff]/.test(bytes)) return undefined;
  return /^[ -~]*$/.test(bytes)
    ? `"${bytes.replace(/["$\\`]/g, "\\$&")}"`
    : singleQuoted(bytes, printContext(m, call.node));
}

function spelled(m: Machine, call: Invocation, value: Value): Bytes | undefined {
  if (value.kind === "scalar") return quoted(m, call, value.text);
  const entries =
    value.kind === "indexed" ? [...value.items] : value.kind === "associative" ? inBucketOrder(value.items) : undefined;
  const elements = entries?.map(([key, text]) => {
    const element = /^\w+$/.test(String(key)) ? quoted(m, call, text) : undefined;
    return element && `[${key}]=${element}`;
  });
  if (!elements || elements.includes(undefined)) return undefined;
  return `(${elements.join(" ")}${value.kind === "associative" && elements.length > 0 ? " " : ""})`;
}

function declaration(m: Machine, call: Invocation, name: string): Bytes | undefined {
  const letters = NAME.test(name) ? attributesOf(m, name) : undefined;
  if (letters === undefined) return undefined;
  const start = `declare -${letters === "" ? "-" : letters} ${name}`;
  const { value } = variableOf(m.state, name);
  // With no attribute either, it may not have been declared at all.
  if (value.kind === "unset") return letters === "" ? undefined : start;
  const text = spelled(m, call, value);
  return text && `${start}=${text}`;
}

export function printLines(m: Machine, call: Invocation, lines: readonly (Bytes | undefined)[]): Status {
  if (lines.length === 0 || lines.includes(undefined)) return runOpaque(m, call.node, false);
  return write(m.state, 1, known(`${lines.join("\n")}\n`, originAt(call.node, "computed"))) ? 0 : "unknown";
}

export function printDeclarations(m: Machine, call: Invocation, names: readonly Field[]): Status {
  return printLines(
    m,
    call,
    names.map((field) => declaration(m, call, bytesOfField(field) ?? "")),
  );
}

/** `undefined` for a program, which may or may not be installed. */
function kindOf(m: Machine, name: string): string | undefined {
  const definitions = definitionsOf(m.state, name);
  if (!has(m, "corners") || m.state.aliases.has(name) || definitions?.includes(undefined)) return undefined;
  if (KEYWORD.test(name)) return "keyword";
  return definitions ? "function" : m.dialect.language.builtins.has(name) ? "builtin" : undefined;
}

export function printNames(m: Machine, call: Invocation, names: readonly Field[]): Status {
  return printLines(
    m,
    call,
    names.map(bytesOfField).map((name = "") => kindOf(m, name) && name),
  );
}

/** `declare -F f`. */
export function printFunctionNames(m: Machine, call: Invocation, names: readonly Field[]): Status {
  return printLines(
    m,
    call,
    names.map(bytesOfField).map((name = "") => (kindOf(m, name) === "function" ? name : undefined)),
  );
}

export function type(m: Machine, call: Invocation): Status {
  const [option, ...names] = call.args.map(bytesOfField);
  return printLines(m, call, option === "-t" ? names.map((name = "") => kindOf(m, name)) : []);
}
