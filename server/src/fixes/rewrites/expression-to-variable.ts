import { shownText, type Span } from "../../bytes/source";
import { holesIn } from "../../rules/evidence/holes";
import type { Script } from "../../syntax/tree";
import { applyEdits, replace } from "../edits";
import type { Edit } from "../fix";
import type { FindingFixer } from "../fixer";
import { readsAsWell } from "../proof/alone";
import { refuse, UNPROVEN } from "../refusal";
import { excerpt } from "../titles";
import { nodesAround } from "../writing/commands";

/** `github.event.issue.title` gives `ISSUE_TITLE`, and `toJSON(inputs)` gives `INPUTS_JSON`. */
function nameFor(expression: string, { source }: Script): string {
  const [path = "value"] = /[A-Za-z_][\w.-]*(?![\w.(-])/.exec(expression) ?? [];
  const words = path.split(".").filter((word) => !/^(?:github|event|steps|needs|outputs)$/.test(word));
  const stem = (words.slice(-2).join("_") || path).replace(/\W/g, "_").toUpperCase();
  const base = `${stem.replace(/^GITHUB_?/, "GH_")}${/toJSON/i.test(expression) ? "_JSON" : ""}`.replace(/_+/g, "_");
  let name = base.includes("_") ? base : `${base}_TEXT`;
  for (let number = 2; new RegExp(`\\b${name}\\b`).test(source.text); number++) name = `${base}_${number}`;
  return name;
}

function useOf(script: Script, hole: Span, name: string): Edit {
  const [literal, , holder] = nodesAround(script, hole);
  const { text } = hole.source;
  if (literal?.kind !== "literal") refuse("it also stands where a variable cannot");
  const variable = /[\w[]/.test(text.charAt(hole.end)) ? `\${${name}}` : `$${name}`;
  if (holder?.kind === "heredoc" && holder.delimiter.quoted) refuse("it stands in a here-doc that expands no variable");
  if (literal.made === "unquoted") return replace(hole, `"$${name}"`);
  if (literal.made !== "single-quoted") return replace(hole, variable);
  if (text[literal.start - 2] === "$") refuse("it stands in $'…'");
  const [opens, closes] = [literal.start === hole.start, literal.end === hole.end];
  const range = { start: hole.start - Number(opens), end: hole.end + Number(closes) };
  return replace(range, `${opens ? "" : "'"}"$${name}"${closes ? "" : "'"}`);
}

export const expressionToVariable: FindingFixer = {
  kind: "finding",
  id: "expression-to-variable",
  action: "Pass the expression in env",
  answers: ["expression-in-quotes"],
  propose(evaluation, { span }) {
    const { script } = evaluation;
    const { source } = script;
    const [hole] = holesIn(span);
    if (!hole) return undefined;
    const value = shownText(hole);
    const name = nameFor(value, script);
    const all = holesIn({ source, start: 0, end: source.text.length }).filter((each) => shownText(each) === value);
    const edits = all.map((each) => useOf(script, each, name));
    if (!readsAsWell(evaluation, source.text, applyEdits(source.text, edits))) refuse(UNPROVEN);
    const title = `Pass ${excerpt(value)} in env, as $${name} (the shell takes it as text, not as code)`;
    return { title, keepsBytes: false, edits, defines: { name, value } };
  },
};
