import { encloses, type Span } from "../../bytes/source";
import type { Command, List } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import type { View } from "../review";
import { audienceOf } from "./audience";
import { originOf } from "./blame";
import { flat, slicerOf } from "./flat";

// A loop of unknown length leaves a gap in what it writes, so a parser never sees the comma of its last turn.

export interface LastComma {
  readonly comma: Span;
  /** The command that closes the list, and the bracket with which it does. */
  readonly closer: Span;
  readonly bracket: string;
}

function listsIn(node: Node | undefined, { script }: View): readonly List[] {
  if (!node) return [script.lines.flatMap(({ commands }) => commands)];
  if (node.kind === "if") return [...node.branches.map(({ body }) => body), node.otherwise ?? []];
  return "body" in node && Array.isArray(node.body) ? [node.body as List] : [];
}

/** The command after a loop, past its redirections and the pipeline that feeds it. */
function commandAfter(loop: Node, view: View): Command | undefined {
  let whole = loop;
  let parent = view.outline.parentOf(whole);
  while (parent?.kind === "redirected" || (parent?.kind === "pipeline" && parent.end === whole.end))
    parent = view.outline.parentOf((whole = parent));
  const list = listsIn(parent, view).find((each) => each.some((command) => command === whole));
  return list?.[list.findIndex((command) => command === whole) + 1];
}

/** The loops that end each turn with a comma, and are followed at once by the end of a list in a JSON file or for jq. */
export function* lastCommasIn(view: View): Iterable<LastComma> {
  const { script, trace, outline } = view;
  for (const [site, { unbounded, output, runs }] of trace.sites) {
    const chars = unbounded && site.source === script.source ? flat(output).trimEnd() : "";
    const loop = chars.endsWith(",") ? outline.parentOf(site.command) : undefined;
    if ((loop?.kind !== "for" && loop?.kind !== "while") || loop.body.at(-1) !== site.command) continue;
    const next = commandAfter(loop, view);
    const closer = next && script.sites.find((each) => each.command === next);
    const record = closer && trace.sites.get(closer);
    const bracket = /^\s*([\]}])/.exec(flat(record?.output ?? []))?.[1];
    const [own, other] = [runs, record?.runs].map((each) => each?.[0] && audienceOf(each[0].destination, view));
    if (!closer || !bracket || !own || own.file !== other?.file) continue;
    const [reader] = own.readers.filter(({ name }) => name !== "cat" && name !== "tee");
    // The script may take the comma out again.
    const mends = /\b(?:sed|truncate|perl)\b/.test(script.source.text.slice(closer.end, closer.end + 500));
    const comma = originOf(slicerOf(output)(chars.length - 1, chars.length));
    if ((reader ? reader.name === "jq" : own.file?.endsWith(".json") && !mends) && comma && encloses(loop, comma))
      yield { comma, closer, bracket };
  }
}
