import type { Colour, Highlight, Line, Pen, Role, Token } from "./explanation";
import { printable } from "./glyphs";
import { merged } from "./plain";
import { COLOUR_NAMES, xtermColour } from "./terminal/pen";

// VS Code keeps a span's style only if it is colour, background and radius, in that order, each with its semicolon.

interface Style {
  readonly colour?: string | undefined;
  readonly background?: string | undefined;
  readonly rounded?: boolean | undefined;
}

function themed(name: string): string {
  return `var(--vscode-${name})`;
}

// Text takes the theme's colours. Backgrounds are see-through, as high-contrast themes leave most of theirs unset.
const ROLE_STYLES: Readonly<Record<Role, Style>> = {
  text: {},
  code: {},
  strong: {},
  // In the default light theme, the colour for descriptions is that of plain text.
  quiet: { colour: themed("editorCodeLens-foreground") },
  caption: { colour: themed("editorCodeLens-foreground") },
  footnote: { colour: themed("descriptionForeground") },
  warning: { colour: themed("editorWarning-foreground") },
  blank: { colour: themed("textLink-foreground") },
  control: { colour: themed("textLink-foreground"), background: "#3794ff30", rounded: true },
  sequence: { colour: themed("textLink-foreground") },
  gap: { colour: themed("debugTokenExpression-name"), background: "#b180d728", rounded: true },
};

const ROLE_TAGS: Partial<Record<Role, string>> = { strong: "b", blank: "b", caption: "i" };

const HIGHLIGHT_BACKGROUNDS: Readonly<Record<Highlight, string>> = {
  cursor: "#88888850",
  difference: "#f14c4c50",
  tried: "#23d18b48",
};

const PEN_TAGS = [
  ["bold", "b"],
  ["italic", "i"],
  ["underline", "u"],
  ["struck", "s"],
] as const;

function styled(html: string, { colour, background, rounded }: Style): string {
  const style =
    (colour ? `color:${colour};` : "") +
    (background ? `background-color:${background};` : "") +
    (rounded ? "border-radius:3px;" : "");
  return style === "" ? html : `<span style="${style}">${html}</span>`;
}

/** Gives `html` the look of a token. */
export function dressed(html: string, { role, highlight }: Pick<Token, "role" | "highlight">): string {
  const style = ROLE_STYLES[role];
  const tag = ROLE_TAGS[role];
  const inner = tag ? `<${tag}>${html}</${tag}>` : html;
  return styled(inner, highlight ? { ...style, background: HIGHLIGHT_BACKGROUNDS[highlight] } : style);
}

function cssColour(colour: Colour | undefined): string | undefined {
  if (typeof colour !== "number") return colour;
  if (colour >= 16) return cssColour(xtermColour(colour));
  const name = COLOUR_NAMES[colour % 8] ?? "";
  return themed(`terminal-ansi${colour < 8 ? "" : "Bright"}${name.charAt(0).toUpperCase()}${name.slice(1)}`);
}

function penned(html: string, pen: Pen): string {
  const ink = cssColour(pen.foreground) ?? (pen.faint ? ROLE_STYLES.quiet.colour : undefined);
  const paper = cssColour(pen.background);
  const [colour, background] = pen.inverse
    ? [paper ?? themed("editorHoverWidget-background"), ink ?? themed("editorHoverWidget-foreground")]
    : [ink, paper];
  const tagged = PEN_TAGS.reduce((inner, [name, tag]) => (pen[name] ? `<${tag}>${inner}</${tag}>` : inner), html);
  return styled(tagged, { colour: pen.hidden ? "#0000" : colour, background });
}

/** As character references, which neither HTML nor Markdown reads as syntax. */
export function asReferences(text: string, special: RegExp): string {
  return printable(text).replace(special, (character) => `&#${character.charCodeAt(0)};`);
}

function tokenHtml(part: Token): string {
  const text = asReferences(part.text, /[&<>"`[\]\\]/g);
  if (part.pen) return penned(text, part.pen);
  // A name is as wide with its padding as with the brackets of plain text, so that columns line up in both.
  return dressed(part.role === "control" ? ` ${text} ` : text, part);
}

/** Markdown reads nothing inside a block that starts with `<pre>`. */
export function preformatted(lines: readonly Line[]): string {
  // HTML drops a newline that comes straight after the tag, so an empty line holds a space.
  return `<pre>${lines.map((line) => merged(line).map(tokenHtml).join("") || " ").join("\n")}</pre>`;
}
