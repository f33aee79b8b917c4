import type { Block, Explanation, Highlight, Line, Pen, Role, Token } from "./explanation";
import { spelled } from "./glyphs";
import { widthOf } from "./layout";
import { describePen, sgrOf } from "./terminal/pen";
import { excerpt } from "./visible";

export interface TextOptions {
  /** Colour the text with SGR sequences, the only control sequences that it then holds. */
  readonly colour?: boolean | undefined;
}

const ROLE_PENS: Readonly<Record<Role, Pen>> = {
  text: {},
  code: { foreground: 6 },
  strong: { bold: true },
  quiet: { faint: true },
  footnote: { faint: true },
  caption: { faint: true, italic: true },
  warning: { foreground: 3 },
  blank: { foreground: 6 },
  control: { foreground: 6, bold: true },
  sequence: { foreground: 6 },
  gap: { foreground: 5 },
};

const HIGHLIGHT_PENS: Readonly<Record<Highlight, Pen>> = {
  cursor: { underline: true },
  difference: { inverse: true },
  tried: { foreground: 2, underline: true },
};

/** Joins neighbours that look alike. Names and gaps stay apart, as each is drawn on its own. */
export function merged(line: Line): Token[] {
  const tokens: Token[] = [];
  for (const next of line) {
    const last = tokens.at(-1);
    const alike = last?.role === next.role && last.highlight === next.highlight && last.pen === next.pen;
    if (last && alike && next.role !== "control" && next.role !== "gap") {
      tokens[tokens.length - 1] = { ...last, text: last.text + next.text };
    } else tokens.push(next);
  }
  return tokens;
}

export function plainLine(line: Line): string {
  return line.map(spelled).join("");
}

function colouredLine(line: Line): string {
  const parts = merged(line).map((part) => {
    const sgr = sgrOf(part.pen ?? { ...ROLE_PENS[part.role], ...(part.highlight && HIGHLIGHT_PENS[part.highlight]) });
    return sgr === "" ? spelled(part) : `\x1b[${sgr}m${spelled(part)}\x1b[0m`;
  });
  return parts.join("");
}

const UNDERLINES: Partial<Record<Highlight, string>> = { difference: "^", tried: "~" };
const STYLED_LENGTH = 20;
const MAX_STYLES = 3;

/** A line of a listing where there is no colour: styles are told in words, and marks go on a line below. */
export function colourless(line: Line): string[] {
  const tokens = merged(line);
  const styles = merged(tokens.map((part) => ({ role: "text", text: spelled(part), pen: part.pen }))).flatMap(
    ({ pen, text }) =>
      pen && text.trim() !== "" ? [`${describePen(pen)}: ${excerpt(text.trim(), STYLED_LENGTH)}`] : [],
  );
  const more = styles.length > MAX_STYLES ? "; and more" : "";
  const told = styles.length > 0 ? `    (${styles.slice(0, MAX_STYLES).join("; ")}${more})` : "";
  const marks = tokens.map((part) => ((part.highlight && UNDERLINES[part.highlight]) ?? " ").repeat(widthOf([part])));
  const below = marks.join("").trimEnd();
  return [plainLine(tokens) + told, ...(below === "" ? [] : [below])];
}

function blockLines(block: Block, colour: boolean): string[] {
  const draw = colour ? colouredLine : plainLine;
  if (block.kind === "notes") return block.lines.map(draw);
  const lines = colour ? block.lines.map(draw) : block.lines.flatMap(colourless);
  if (block.caption === undefined) return lines;
  return [draw([{ role: "caption", text: `${block.caption}:` }]), ...lines.map((line) => line && `  ${line}`)];
}

/** Links are left out. There is no final newline. */
export function renderText({ heading, blocks }: Explanation, { colour = false }: TextOptions = {}): string {
  const parts = [{ kind: "notes", lines: [heading] } as const, ...blocks];
  return parts.map((block) => blockLines(block, colour).join("\n")).join("\n\n");
}
