import { type Result, tryAll } from "./compare";
import { type Grammar, scriptOf, simplest, type Tree } from "./generate";

/** Rules that may take each other's place. */
const COMMANDS = new Set([
  "list",
  "statement",
  "plain",
  "printer",
  "assignment",
  "body",
  "setup",
  "functions",
  "ending",
  "setting",
  "change",
  "look",
  "top",
  "astep",
  "bstep",
]);
const AT_ONCE = 6;

function descendants(tree: Tree): Tree[] {
  return tree.children.flatMap((child) => [child, ...descendants(child)]);
}

function replacements(grammar: Grammar, tree: Tree): Tree[] {
  const isCommand = COMMANDS.has(tree.rule);
  const least = isCommand ? { rule: tree.rule, template: ":", children: [] } : simplest(grammar, tree.rule);
  const inner = descendants(tree).filter(({ rule }) => (isCommand ? COMMANDS.has(rule) : rule === tree.rule));
  const size = scriptOf(tree).length;
  return [least, ...inner.slice(0, AT_ONCE - 1)].filter((other) => scriptOf(other).length < size);
}

function replaced(tree: Tree, old: Tree, other: Tree): Tree {
  return tree === old ? other : { ...tree, children: tree.children.map((child) => replaced(child, old, other)) };
}

/** A smaller script that is still wrong in the same shell. Each node is tried once, outermost first. */
export function shrink(wrong: Result): Result {
  const { sample, shell } = wrong;
  let best = wrong;
  for (let index = 0; ; index++) {
    const { tree } = best.sample;
    const node = descendants(tree)[index];
    if (!node) return best;
    const candidates = replacements(sample.profile.grammar, node).map((other) => replaced(tree, node, other));
    const results = tryAll(candidates.map((smaller) => ({ sample: { ...sample, tree: smaller }, shell })));
    const smaller = results.find(({ verdict }) => verdict === "wrong");
    if (!smaller) continue;
    best = smaller;
    index--;
  }
}
