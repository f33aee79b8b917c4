import type * as Bash from "unbash";
import { endOf, type TextFrame, startOf } from "./frame";
import { lowerHereDoc } from "./heredocs";
import { fault, type Reading } from "./reading";
import { matchesAt } from "./scanning";
import type { Redirect } from "./tree";
import { lowerWord } from "./words";

const OTHER_OPERATOR = /<\d*-\d*>|[&>]+!|<#|>#/y;
const DESCRIPTOR_AS_TARGET = /(?:\d+|\{\w+\})[<>](?!\()/y;

function lowerDescriptor({ features }: Reading, { descriptor }: Bash.Redirection): Redirect["descriptor"] {
  if (!descriptor) return undefined;
  if (descriptor.type === "FileDescriptorVariable") {
    features.add("named-descriptor");
    return descriptor.name;
  }
  if (descriptor.end - descriptor.pos > 1) features.add("long-descriptor");
  return descriptor.value;
}

/** Gives nothing for an operator without its word, which unbash has reported. */
export function lowerRedirect(reading: Reading, frame: TextFrame, node: Bash.Redirection): Redirect | undefined {
  const { source, features } = reading;
  const descriptor = lowerDescriptor(reading, node);
  const operatorAt = node.descriptor?.end ?? node.pos;
  if (!frame.text.startsWith(node.operator, operatorAt)) features.add("split-token");
  if (node.type === "HereDoc") return node.delimiter && lowerHereDoc(reading, frame, node, node.delimiter, descriptor);
  if (!node.target) return undefined;
  if (matchesAt(OTHER_OPERATOR, frame.text, operatorAt)) features.add("operator-lookalike");
  if (matchesAt(DESCRIPTOR_AS_TARGET, frame.text, node.target.pos)) {
    if (node.operator.endsWith("&")) features.add("touching-redirects");
    else fault(reading, frame, node.target.pos, "expected redirect target");
  }
  const start = startOf(frame, node.pos);
  const end = endOf(frame, node.end);
  const operatorStart = startOf(frame, operatorAt);
  const target = lowerWord(reading, frame, node.target);
  if (node.type === "HereString") {
    features.add("here-string");
    return { kind: "herestring", source, start, end, descriptor, operatorStart, word: target };
  }
  const { operator } = node;
  if (operator.startsWith("&")) features.add(operator === "&>" ? "and-redirect" : "and-append");
  if (operator.startsWith("&") && /^\s\d+$/.test(frame.text.slice(Math.max(0, node.pos - 2), node.pos)))
    features.add("touching-redirects");
  return { kind: "redirect", source, start, end, descriptor, operatorStart, operator, target };
}
