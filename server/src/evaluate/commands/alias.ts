import type { Bytes } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import { bytesOf, knownPrefix } from "../../bytes/text";
import { runOpaque, unmodelled } from "../machine/doubts";
import { isBash, isBash5, type Machine } from "../machine/machine";
import { bytesOfField, type Invocation } from "../state/invocation";
import { joinStatuses } from "../state/join";
import { optionOf } from "../state/state";
import { printLines } from "./describe";
import { parseOptions } from "./options";

const RESERVED = /^(if|then|else|elif|fi|for|while|until|do|done|case|esac|in|function|time|select)$/;

function setAlias(m: Machine, name: string, text: Bytes | null | undefined): void {
  const old = m.state.aliases.get(name);
  const only = text === null ? old?.only : !old || old.only === text ? text : undefined;
  m.state.aliases = new Map(m.state.aliases).set(name, { text, only });
}

function definitionOf(m: Machine, name: string): Bytes | undefined {
  const text = m.state.aliases.get(name)?.text;
  const plain = isBash5(m) && optionOf(m.state, "posix") === false && /^[^']*$/.test(text ?? "'");
  return plain ? `alias ${name}='${text ?? ""}'` : undefined;
}

function aliasOne(m: Machine, call: Invocation, { text, spread }: Field): Status {
  const whole = bytesOf(text);
  const name = /^([^=]*)=/.exec(knownPrefix(text))?.[1];
  if (name === undefined && whole !== undefined && !whole.startsWith("-"))
    return printLines(m, call, [definitionOf(m, whole)]);
  if (name === undefined || !/^[\w.][\w.:+-]*$/.test(name) || RESERVED.test(name)) return unmodelled(m, call.node);
  setAlias(m, name, whole?.slice(name.length + 1));
  return spread ? "unknown" : 0;
}

export function alias(m: Machine, call: Invocation): Status {
  const dashes = bytesOfField(call.args[0]) === "--";
  // To dash, `--` is the name of an alias.
  if (call.args.length === Number(dashes) || (dashes && !isBash(m))) {
    for (const field of call.args.slice(1)) aliasOne(m, call, field);
    return runOpaque(m, call.node, false);
  }
  return call.args
    .slice(Number(dashes))
    .map((field) => aliasOne(m, call, field))
    .reduce(joinStatuses);
}

export function unalias(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "a");
  const { aliases } = m.state;
  const names = parsed?.options.has("a") ? [...aliases.keys()] : (parsed?.operands.map(bytesOfField) ?? [undefined]);
  const named = names.filter((name) => name !== undefined);
  const certain = named.length === names.length && isBash5(m);
  for (const name of certain ? named : aliases.keys())
    if (aliases.has(name)) setAlias(m, name, certain ? null : undefined);
  const stood = named.length > 0 && named.every((name) => typeof aliases.get(name)?.text === "string");
  return certain && (parsed?.options.has("a") === true || (stood && new Set(named).size === named.length))
    ? 0
    : runOpaque(m, call.node, false);
}
