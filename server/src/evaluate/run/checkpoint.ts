import type { Line } from "../../syntax/tree";
import type { Callees } from "../summaries/entries";
import type { Machine } from "../machine/machine";
import { addSites, type Recorder } from "../machine/recorder";
import { copyState } from "../state/state";

// A run can go on from where an earlier one stood, if the lines up to there are the same.

/** What a machine takes from its script and its caller, and not from the lines that it has run. */
type Given = "script" | "dialect" | "world" | "detail" | "misread" | "fill";

/** Between two top-level lines, these are as in a new machine. */
type AtRest =
  | "jumps"
  | "loop"
  | "frame"
  | "call"
  | "subshell"
  | "stage"
  | "tested"
  | "interrupted"
  | "command"
  | "events"
  | "uncertainty"
  | "repeating"
  | "generalising"
  | "supposing"
  | "sweepDeadline"
  | "depth"
  | "sourcing"
  | "evaluating";

type Progress = Omit<Machine, Given | AtRest>;

export interface Checkpoint {
  /** How many lines had run. */
  readonly lines: number;
  /** The last of them. `recall` drops the checkpoint after an edit before it, and a whole new parse has another object here. */
  readonly last: Line;
  /** All else that the run rested on. */
  readonly terms: string;
  readonly progress: Progress;
}

function copyValues<Key, Value>(map: ReadonlyMap<Key, Value>, copy: (value: Value) => Value): Map<Key, Value> {
  const copied = new Map<Key, Value>();
  map.forEach((value, key) => copied.set(key, copy(value)));
  return copied;
}

function copyRecorder(recorder: Recorder, siteAt: Recorder["siteAt"]): Recorder {
  return {
    siteAt,
    sites: copyValues(recorder.sites, (record) => ({ ...record, runs: record.runs.slice() })),
    happenings: recorder.happenings.slice(),
    happeningCounts: new Map(recorder.happeningCounts),
    probes: new Map(recorder.probes),
    visited: new Set(recorder.visited),
    definitions: new Set(recorder.definitions),
    assigned: copyValues(recorder.assigned, ({ values, places, unconditional }) => ({
      values: values.slice(),
      places: new Set(places),
      unconditional,
    })),
    unseen: new Set(recorder.unseen),
  };
}

function copyCallees(callees: Callees | undefined): Callees | undefined {
  return callees && { ...callees, definitions: new Set(callees.definitions) };
}

/** Every field is named, so that a new one cannot be shared by mistake. */
function copyProgress(from: Progress, siteAt: Recorder["siteAt"]): Progress {
  const { readings } = from;
  return {
    recorder: copyRecorder(from.recorder, siteAt),
    state: copyState(from.state),
    exits: from.exits.slice(),
    substitutionStatus: from.substitutionStatus,
    steps: from.steps,
    deadline: from.deadline,
    forks: from.forks,
    streams: from.streams,
    spending: copyValues(from.spending, (spending) => ({ ...spending })),
    skipped: copyCallees(from.skipped),
    trapped: copyCallees(from.trapped),
    traps: new Map(from.traps),
    marksFunctions: from.marksFunctions,
    outlasting: new Set(from.outlasting),
    summaries: new Map(from.summaries),
    widenings: copyValues(from.widenings, (widening) => ({
      ...widening,
      names: new Map(widening.names),
      references: new Set(widening.references),
    })),
    processes: new Map(from.processes),
    readAhead: new Set(from.readAhead),
    readWith: new Set(from.readWith),
    readings: { starts: readings.starts.slice(), settings: readings.settings.slice() },
    sourced: new Map(from.sourced),
    evaluated: new Map(from.evaluated),
    writtenFiles: new Set(from.writtenFiles),
  };
}

export function checkpointOf(m: Machine, lines: number, last: Line, terms: string): Checkpoint {
  return { lines, last, terms, progress: copyProgress(m, new Map()) };
}

function readsAlike({ world }: Machine, { sourced }: Progress): boolean {
  return [...sourced].every(([path, script]) => {
    const now = world.read?.(path);
    return now?.text === script?.source.text && now?.encode === script?.source.encode;
  });
}

/** Moves a new machine on to a checkpoint. Returns whether that holds for its script. */
export function resume(m: Machine, { lines, last, terms, progress }: Checkpoint, termsNow: string): boolean {
  if (m.script.lines[lines - 1] !== last || terms !== termsNow || !readsAlike(m, progress)) return false;
  Object.assign(m, copyProgress(progress, m.recorder.siteAt));
  for (const script of m.sourced.values()) if (script) addSites(m.recorder, script);
  return true;
}
