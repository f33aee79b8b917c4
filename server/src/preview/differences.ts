import { diffArrays } from "diff";
import { slice } from "../bytes/text";
import type { Evaluation } from "../evaluate/interpreter";
import { listing, quiet, startOf } from "./body";
import type { Comparison, Group } from "./compare";
import { type Block, joined, type Line, type Token, token } from "./explanation";
import { ELLIPSIS } from "./glyphs";
import { table, WIDTH } from "./layout";
import { callsOf } from "./outcome";
import { cellsOf, edgeOf, roomFor } from "./visible";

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
