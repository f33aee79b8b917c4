import { type Action, type Block, type Explanation, type Line, type Link, type Token, token } from "./explanation";
import { spelled } from "./glyphs";
import { asReferences, dressed, preformatted } from "./html";
import { WIDTH, widthOf } from "./layout";
import { colourless, merged } from "./plain";

// Any token may hold a script's text. It reaches Markdown only as a plain word, in a code span or in a listing.

export interface CommandLink {
  readonly command: string;
  readonly arguments: readonly unknown[];
}

export interface MarkdownOptions {
  /** The client shows `<pre>` and styled `<span>`s, as VS Code does. */
  readonly html: boolean;
  /** The command behind a link. A link with none is left out. */
  readonly link?: ((action: Action) => CommandLink | undefined) | undefined;
}

/** No dialect of Markdown reads syntax or an address in these. */
const PLAIN_WORD = /^(?:\(?"?[A-Za-z0-9][A-Za-z0-9'-]*(?:\.\d+)*)?"?\)?[.,:;]?$|^[·→←⋯⚠=]$/;
const ASIDE_GAP = 4;
const LIST_MARKER = /^(\d+)([.)])/;

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return "`".repeat(Math.max(least, longest + 1));
}

function codeSpan(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = /^[` ]|[` ]$/.test(text) ? " " : "";
  return fence + padding + text + padding + fence;
}

/** Sets as code each word that is not plain, leaving out the punctuation that ends it. */
function wordsOf(part: Token): Token[] {
  const text = spelled(part);
  if (part.role === "code" || part.role === "control" || part.role === "gap") return [{ ...part, role: "code", text }];
  return text.split(/( +)/).flatMap((word): Token[] => {
    if (/^ *$/.test(word) || PLAIN_WORD.test(word)) return [{ ...part, text: word }];
    const end = /[.,:;]$/.test(word) ? -1 : word.length;
    return [
      { ...part, role: "code", text: word.slice(0, end) },
      { ...part, text: word.slice(end) },
    ];
  });
}

function prose(line: Line, html: boolean): string {
  const words = merged(line)
    .flatMap(wordsOf)
    .filter(({ text }) => text !== "")
    // Two code spans cannot touch, so they must look alike and merge.
    .map((word) => (word.role === "code" && !html ? token("code", word.text) : word));
  const parts = merged(words).map((part) => {
    const text = part.role === "code" ? codeSpan(part.text) : part.text;
    if (html) return dressed(text, part);
    return part.role === "strong" ? `**${text}**` : text;
  });
  return parts.join("").trim().replace(LIST_MARKER, "$1\\$2");
}

type Listing = Block & { readonly kind: "listing" };

function captioned({ caption, aside, lines }: Listing): readonly Line[] {
  if (caption === undefined) return lines;
  const [first = [], ...rest] = lines;
  const width = Math.max(...lines.map(widthOf)) + ASIDE_GAP;
  if (!aside || width + caption.length > WIDTH) {
    return [[token("caption", `${caption}:`)], ...lines.map((line) => [token("text", "  "), ...line])];
  }
  const label = token("caption", caption.charAt(0).toLowerCase() + caption.slice(1));
  return [[...first, token("text", " ".repeat(width - widthOf(first))), label], ...rest];
}

/** A hover is 13 lines high until it is dragged, so what has a caption and follows the text shares its block. */
function packed(blocks: readonly Block[]): Block[] {
  const result: Block[] = [];
  for (const block of blocks) {
    const last = result.at(-1);
    if (block.kind === "notes") result.push(block);
    else if (
      last?.kind === "listing" &&
      block.caption !== undefined &&
      result.filter(({ kind }) => kind === "listing").length === 1
    ) {
      result[result.length - 1] = { kind: "listing", lines: [...last.lines, ...captioned(block)] };
    } else result.push({ kind: "listing", lines: captioned(block) });
  }
  return result;
}

function blockMarkdown(block: Block, html: boolean): string {
  if (block.kind === "notes") return block.lines.map((line) => prose(line, html)).join("  \n");
  if (html) return preformatted(block.lines);
  const caption = block.caption === undefined ? "" : `${prose([token("text", `${block.caption}:`)], html)}\n\n`;
  const text = block.lines.flatMap(colourless).join("\n");
  const fence = fenceFor(text, 3);
  return `${caption}${fence}text\n${text}\n${fence}`;
}

function commandUri({ command, arguments: values }: CommandLink): string {
  // VS Code decodes a query more than once, so no percent sign may be left in the JSON.
  const json = JSON.stringify(values).replaceAll("%", "\\u0025");
  const query = encodeURIComponent(json).replace(/[!'()*~]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `command:${command}?${query}`;
}

function linksMarkdown(links: readonly Link[], { link }: MarkdownOptions): string {
  const anchors = links.flatMap(({ label, action }) => {
    const target = link?.(action);
    return target ? [`[${asReferences(label, /[!-/:-@[-`{-~]/g)}](${commandUri(target)})`] : [];
  });
  return anchors.join(" · ");
}

/** One sentence, which may quote a script. */
export function sentenceAsMarkdown(text: string): string {
  return prose([token("text", text)], false);
}

export function renderMarkdown({ heading, blocks, links }: Explanation, options: MarkdownOptions): string {
  const body = (options.html ? packed(blocks) : blocks).map((block) => blockMarkdown(block, options.html));
  return [prose(heading, options.html), ...body, linksMarkdown(links, options)].filter(Boolean).join("\n\n");
}
