import type { Span } from "../../bytes/source";
import type { Command, Script } from "../../syntax/tree";
import { forEachChild, type Node, walk } from "../../syntax/walk";

/** Where a node stands in the script. It is indexed on first need, and has nothing of sourced files. */
export interface Outline {
  readonly parentOf: (node: Span) => Node | undefined;
  /** Innermost first. */
  readonly ancestorsOf: (node: Span) => Node[];
  readonly bodyOf: (functionName: string) => Command | undefined;
}

interface Index {
  readonly parents: Map<Span, Node>;
  readonly bodies: Map<string, Command>;
}

function indexOf({ lines }: Script): Index {
  const index: Index = { parents: new Map(), bodies: new Map() };
  const enter = (node: Node): void => {
    if (node.kind === "function") index.bodies.set(node.name, node.body);
    forEachChild(node, (child) => {
      // Most nodes are plain text, which no rule starts from.
      if (child.kind === "literal" || (child.kind === "word" && child.plain !== undefined)) return;
      index.parents.set(child, node);
      enter(child);
    });
  };
  for (const { commands } of lines) commands.forEach(enter);
  return index;
}

export function outlineOf(script: Script): Outline {
  let index: Index | undefined;
  const parentOf = (node: Span): Node | undefined => (index ??= indexOf(script)).parents.get(node);
  return {
    parentOf,
    ancestorsOf(node: Span): Node[] {
      const ancestors: Node[] = [];
      for (let parent = parentOf(node); parent; parent = parentOf(parent)) ancestors.push(parent);
      return ancestors;
    },
    bodyOf: (name) => (index ??= indexOf(script)).bodies.get(name),
  };
}

/** The nodes of one kind, in a walk of the whole script. */
export function nodesIn<Kind extends Node["kind"]>({ lines }: Script, kind: Kind): (Node & { readonly kind: Kind })[] {
  const found: Node[] = [];
  for (const { commands } of lines) walk(commands, (node) => node.kind !== kind || found.push(node));
  return found as (Node & { readonly kind: Kind })[];
}
