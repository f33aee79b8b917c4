import { encloses, lineOf, type Span } from "../../bytes/source";
import { excerpt } from "../../preview/visible";
import { countBelow } from "../../syntax/frame";
import { type Node, walk } from "../../syntax/walk";
import { asTyped } from "../evidence/blame";
import { questionsOf } from "../evidence/conditions";
import { aroundSpan } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import { type EventOf, eventsOf, type View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

type Loss = EventOf<"lost-variable">;

function reportOn({ at, name, assigned }: Loss): Report {
  return {
    span: at,
    oncePer: assigned,
    related: [{ span: assigned, message: `${excerpt(name)} is set here, in a stage of a pipeline` }],
    message: (who) =>
      `${who("run")} the assignment on line ${lineOf(assigned)} in a pipeline's subshell, so ${asTyped(at)} does not have that value here.`,
  };
}

/** The variables whose values some site prints. */
function printedVariables({ runs }: View): Set<string> {
  const names = new Set<string>();
  for (const { run } of runs) {
    for (const { via } of run.output) {
      const name = via && /^\$\{?(\w+)/.exec(via.source.text.slice(via.start, via.start + 100))?.[1];
      if (name) names.add(name);
    }
  }
  return names;
}

/** A loop's own variable hides one that the script uses for something else, and is not meant to outlive the loop. */
function isLoopsOwn({ name, assigned }: Loss, valued: ReadonlySet<string>): boolean {
  return valued.has(name) && /\bwhile\b[^;]*\bread\b[^;]*$|\bfor $/.test(aroundSpan(assigned).before);
}

/** When a pipeline runs again, its stage meets its own variables afresh, as was meant. */
function isInSameStage({ at, assigned }: Loss, { outline }: View): boolean {
  return outline
    .ancestorsOf(at)
    .some((node) => encloses(node, assigned) && outline.parentOf(node)?.kind === "pipeline");
}

const NEAR = 2000;

/** Where the pipeline ends whose loss the use may suffer: it stands before the use, in the same function. */
function pipelineEnd({ at, name: variable, assigned }: Loss, { script, outline }: View): number | undefined {
  const functionOf = (span: Span): Node | undefined =>
    outline.ancestorsOf(span).find(({ kind }) => kind === "function");
  const scope = functionOf(at);
  const owners: Node[] = [];
  walk(
    script.lines.find((line) => line.start <= assigned.start && assigned.start < line.end)?.commands ?? [],
    (node) => {
      if (encloses(node, assigned) && (node.kind === "function" || node.kind === "pipeline")) owners.push(node);
      return encloses(node, assigned);
    },
  );
  const owner = owners.at(-1);
  if (owner?.kind !== "function")
    return owner && functionOf(owner) === scope && owner.end <= at.start ? owner.end : undefined;
  const head = at.source.text.slice(owner.start, assigned.end);
  if (new RegExp(`\\b(?:local|declare|typeset) [^\\n;]*\\b${variable}\\b`).test(head)) return undefined;
  const from = Math.max(scope?.start ?? 0, at.start - NEAR);
  const name = owner.name.replace(/\W/g, "\\$&");
  const calls = [
    ...at.source.text
      .slice(from, at.start)
      .matchAll(new RegExp(`\\|\\s*${name}\\b|\\b${name}\\b[^\\n;|]*\\|(?!\\|)`, "g")),
  ];
  const isInPipeline = outline.ancestorsOf(at).some(({ kind }) => kind === "pipeline");
  const last = owner === scope || isInPipeline ? undefined : calls.at(-1);
  return last && from + last.index + last[0].length;
}

/** Long scripts use one name for many things. The loss counts only if nothing sets the variable in between. */
function isOtherUse(loss: Loss, view: View): boolean {
  const { at, name, assigned } = loss;
  if (at.source !== view.script.source || assigned.source !== at.source) return false;
  const end = pipelineEnd(loss, view);
  const sets = new RegExp(`(?<![\\w$])${name}=|\\b(?:for|read)\\b${name === "REPLY" ? "" : `[^\\n;]* ${name}\\b`}`);
  return end === undefined || sets.test(at.source.text.slice(end, at.start).replace(/[^\n;]*$/, ""));
}

function* check(view: View): Iterable<Report> {
  const losses = view.happenings("lost-variable");
  if (losses.length === 0) return;
  const valued = new Set(
    view.happenings("assignment").flatMap(({ event }) => (event.value.length > 0 ? [event.name] : [])),
  );
  const isHarmless = (loss: Loss): boolean =>
    isLoopsOwn(loss, valued) || isInSameStage(loss, view) || isOtherUse(loss, view);
  for (const { site, run } of view.runs) {
    for (const loss of eventsOf(run, "lost-variable")) if (!isHarmless(loss)) yield { ...reportOn(loss), site };
  }
  const printed = printedVariables(view);
  const siteStarts = view.script.sites.map(({ start }) => start).sort((a, b) => a - b);
  const holdsSite = ({ start, end }: Span): boolean => countBelow(siteStarts, end) > countBelow(siteStarts, start);
  // The value may also reach a site through another variable or a function, or decide whether one runs.
  const reachesSite = (node: Node, at: Span): boolean => {
    if (node.kind === "assignment") return printed.has(node.name);
    if (node.kind === "simple") return view.trace.functions.has(typedInvocationOf(node).name);
    const head = node.kind === "for" ? (node.words ?? []) : questionsOf(node);
    return holdsSite(node) && head.some((part) => encloses(part, at));
  };
  for (const { event, command } of losses) {
    if (isHarmless(event)) continue;
    if (view.outline.ancestorsOf(event.at).some((node) => reachesSite(node, event.at)))
      yield { ...reportOn(event), command };
  }
}

export const lostInSubshell = {
  id: "lost-in-subshell",
  summary: "Output uses a variable that was set in a pipeline's subshell.",
  level: "warning",
  preset: "default",
  shellcheck: [2030, 2031],
  check: inEachShell(check),
} as const satisfies Rule;
