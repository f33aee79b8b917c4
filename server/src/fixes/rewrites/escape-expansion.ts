import { textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Parameter, Part, Substitution } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";
import { documentBench, documentOf, reprinted } from "../documents/document";
import { edited, replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer, Proposal } from "../fixer";
import { isNoWorse } from "../proof/bench";
import { refuse, UNPROVEN } from "../refusal";
import { excerpt } from "../titles";
import { checkedEdits, nodesAround, placeOrRefusal } from "../writing/commands";
import { ancestorsOf, readBackticks } from "../writing/place";
import { inDocument, inDoubleQuotes, quoted } from "../writing/quoting";

type Escape = (text: string) => string;

/** In `` `$version` `` the backticks are punctuation, and the value is wanted between them. */
export function wantedValuesIn({ targets, trace }: Evaluation, backticks: Substitution): Parameter[] {
  const { variables } = trace(targets.shown);
  const isAlone = /^`\$\{?\w+\}?`$/.test(textOf(backticks));
  const values: Parameter[] = [];
  walk(backticks.body, (node) => {
    if (node.kind !== "parameter") return node.kind !== "substitution";
    if (isAlone || variables.has(node.name) || /^\d+$/.test(node.name)) values.push(node);
    return false;
  });
  return values.filter((value) => value.source.text[value.start - 1] !== "\\").sort((a, b) => a.start - b.start);
}

function escaped(evaluation: Evaluation, part: Part, escape: Escape, inQuotes: boolean): string {
  if (part.kind !== "substitution" || !part.backticks) return escape(textOf(part));
  const values = wantedValuesIn(evaluation, part);
  const between = (start: number, end: number): string =>
    escape(readBackticks(part.source.text.slice(start, end), inQuotes));
  const heads = values.map(
    (value, index) => between(values[index - 1]?.end ?? part.start, value.start) + textOf(value),
  );
  return heads.join("") + between(values.at(-1)?.end ?? part.start, part.end);
}

/** A variable that belongs to the generated text does so wherever it stands in it. */
function alike(part: Part, holder: Node): Part[] {
  if (part.kind !== "parameter") return [part];
  const parts: Part[] = [];
  walk(holder, (node) => {
    if (node.kind === "parameter" && node.name === part.name) parts.push(node);
    return node === holder || node.kind === "double";
  });
  return parts;
}

/** The backticks of Markdown's fences pair up across lines, so they are escaped together or not at all. */
function escapeFences({ world }: Evaluation, word: Node): Proposal {
  const { source, start } = word;
  const edits = Array.from(textOf(word).matchAll(/(?<![\\`])```(?!`)/g), ({ index }) =>
    replace({ start: start + index, end: start + index + 3 }, "\\`\\`\\`"),
  );
  const whole = { source, start: 0, end: source.text.length };
  if (edits.length % 2 === 1 || world.parse({ text: edited(whole, edits) }).problems.length > 0) refuse(UNPROVEN);
  return { title: "Escape the backticks of the fences (they are printed, and nothing runs)", keepsBytes: false, edits };
}

/** Whether the text's own reader will find it between single quotes, and so not expand it either. */
function isQuotedForReader(part: Part, word: Node): boolean {
  const before = part.source.text.slice(word.start, part.start).replace(/^[^]*\n/, "");
  return part.kind === "parameter" && /(?:^|[\s=])'[^']*$/.test(before) && before.split("'").length % 2 === 0;
}

export const escapeExpansion: FindingFixer = {
  kind: "finding",
  id: "escape-expansion",
  action: "Escape the expansion",
  answers: ["heredoc-unintended-expansion", "backticks-in-message", "expanded-too-early"],
  propose(evaluation, { rule, site, span }) {
    const { script } = evaluation;
    const around = nodesAround(script, span);
    const part = around.find((node) => node.kind === "parameter" || node.kind === "substitution");
    const word = part && ancestorsOf(script, part).find((node) => node.kind === "word");
    if (!part || !word) return undefined;
    const place = placeOrRefusal(script, part);
    if (script.source.text.startsWith("```", part.start)) return escapeFences(evaluation, word);
    if (rule === "expanded-too-early" && isQuotedForReader(part, word))
      refuse("it stands in single quotes, where the other shell would not expand it either");
    const isInBody = site?.kind === "heredoc" && site.redirect.body === word;
    const edits = alike(part, word).map((each): Edit => {
      const inQuotes = ancestorsOf(script, each)[0]?.kind === "double";
      if (isInBody || inQuotes)
        return replace(each, place.write(escaped(evaluation, each, isInBody ? inDocument : inDoubleQuotes, inQuotes)));
      return replace(each, place.write(/^\$\w+$/.test(textOf(each)) ? `\\${textOf(each)}` : quoted(textOf(each))));
    });

    const document = isInBody ? documentOf(evaluation, site) : undefined;
    const command = ancestorsOf(script, word).find((node) => node.kind === "simple");
    if (document) {
      const after = reprinted(document, edits);
      if (after === undefined || !documentBench(document).trials(after)?.every(isNoWorse)) refuse(UNPROVEN);
    } else if (command) checkedEdits(evaluation, command, edits);
    else return undefined;
    const keepsValues = /(?<!\\)\$/.test(edited(part, edits)) && part.kind === "substitution";
    const title = keepsValues
      ? `Escape the backticks of ${excerpt(part)} (they are printed, and nothing runs)`
      : `Escape ${excerpt(part)} (prints it as typed)`;
    return { title, keepsBytes: false, edits };
  },
};
