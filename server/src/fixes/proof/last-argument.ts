import { type Span, textOf } from "../../bytes/source";
import type { Script } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";

// A fix may change a command's last argument, which the next command finds in `$_`.

const LAST_ARGUMENT = /\$_\b|\$\{_\b/;
/** How far past a command `$_` is taken to mean its last argument. */
const NEXT_COMMAND_REACH = 300;
/** `mkdir "$dir" && cd "$_"` can only read the argument of that program. */
const AFTER_PROGRAM = /\b(?:mkdir|touch|cp|mv|ln|test)\s[^\n;&|]*(?:&&|;|\n)[^\n;&|]*$/;

const strayReads = new WeakMap<Script, boolean>();

function isStrayRead(node: Node): boolean {
  if (node.kind === "simple") return /^trap\s/.test(textOf(node)) && LAST_ARGUMENT.test(textOf(node));
  if (node.kind !== "parameter" || node.name !== "_") return false;
  return !AFTER_PROGRAM.test(node.source.text.slice(Math.max(0, node.start - NEXT_COMMAND_REACH), node.start));
}

/** In a trap, a loop or a function, or after a call, any command may be the one before. */
function hasStrayRead(script: Script): boolean {
  let found = strayReads.get(script);
  if (found !== undefined) return found;
  found = false;
  if (LAST_ARGUMENT.test(script.source.text))
    for (const { commands } of script.lines) walk(commands, (node) => !(found ||= isStrayRead(node)));
  strayReads.set(script, found);
  return found;
}

export function lastArgumentIsRead(script: Script, { source, end }: Span): boolean {
  return LAST_ARGUMENT.test(source.text.slice(end, end + NEXT_COMMAND_REACH)) || hasStrayRead(script);
}
