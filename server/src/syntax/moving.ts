import type { Span } from "../bytes/source";
import type { Line, Site } from "./tree";
import { forEachChild, type Node } from "./walk";

/** Changes the offsets of lines and their sites in place, for a text in which they stand further on. */
export function move(lines: readonly Line[], sites: readonly Site[], by: number): void {
  if (by === 0) return;
  const moveSpan = (span: { -readonly [Key in keyof Span]: Span[Key] }): void => {
    span.start += by;
    span.end += by;
  };
  const moveNode = (node: Node): void => {
    moveSpan(node);
    if (node.kind === "literal") return;
    if (node.kind === "redirect" || node.kind === "herestring" || node.kind === "heredoc")
      (node as { operatorStart: number }).operatorStart += by;
    if (node.kind === "heredoc") {
      moveSpan(node.delimiter);
      if (node.terminator) moveSpan(node.terminator);
    }
    forEachChild(node, moveNode);
  };
  for (const line of lines) {
    moveSpan(line);
    line.commands.forEach(moveNode);
  }
  sites.forEach(moveSpan);
}
