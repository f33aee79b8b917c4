import { bytesOf, knownLength, type Text } from "../../server/src/bytes/text";
import type { Trace } from "../../server/src/evaluate/state/record";
import { judge, spell, type Verdict } from "../support/judge";
import type { LiveShell } from "../support/shells";
import { traceOf } from "../support/trace";
import { type Job, type Outcome, runBatch } from "./batch";
import { type Sample, scriptOf } from "./generate";

export interface Trial {
  readonly sample: Sample;
  readonly shell: LiveShell;
}

export interface Result extends Trial {
  /** `skipped`: the real shell crashed or ran out of time. */
  readonly verdict: Verdict | "skipped";
  /** For `wrong`: what was predicted, and what happened. */
  readonly evidence?: string;
  /** How many known bytes were held against the real ones. */
  readonly checked?: number;
}

/** A site that the script follows with this writes each run's output to the log. */
const MARK = /; printf '\\036(\d+)\\037'/y;
const LOGGED = /([^]*?)\x1e(\d+)\x1f/gy;

function loggedSites(script: string, trace: Trace): Map<string, Text> {
  const outputs = new Map<string, Text>();
  for (const [site, { output }] of trace.sites) {
    MARK.lastIndex = site.end;
    const mark = site.source.text === script && MARK.exec(script)?.[1];
    if (mark) outputs.set(mark, output);
  }
  return outputs;
}

function compare(trial: Trial, script: string, trace: Trace, real: Outcome): Result {
  const check = (what: string, predicted: Text, stdout: string): Result => {
    const verdict = judge(predicted, { stdout, clean: real.clean });
    const evidence = `${what}: predicted ${JSON.stringify(spell(predicted))}, real ${JSON.stringify(stdout)}`;
    return { ...trial, verdict, evidence: real.clean ? evidence : `${evidence}, with an error` };
  };
  const whole = check("stdout", trace.stdout, real.stdout);
  // After an error a mark may be missing, and the log cannot be split.
  if (whole.verdict === "wrong" || !real.clean) return whole;
  const outputs = loggedSites(script, trace);
  let checked = knownLength(trace.stdout);
  for (const [, bytes = "", mark = ""] of real.log.matchAll(LOGGED)) {
    const output = outputs.get(mark);
    const site = output && check(`site ${mark}`, output, bytes);
    if (site?.verdict === "wrong") return site;
    checked += knownLength(output ?? []);
  }
  return { ...whole, checked };
}

function predict(trial: Trial): Result | { trial: Trial; trace: Trace; job: Job } {
  const { sample, shell } = trial;
  const script = scriptOf(sample.tree);
  try {
    const trace = traceOf(script, shell, { emptyEnvironment: !sample.profile.gaps });
    const claimsNothing =
      knownLength(trace.stdout) === 0 && bytesOf(trace.stdout) === undefined && !script.includes(">>log");
    if (claimsNothing) return { ...trial, verdict: "partial" };
    return { trial, trace, job: { shell, script, env: sample.env, args: sample.args } };
  } catch (error) {
    return {
      ...trial,
      verdict: "wrong",
      evidence: `the analysis threw ${error instanceof Error ? error.stack?.split("\n", 3).join(" ") : error}`,
    };
  }
}

/** Holds what the analysis predicts against the real shells. The results are in the order of the trials. */
export function tryAll(trials: readonly Trial[]): Result[] {
  const predictions = trials.map(predict);
  const outcomes = runBatch(predictions.flatMap((prediction) => ("job" in prediction ? prediction.job : [])));
  let next = 0;
  return predictions.map((prediction) => {
    if (!("job" in prediction)) return prediction;
    const { trial, trace, job } = prediction;
    const real = outcomes[next++];
    return real ? compare(trial, job.script, trace, real) : { ...trial, verdict: "skipped" };
  });
}

export function describeWrong({ sample, shell, evidence }: Result): string {
  const given = sample.profile.gaps
    ? `, environment ${JSON.stringify(sample.env)}, arguments ${JSON.stringify(sample.args)}`
    : "";
  return `${shell}, seed ${sample.seed}${given}\n${scriptOf(sample.tree).replace(/^(?=.)/gm, "    ")}  ${evidence}`;
}
