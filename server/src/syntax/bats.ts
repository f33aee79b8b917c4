import type { Script } from "./tree";
import { walk } from "./walk";

// bats turns each `@test "name" {` into a function, and calls it. Here they are all functions of one name.

export const BATS_TEST = "@test";

/** What stands between the keyword and the brace. */
const DESCRIPTION = /(?<=^[ \t]*@test)[ \t]+(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[^"'\n])+?[ \t](?=\{\s)/gm;

/** The text, with its length kept, in which each test that `isCode` is a function. */
function withFunctions(text: string, isCode: (start: number) => boolean): string {
  return text.replace(DESCRIPTION, (found, at: number) =>
    isCode(at - BATS_TEST.length) ? "()".padEnd(found.length) : found,
  );
}

/** `read` parses a text that stands in for the script's own. */
export function readWithTests(text: string, read: (text: string) => Script): Script {
  if (!text.includes(BATS_TEST)) return read(text);
  const all = withFunctions(text, () => true);
  const script = read(all);
  const starts = new Set<number>();
  for (const { commands } of script.lines)
    walk(commands, (node) => void (node.kind === "function" && starts.add(node.start)));
  // One in a here-doc or a string is only text.
  const some = withFunctions(text, (start) => starts.has(start));
  return some === all ? script : read(some);
}
