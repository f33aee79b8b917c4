import { textOf } from "../bytes/source";
import { bytesOf } from "../bytes/text";
import type { Dialect } from "../dialects/dialect";
import { DIALECTS } from "../dialects/shells";
import type { Evaluation, Event, Happening } from "../evaluate/interpreter";
import type { Script } from "../syntax/tree";
import { type Node, walk } from "../syntax/walk";
import { flat } from "./evidence/flat";

// Most scripts for `sh` use nothing in which its four shells differ. If the first has no finding, nor have the others.

const SHARED_ESCAPE = /^\\(?:[\\abfnrtv]|[0-7]{1,3})$/;
const SHARED_CONVERSION = /^%(?:[-\d.]*[sdx]|[b%])$/;
/** Braces that bash expands, and a class that only bash negates. */
const BASH_PATTERN = /\{.*(?:,|\.\.)|\[\^/;

function isSharedSyntax(node: Node, dialects: readonly Dialect[]): boolean {
  if (node.kind === "ansi") return false;
  if (node.kind === "double") return !node.localised;
  if (node.kind === "literal") return node.made !== "unquoted" || !BASH_PATTERN.test(node.bytes.slice(0, 200));
  if (node.kind === "arithmetic") return !/\*\*|\+\+|--|[#,]/.test(node.expression.text.replace(/\$\{?#/g, ""));
  if (node.kind !== "parameter") return true;
  if (node.index ?? node.prefix === "!") return false;
  if (node.operation && node.operation.kind !== "default" && node.operation.kind !== "remove") return false;
  const owners = dialects.filter(
    ({ language }) => language.specialVariables.test(node.name) || language.presetVariables.test(node.name),
  );
  return owners.length === 0 || owners.length === dialects.length;
}

function isReadAlike({ lines }: Script, dialects: readonly Dialect[]): boolean {
  let isAlike = lines.every(({ features }) =>
    features.every((each) => dialects.every(({ syntax }) => syntax.has(each))),
  );
  for (const { commands } of lines) walk(commands, (node) => (isAlike &&= isSharedSyntax(node, dialects)));
  return isAlike;
}

function isRunAlike({ event }: Happening, dialects: readonly Dialect[]): boolean {
  if (event.kind !== "command" || event.runs === "function") return true;
  const name = bytesOf(event.fields[0]?.text ?? []) ?? "";
  const isBuiltin = event.runs === "builtin";
  if (dialects.some(({ language }) => language.builtins.has(name) !== isBuiltin)) return false;
  if (name === "read") return /^[^-]*(?:-r [^-]*)?$/.test(event.fields.map(({ text }) => flat(text)).join(" "));
  return !isBuiltin || !/\s==\s|pipefail/.test(textOf(event.at));
}

function isPrintedAlike(event: Event): boolean {
  switch (event.kind) {
    case "escape":
      return event.context === "format" && SHARED_ESCAPE.test(flat(event.typed));
    case "conversion":
      // BusyBox does not take an empty argument for 0.
      if (/[dx]/.test(event.letter) && !event.field?.text.length) return false;
      return SHARED_CONVERSION.test(flat(event.typed));
    default:
      return !/^(?:option|option-printed|escape-unknown|cut|bad-format)$/.test(event.kind);
  }
}

/** Whether the walk of the first target has met nothing that the others do in another way. */
export function runsAlike({ script, targets, trace, entered }: Evaluation): boolean {
  if (targets.name !== "sh") return false;
  const dialects = targets.shells.map((shell) => DIALECTS[shell]);
  const { sites, happenings } = trace(targets.shown);
  return (
    [...sites.values()].every(({ runs }) => runs.every(({ events }) => events.every(isPrintedAlike))) &&
    happenings.every((each) => isRunAlike(each, dialects)) &&
    [script, ...entered()].every((each) => isReadAlike(each, dialects))
  );
}
