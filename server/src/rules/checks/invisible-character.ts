import { isAscii } from "../../bytes/encoding";
import { lineStarts, positionAt, type Source, textOf } from "../../bytes/source";
import type { Command, Script } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import { around } from "../evidence/flat";
import { codeOf } from "../evidence/payload";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

const FALSE_BLANK = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/;
const ZERO_WIDTH = /[\u200b\u2060\ufeff]/;
/** A closing single quote on its own is an apostrophe. */
const CURLY_QUOTE = /[\u201c-\u201e\u2018]/;
const DIRECTION_CONTROL = /[\u202a-\u202e\u2066-\u2069]/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const IN_CODE = new RegExp(`${FALSE_BLANK.source}|${ZERO_WIDTH.source}|${CURLY_QUOTE.source}`);

function codePoint(character: string): string {
  return `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

function messageFor(character: string, start: number): Report["message"] {
  const name = codePoint(character);
  if (character === "\ufeff" && start === 0) {
    return (who) =>
      `The file starts with a byte-order mark, ef bb bf. It hides a #! line, and ${who("take")} it as part of the first word.`;
  }
  if (FALSE_BLANK.test(character))
    return (who) => `${name} looks like a space, but ${who("take")} it as part of the word.`;
  if (ZERO_WIDTH.test(character)) return (who) => `${name} cannot be seen, and ${who("take")} it as part of the word.`;
  if (CURLY_QUOTE.test(character))
    return (who) => `${character} (${name}) is a curly quote: ${who("take")} it as text, and it quotes nothing.`;
  return (who) =>
    `${name} changes the order in which this line is shown, but not the order in which ${who("read")} it.`;
}

function reportAt(source: Source, start: number, command?: Command): Report {
  const line = lineStarts(source)[positionAt(source, start).line] ?? 0;
  return {
    span: { source, start, end: start + 1 },
    oncePer: { source, start: line, end: line },
    command,
    message: messageFor(source.text.charAt(start), start),
  };
}

function inUnquotedText({ source, lines }: Script, codeEnd: number): Report[] {
  const reports: Report[] = [];
  const visit = (node: Node): boolean => {
    // A pattern that names such a character is looking for it.
    if (node.start >= codeEnd || node.kind === "parameter") return false;
    const isUnquoted = node.kind === "literal" ? node.made === "unquoted" : node.kind === "broken";
    const at = isUnquoted ? (textOf(node).split("\n", 1)[0] ?? "").search(IN_CODE) : -1;
    if (at >= 0) reports.push(reportAt(source, node.start + at));
    return true;
  };
  for (const { commands } of lines) walk(commands, visit);
  return reports;
}

function* check({ script }: Review): Iterable<Report> {
  const { source } = script;
  if (isAscii(source.text)) return;
  const code = codeOf(script);
  if (code.startsWith("\ufeff")) yield reportAt(source, 0);
  if (IN_CODE.test(code)) yield* inUnquotedText(script, code.length);
  for (const { 0: control, index } of code.matchAll(DIRECTION_CONTROL)) {
    // Right-to-left text needs embeddings and isolates, but never an override.
    const { before, after } = around(code, index, index);
    if (/[\u202d\u202e]/.test(control) || !RIGHT_TO_LEFT.test(before + after)) yield reportAt(source, index);
  }
}

export const invisibleCharacter = {
  id: "invisible-character",
  summary: "A byte-order mark, no-break space, direction control or curly quote changes the meaning or hides it.",
  level: "warning",
  preset: "default",
  shellcheck: [1018, 1082, 1110],
  check,
} as const satisfies Rule;
