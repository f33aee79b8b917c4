import type { Status } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import { EMPTY, gap, type Text } from "../../bytes/text";
import type { Assignment, Command, CommandOf, Part, Word } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { plainName } from "../../syntax/wrappers";
import { branch } from "../machine/jumps";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { recordSample } from "../machine/recording";
import { capture, feed, inSubshell, observe, sampleOf, tangle } from "../machine/subshell";
import { appended } from "../state/chunks";
import type { Step } from "../state/destination";
import { definitionsOf } from "../state/functions";
import { joinStatuses } from "../state/join";
import { slotValue, withSlot } from "../state/slots";
import { optionOf, succeeded } from "../state/state";
import { descriptorOf, destinationOf, setDescriptor, writeEverywhere } from "../state/streams";
import { putVariable, variableOf } from "../state/variables";
import { effectsOf } from "../summaries/scan";
import { summaryOf } from "../summaries/summary";
import { markOf, settleRaces } from "./pipeline-files";

type Pipeline = CommandOf<"pipeline">;

/** What a stage has written to its pipe. */
interface Piped {
  readonly text: Text;
  readonly readers: Step[];
}

/** Bounds what a pipeline of thousands of stages costs. */
const MAX_LATER_STAGES = 100;
const MIXED = "output of several stages of a pipeline";

/** Most stages plainly run a program or print, and assign nothing. */
function onlyPrints(m: Machine, stage: Command): boolean {
  const name = plainName(stage);
  if (name === undefined || definitionsOf(m.state, name) || (name !== "echo" && m.dialect.language.builtins.has(name)))
    return false;
  return stage.kind === "simple" && stage.redirects.length === 0 && stage.words.every(assignsNothing);
}

function assignsNothing(node: Assignment | Word | Part): boolean {
  if (node.kind === "word" || node.kind === "double") return node.parts.every(assignsNothing);
  return node.kind === "literal" || (node.kind === "parameter" && !node.braced);
}

function markLost(m: Machine, stage: Command): void {
  const mark = (name: string, lostAt: Span): void => {
    const { value, attributes, local } = variableOf(m.state, name);
    putVariable(m.state, name, { value, attributes, local, lostAt });
  };
  if (onlyPrints(m, stage)) return;
  const { assigned, commands } = effectsOf(m, stage);
  for (const definition of [...commands.keys()].flatMap((name) => definitionsOf(m.state, name) ?? [])) {
    if (!definition) continue;
    const { names } = summaryOf(m, definition);
    const own = effectsOf(m, definition.body).assigned;
    charge(m, own.size);
    for (const [name, { at }] of own) if (names.has(name)) mark(name, at);
  }
  for (const [name, { at }] of assigned) mark(name, at);
}

/** Returns whether it read all its input. */
function runStage(m: Machine, command: Command, input: Piped | undefined, piped: readonly number[]): boolean {
  const { stage } = m.control;
  m.control.stage = { command, piped };
  const run = (): void => m.runner.command(m, command);
  const unread = input ? feed(m, input.text, run, input.readers) : (run(), EMPTY);
  m.control.stage = stage;
  return unread.length === 0;
}

/** Whether the first command of a stage runs a list of its own: by `eval`, `.` or a `$(…)`. */
function startsWithInnerList(command: Command | undefined): boolean {
  if (command?.kind === "group") return startsWithInnerList(command.body[0]);
  if (command?.kind === "and-or") return startsWithInnerList(command.commands[0]);
  if (command?.kind !== "simple") return false;
  let found = ["eval", "source", "."].includes(plainName(command) ?? "");
  walk(command, (node) => {
    found ||= node.kind === "substitution" && (node.body.length > 1 || node.body[0]?.kind === "and-or");
  });
  return found;
}

function runLastStage(m: Machine, stage: Command, input: Piped | undefined): boolean {
  // Until that command has started, ksh waits for no program, so their output comes in any order.
  if (hasQuirk(m, "unforked-subshells") && startsWithInnerList(stage)) writeEverywhere(m.state, gap(MIXED), true);
  let readAll = true;
  const here = (): void => void (readAll = runStage(m, stage, input, [0]) && readAll);
  const apart = (): void => {
    const status = inSubshell(m, here, stage);
    m.state.status = status;
    markLost(m, stage);
  };
  const lastpipe = optionOf(m.state, "lastpipe");
  // ksh starts it with the status of having forked the others.
  if (lastpipe && !isBash5(m)) m.state.status = joinStatuses(m.state.status, 0);
  const run = (): void => (lastpipe === undefined ? branch(m, here, apart) : lastpipe ? here() : apart());
  if (m.detail === "all") recordSample(m, "stage", stage, sampleOf(observe(m, run), false));
  else run();
  return readAll;
}

/** With `pipefail`, the last status that is not 0. */
function lastFailure(statuses: readonly Status[]): Status {
  return statuses.reduce((earlier, status) => {
    const success = succeeded(status);
    return success === undefined ? joinStatuses("failure", earlier) : success ? earlier : status;
  }, 0);
}

export function executePipeline(m: Machine, pipeline: Pipeline): void {
  const { stages, withErrors } = pipeline;
  const { outputs } = m.state;
  const next = destinationOf(m.state, 1);
  const statuses: Status[] = [];
  const tangled = new Set<number>();
  const marks = [markOf(m)];
  let input: Piped | undefined;
  let index = -1;
  for (const stage of stages) {
    index++;
    let readAll = true;
    const fed = input;
    const mergesErrors = withErrors[index];
    if (index === stages.length - 1) {
      readAll = runLastStage(m, stage, fed);
      statuses.push(m.state.status);
    } else {
      const readers: Step[] = [];
      const { output, status } = capture(
        m,
        { kind: "pipe", later: stages.slice(index + 1, index + 1 + MAX_LATER_STAGES), next, readers },
        () => {
          if (mergesErrors) setDescriptor(m.state, 2, descriptorOf(m.state, 1));
          readAll = runStage(m, stage, fed, fed ? [0, 1] : [1]);
        },
        stage,
      );
      // `|&` is applied after the stage's own redirections.
      const reordered = mergesErrors && "redirects" in stage && stage.redirects.length > 0;
      input = { text: reordered ? gap("output and errors") : output, readers };
      statuses.push(status);
      recordSample(m, "stage", stage, { value: input.text });
      markLost(m, stage);
      // The stages run at once, so the order of what they write past the pipe is unknown.
      for (const stream of tangle(m.state, outputs, MIXED)) tangled.add(stream);
    }
    marks.push(markOf(m));
    // A writer may be killed when its reader stops early, and then so may the writer before it.
    if (!readAll && fed?.text.length)
      for (let writer = 0; writer < index; writer++) statuses[writer] = joinStatuses(statuses[writer] ?? 0, "failure");
  }
  if (settleRaces(m, pipeline, marks)) for (const stream of tangle(m.state, outputs, MIXED)) tangled.add(stream);
  for (const stream of tangled) {
    const before = slotValue(outputs, stream);
    if (before) m.state.outputs = withSlot(m.state.outputs, stream, appended(before, gap(MIXED)));
  }
  m.state.lastArgument = undefined;
  const pipefail = optionOf(m.state, "pipefail");
  const last = statuses.at(-1) ?? 0;
  m.state.status =
    pipefail === false ? last : joinStatuses(lastFailure(statuses), pipefail ? lastFailure(statuses) : last);
  m.state.stageStatuses = has(m, "subscripts") ? statuses : undefined;
}
