import { textOf } from "../../server/src/bytes/source";
import { parseScript } from "../../server/src/syntax/parse";
import type { Part, Script } from "../../server/src/syntax/tree";
import { type Node, walk } from "../../server/src/syntax/walk";

export function parsed(text: string): Script {
  return parseScript({ text });
}

export function nodesOf(script: Script): Node[] {
  const nodes: Node[] = [];
  for (const line of script.lines) walk(line.commands, (node) => void nodes.push(node));
  return nodes;
}

export function allOf<Kind extends Node["kind"]>(kind: Kind, text: string) {
  return nodesOf(parsed(text)).filter((node): node is Node & { kind: Kind } => node.kind === kind);
}

export function featuresOf(text: string) {
  return parsed(text).lines.flatMap((line) => line.features);
}

export function siteTexts(script: Script): string[] {
  return script.sites.map(textOf);
}

/** `made:bytes` for each literal, and the kind for any other part. */
export function outline(parts: readonly Part[]): string[] {
  return parts.map((part) => (part.kind === "literal" ? `${part.made}:${part.bytes}` : part.kind));
}
