import { type Bytes, isAscii } from "../bytes/encoding";
import { MAX_BYTES } from "../bytes/text";
import type { Budget } from "../matching/regex";
import type { ReplacementPart } from "./sed-operands";
import type { Substitution } from "./sed-script";

function inCase(bytes: Bytes, casing: string): Bytes {
  if (casing === "U" || casing === "u") return bytes.toUpperCase();
  return casing === "L" || casing === "l" ? bytes.toLowerCase() : bytes;
}

function expand(replacement: readonly ReplacementPart[], groups: readonly Bytes[]): Bytes | undefined {
  let output = "";
  let lasting = "E";
  let once = "";
  for (const part of replacement) {
    if (typeof part === "object") {
      if (once !== "") return undefined;
      if ("ul".includes(part.casing)) once = part.casing;
      else lasting = part.casing;
      continue;
    }
    const bytes = typeof part === "number" ? (groups[part] ?? "") : part;
    if (
      (once !== "" && bytes === "") ||
      ((once !== "" || lasting !== "E") && (!isAscii(bytes) || bytes.includes("\0")))
    )
      return undefined;
    output += inCase(bytes.slice(0, 1), once || lasting) + inCase(bytes.slice(1), lasting);
    if (output.length > MAX_BYTES) return undefined;
    once = "";
  }
  return output;
}

/** The line after an `s` command, or `null` if it replaced nothing. */
export function substitute(command: Substitution, line: Bytes, budget: Budget): Bytes | null | undefined {
  const { regex, replacement, occurrence, global } = command;
  const matches = regex.search(line, global ? Infinity : occurrence, budget)?.slice(occurrence - 1);
  if (!matches) return undefined;
  let output = "";
  let at = 0;
  for (const { start, end, groups } of matches) {
    const expanded = expand(replacement, groups);
    if (expanded === undefined || output.length > MAX_BYTES || (budget.steps -= replacement.length) < 0)
      return undefined;
    output += line.slice(at, start) + expanded;
    at = end;
  }
  return matches.length > 0 ? output + line.slice(at) : null;
}
