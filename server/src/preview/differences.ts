import { diffArrays } from "diff";
import { slice, type Text } from "../bytes/text";
import type { Evaluation } from "../evaluate/interpreter";
import { listing, quiet } from "./body";
import type { Comparison, Group } from "./compare";
import { type Block, joined, type Line, type Token, token } from "./explanation";
import { ELLIPSIS } from "./glyphs";
import { table, WIDTH } from "./layout";
import { callsOf, keyOf } from "./outcome";
import { cellsOf, edgeOf, roomFor } from "./visible";

/** How many bytes are kept before a difference that lies deep in the text. */
const CONTEXT = 12;
const MAX_LEAD = 28;

/** The offset at which to start every row, so that the first difference is in view. */
function startOf(texts: readonly Text[]): number {
  const [first = "", ...others] = texts.map((text) => keyOf(text).replace(/\u0100[^\u0101]*\u0101/g, ""));
  if (others.every((other) => other === first)) return 0;
  let same = 0;
  while (same < first.length && others.every((other) => other[same] === first[same])) same++;
  let start = same > MAX_LEAD ? same - CONTEXT : 0;
  // Never start inside a UTF-8 character.
  while (start > 0 && start > same - MAX_LEAD && (first.charCodeAt(start) & 0xc0) === 0x80) start--;
  return start;
}

/** The indexes of the cells that only `from` has, and of those that only `to` has. */
function changes(from: Line, to: Line): { removed: number[]; added: number[] } {
  const comparator = (a: Token, b: Token): boolean => a.text === b.text;
  const [removed, added]: [number[], number[]] = [[], []];
  let [left, right] = [0, 0];
  for (const change of diffArrays([...from], [...to], { comparator })) {
    for (let count = 0; count < change.value.length; count++) {
      if (change.removed) removed.push(left);
      if (change.added) added.push(right);
      if (!change.added) left++;
      if (!change.removed) right++;
    }
  }
  return { removed, added };
}

function marked(line: Line, indexes: readonly number[]): Line {
  return line.map((cell, at) => (indexes.includes(at) ? { ...cell, highlight: "difference" } : cell));
}

/** One row for each result. The shown shell's has one only when asked for, or when another merely lacks bytes. */
export function comparisonBlocks({ script, targets }: Evaluation, comparison: Comparison, all: boolean): Block[] {
  const { groups, instance, oneOfSeveral, sameArguments } = comparison;
  const start = startOf(groups.flatMap(({ text }) => (text ? [text] : [])));
  // Rows are cut to a line, so cells past twice that can only be the edge of this window.
  const [shown = [], ...others] = groups.map(({ text = [] }) =>
    cellsOf(edgeOf(slice(text, start), "start", roomFor(2 * WIDTH))).slice(0, 2 * WIDTH),
  );
  const changed = others.map((cells, at) => (groups[at + 1]?.text ? changes(shown, cells) : undefined));
  const lacking = changed.flatMap((change) => (change && (all || change.added.length === 0) ? change.removed : []));
  const lines = [marked(shown, lacking), ...others.map((cells, at) => marked(cells, changed[at]?.added ?? []))];
  const row = ({ shells, text }: Group, at: number): Line[] => {
    const names = shells.map((shell) => [token(targets.shells.includes(shell) ? "strong" : "text", shell)]);
    const bytes = [...(start > 0 ? quiet(ELLIPSIS) : []), ...(lines[at] ?? [])];
    return [
      joined(names, token("quiet", ", ")),
      !text ? quiet("(not reached)") : bytes.length > 0 ? bytes : quiet("(no bytes)"),
    ];
  };
  const withShown = all || lacking.length > 0;
  const caption = [
    withShown ? "By shell" : "In other shells",
    ...(instance.call ? [`called from ${callsOf(instance.call, script.source)}`] : []),
    ...(oneOfSeveral ? ["on one branch"] : []),
    ...(sameArguments ? ["with the same arguments"] : []),
  ];
  return listing(table(groups.map(row).slice(withShown ? 0 : 1)), caption.join(", "), true);
}
