import { textOf } from "../../bytes/source";
import { insert, replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { pendingDocuments, worksAlone } from "../proof/alone";
import { refuse } from "../refusal";
import { excerpt } from "../titles";
import { parentsAt } from "../writing/place";

/** One file: an unquoted variable may name several, or none. */
const CAT_OF_FILE = /^cat +((?!-)[\w./+-]+|"(?!-)(?:[\w./+ -]|\$\w|\$\{\w+\})+")$/;

export const pipeToRedirect: FindingFixer = {
  kind: "finding",
  id: "pipe-to-redirect",
  action: "Read from < <(…) in place of the pipe",
  answers: ["lost-in-subshell"],
  propose(evaluation, { related }) {
    const { script } = evaluation;
    const assigned = related[0]?.span;
    if (assigned?.source !== script.source) return undefined;
    const pipelines = [...parentsAt(script, assigned.start).keys()].filter(
      ({ kind, start, end }) => kind === "pipeline" && start <= assigned.start && assigned.end <= end,
    );
    const [pipeline] = pipelines;
    if (pipeline?.kind !== "pipeline" || pipelines.length > 1 || pipeline.withErrors.at(-1)) return undefined;
    const [writer, reader] = pipeline.stages.slice(-2);
    if (!writer || !reader || assigned.start < reader.start || reader.kind === "subshell") return undefined;
    const redirects = reader.kind === "simple" || reader.kind === "redirected" ? reader.redirects : [];
    // In this shell, `exit` would end the script and not just the stage.
    const isFixed =
      /\b(?:exit|return|exec|cd)\b/.test(textOf(reader)) ||
      redirects.some((redirect) => textOf(redirect).includes("<"));
    const hasComment = script.source.text.slice(writer.end, reader.start).includes("#");
    if (isFixed) refuse("the last stage has an input of its own, or its exit, return or cd would act on the script");
    if (hasComment || pendingDocuments(pipeline).length > 0 || textOf(reader).endsWith("\r"))
      refuse("a comment, a here-doc or a CR in the pipeline cannot be moved");
    const writers = script.source.text.slice(pipeline.start, writer.end);
    const file = CAT_OF_FILE.exec(writers)?.[1];
    const input = file ?? `<(${writers.startsWith("(") ? " " : ""}${writers})`;
    const edits = [replace({ start: pipeline.start, end: reader.start }, ""), insert(reader.end, ` < ${input}`)];
    if (!worksAlone(evaluation, pipeline, edits)) refuse("some target has no < <(…)");
    const title = `Read from < ${file ? excerpt(file) : "<(…)"} in place of the pipe (the variable keeps its value)`;
    return { title, keepsBytes: false, edits };
  },
};
