import { lineOf, textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import { type NearMiss, nearMissOf } from "../../rules/evidence/terminators";
import type { HereDoc } from "../../syntax/tree";
import { insert, replace } from "../edits";
import type { Edit } from "../fix";
import type { SiteFixer } from "../fixer";
import { readsAsWell } from "../proof/alone";

/** The terminator gets its line to itself. What followed it goes where it has the meaning that was intended. */
function mended(redirect: HereDoc, { line, before, after }: NearMiss): Edit[] | undefined {
  const tabs = redirect.stripsTabs ? (/^\t*/.exec(before)?.[0] ?? "") : "";
  const terminator = tabs + redirect.delimiter.value;
  const rest = after.replace(/^[\s\u200b]*(?:;(?![;&])\s*)?/, "").trimEnd();
  if (rest === "") return [replace(line, terminator)];
  if (!/^(?:[|&>]|\d>)/.test(rest)) return [replace(line, `${terminator}\n${before}${rest}`)];
  // A pipe, a list or a redirection goes on from the command, if nothing else does.
  const between = line.source.text.slice(redirect.end, redirect.body.start - 1);
  if (
    !/^(?:[ \t]*\d?>>?[ \t]*[^\s;&|#()]+)*[ \t]*$/.test(between.slice(0, 500)) ||
    /[|&\\]$/.test(rest.replace(/(?<!&)&$/, ""))
  ) {
    return undefined;
  }
  return [insert(redirect.end + between.trimEnd().length, ` ${rest}`), replace(line, terminator)];
}

/** Whether the here-doc, read alone, ends at `end`. */
function endsAt(evaluation: Evaluation, redirect: HereDoc, end: number, closing: string): boolean {
  const operator = textOf({ ...redirect, start: redirect.operatorStart });
  const text = `cat ${operator}\n${redirect.source.text.slice(redirect.body.start, end)}${closing}\n`;
  const { sites, lines } = evaluation.world.parse({ text });
  const [site] = sites;
  return (
    site?.kind === "heredoc" &&
    site.redirect.terminator?.end === text.length - 1 &&
    lines.length === 1 &&
    readsAsWell(evaluation, text, text)
  );
}

export const heredocClose: SiteFixer = {
  kind: "site",
  id: "heredoc-close",
  action: "Close the here-doc",
  reveals: true,
  answers: ["heredoc-unterminated"],
  propose(evaluation, site) {
    if (site.kind !== "heredoc" || site.backticks > 0) return undefined;
    const { redirect } = site;
    const { body, delimiter, terminator } = redirect;
    const miss = nearMissOf(redirect);
    if (miss) {
      const edits = mended(redirect, miss);
      if (!edits || !endsAt(evaluation, redirect, miss.line.start, delimiter.value)) return undefined;
      const title = `End the here-doc on line ${lineOf(miss.line)} (what follows is run, not printed)`;
      return { title, keepsBytes: false, edits };
    }
    // Anywhere but at the end of the file, the parser has had to guess where the body stops.
    if (terminator || body.end < site.source.text.length) return undefined;
    const closing = (site.source.text.endsWith("\n") ? "" : "\n") + delimiter.value;
    if (!endsAt(evaluation, redirect, body.end, textOf(body) === "" ? delimiter.value : closing)) return undefined;
    return {
      title: "End the here-doc at the end of the file (all the lines above stay text)",
      keepsBytes: false,
      edits: [insert(body.end, `${closing}\n`)],
    };
  },
};
