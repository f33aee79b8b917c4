import type { Status, Truth } from "../../bytes/field";
import { known } from "../../bytes/text";
import type { SyntaxFeature } from "../../dialects/syntax";
import { bareText } from "../../syntax/lookalikes";
import type { Command, CommandOf, Condition, Line, Simple, Word } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { testFields } from "../commands/test";
import { has, type Machine } from "../machine/machine";
import { definitionsOf } from "../state/functions";
import { bytesOfField } from "../state/invocation";
import { statusOf } from "../state/state";
import { complain, mayComplain } from "../state/streams";
import { expandFields } from "../words/fields";

// dash and BusyBox lack `[[ ]]`, `(( ))` and `+=`. In their plain forms these are no syntax errors there, but commands.

function termsOf(condition: Condition): Condition[] {
  return condition.kind === "and" || condition.kind === "or" ? condition.operands.flatMap(termsOf) : [condition];
}

/** A term's words, and its operators as text. */
function wordsOf(term: Condition): (Word | string)[] {
  if (term.kind === "not") return ["!", ...wordsOf(term.operand)];
  if (term.kind === "unary") return [term.operator, term.operand];
  return term.kind === "binary" ? [term.left, term.operator, term.right] : [];
}

/** Whether it is still one command with these words. `leads`: no `!`, `&&`, `||` or `|` comes before it. */
function isPlainTest(m: Machine, node: CommandOf<"conditional">, leads: boolean): boolean {
  const words = termsOf(node.condition)
    .flatMap(wordsOf)
    .filter((word) => typeof word !== "string");
  const between = [node.start, ...words.map(({ end }) => end)]
    .map((start, index) => node.source.text.slice(start, words[index]?.start ?? node.end))
    .join(" ");
  const isClosed = /^[ \t]*($|[;&|\n)#])/.test(node.source.text.slice(node.end, node.end + 80));
  if (!isClosed || /[()<>\n]/.test(between) || words.some((word) => /[()<>&|;]/.test(bareText(word)))) return false;
  // To dash, `&&` and `||` end the command.
  return has(m, "test-command") || (!between.includes("||") && (leads || !between.includes("&&")));
}

function isPlainArithmetic(m: Machine, { expression: { text } }: CommandOf<"arithmetic-command">): boolean {
  const name = /^ *([A-Za-z_]\w*)[-+*/%=!\w $]*$/.exec(text)?.[1];
  return name !== undefined && !definitionsOf(m.state, name) && !m.dialect.language.builtins.has(name);
}

function isLoneAppend({ assignments, words, redirects }: Simple): boolean {
  const appends = [...assignments, ...words].some((node) => node.kind === "assignment" && node.append);
  return !appends || (assignments.length === 1 && words.length + redirects.length === 0);
}

/** Whether the shell, which lacks the feature, runs each use of it in the line as a command and goes on. */
export function runsAsCommand(m: Machine, { commands }: Line, feature: SyntaxFeature): boolean {
  if (m.dialect.language.family !== "ash" || !/^(conditional|arithmetic-command|append)$/.test(feature)) return false;
  const following = new Set<Command>();
  let plain = true;
  walk(commands, (node) => {
    if (node.kind === "and-or") for (const command of node.commands.slice(1)) following.add(command);
    if (node.kind === "pipeline") for (const command of node.stages) following.add(command);
    if (node.kind === "not" || node.kind === "redirected") following.add(node.command);
    if (node.kind === feature && node.kind === "conditional") plain &&= isPlainTest(m, node, !following.has(node));
    if (node.kind === feature && node.kind === "arithmetic-command") plain &&= isPlainArithmetic(m, node);
    if (node.kind === "simple" && feature === "append") plain &&= isLoneAppend(node);
    return plain;
  });
  return plain;
}

/** BusyBox splits the words as for `test`, and takes what follows `==` for a pattern even in quotes. */
function testTerm(m: Machine, node: Command, term: Condition): Truth {
  const args = wordsOf(term).flatMap((word) =>
    typeof word === "string" ? { text: known(word), word: node } : expandFields(m, [word]),
  );
  const isLiteral = args.length < 3 || !/[*?[\\]/.test(bytesOfField(args.at(-1)) ?? "*");
  const verdict = isLiteral && !args.some(({ spread }) => spread) ? testFields(m, args) : "error";
  if (verdict !== "error") return verdict;
  mayComplain(m.state);
  return undefined;
}

/** `[[ ]]` in a shell that does not have it as syntax. */
export function runTestCommand(m: Machine, node: CommandOf<"conditional">): Status {
  const { condition } = node;
  const terms = termsOf(condition);
  const truths = terms.map((term) => testTerm(m, node, term));
  if (!has(m, "test-command")) {
    complain(m.state);
    return isPlainTest(m, node, true) ? 127 : "unknown";
  }
  const isFlat = !("operands" in condition) || condition.operands.length === terms.length;
  if (!isFlat || truths.includes(undefined) || !isPlainTest(m, node, true)) return "unknown";
  return statusOf(condition.kind === "or" ? truths.includes(true) : !truths.includes(false));
}
