import { decodeUtf8 } from "../../bytes/encoding";
import { bytesOf, knownPrefix, slice, type Text } from "../../bytes/text";
import type { Assignment } from "../../syntax/tree";
import { charge, isBash5, type Machine } from "../machine/machine";
import type { Prepared } from "../state/expansion";
import { prepare } from "../words/assignment";

// bash reads an argument of `declare` again, and finds subscripts and arrays that were in quotes.

/** Its values are the same whenever they are read: none holds an expansion or a pattern. */
const FIXED_ARRAY = /^\((?:[\w .,:/=+%@-]|\[\w+\]=|'[^'\0]*'|"[^"$`\\\0]*")*\)$/;

function parseAssignment(m: Machine, code: string): Assignment | undefined {
  charge(m, 100 + code.length * 2);
  const { lines, problems } = m.world.parse({ text: decodeUtf8(code) });
  const command = lines[0]?.commands[0];
  return problems.length === 0 && command?.kind === "simple" ? command.assignments[0] : undefined;
}

/** `declare -a v='(a b)'`. */
export function spelledArray(m: Machine, name: string, value: Text): Prepared | undefined {
  const code = bytesOf(value) ?? "";
  const node = isBash5(m) && FIXED_ARRAY.test(code) ? parseAssignment(m, `${name}=${code}`) : undefined;
  return node && prepare(m, node);
}

/** `declare 'v[2]=a'`. */
export function spelledElement(m: Machine, argument: Text): Prepared | undefined {
  const start = /^[A-Za-z_]\w*\[\w+\]\+?=(?=[^(])/.exec(knownPrefix(argument))?.[0];
  if (start === undefined || !isBash5(m)) return undefined;
  const node = parseAssignment(m, start);
  return node && { kind: "text", node, text: slice(argument, start.length) };
}
