import type { Status } from "../../bytes/field";
import { type Span, textOf } from "../../bytes/source";
import { EMPTY, gap, type Text } from "../../bytes/text";
import type { Command, CommandOf } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { branch } from "../machine/jumps";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { recordSample } from "../machine/recording";
import { capture, feed, inSubshell, observe, sampleOf, tangle } from "../machine/subshell";
import { definitionsOf } from "../state/functions";
import { joinStatuses } from "../state/join";
import { slotValue, withSlot } from "../state/slots";
import { optionOf, succeeded } from "../state/state";
import { appended, descriptorOf, destinationOf, setDescriptor, writeEverywhere } from "../state/streams";
import { putVariable, variableOf } from "../state/variables";
import { effectsOf } from "../summaries/scan";
import { summaryOf } from "../summaries/summary";

type Pipeline = CommandOf<"pipeline">;

/** Bounds what a pipeline of thousands of stages costs. */
const MAX_LATER_STAGES = 100;
const MIXED = "output of several stages of a pipeline";

/** Most stages plainly run a program or print, and assign nothing. */
function onlyPrints(m: Machine, stage: Command): boolean {
  const name = stage.kind === "simple" && stage.words[0]?.kind === "word" ? stage.words[0].plain : undefined;
  if (name === undefined || definitionsOf(m.state, name) || (name !== "echo" && m.dialect.language.builtins.has(name)))
    return false;
  return (
    !/\$[{([]/.test(textOf(stage)) &&
    !(stage.kind === "simple" && stage.redirects.some(({ kind }) => kind === "heredoc"))
  );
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
function runStage(m: Machine, command: Command, input: Text | undefined, piped: readonly number[]): boolean {
  const { stage } = m.control;
  m.control.stage = { command, piped };
  const run = (): void => m.runner.command(m, command);
  const unread = input ? feed(m, input, run) : (run(), EMPTY);
  m.control.stage = stage;
  return unread.length === 0;
}

/** Whether the first command of a stage runs a list of its own: by `eval`, `.` or a `$(…)`. */
function startsWithInnerList(command: Command | undefined): boolean {
  if (command?.kind === "group") return startsWithInnerList(command.body[0]);
  if (command?.kind === "and-or") return startsWithInnerList(command.commands[0]);
  if (command?.kind !== "simple") return false;
  let found = /^(eval|source|\.)\s/.test(textOf(command));
  walk(command, (node) => {
    found ||= node.kind === "substitution" && (node.body.length > 1 || node.body[0]?.kind === "and-or");
  });
  return found;
}

function runLastStage(m: Machine, stage: Command, input: Text | undefined): boolean {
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

export function executePipeline(m: Machine, { stages, withErrors }: Pipeline): void {
  const { outputs } = m.state;
  const next = destinationOf(m.state, 1);
  const statuses: Status[] = [];
  const tangled = new Set<number>();
  let input: Text | undefined;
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
      const { output, status } = capture(
        m,
        { kind: "pipe", later: stages.slice(index + 1, index + 1 + MAX_LATER_STAGES), next },
        () => {
          if (mergesErrors) setDescriptor(m.state, 2, descriptorOf(m.state, 1));
          readAll = runStage(m, stage, fed, fed ? [0, 1] : [1]);
        },
        stage,
      );
      // `|&` is applied after the stage's own redirections.
      const reordered = mergesErrors && "redirects" in stage && stage.redirects.length > 0;
      input = reordered ? gap("output and errors") : output;
      statuses.push(status);
      recordSample(m, "stage", stage, { value: input });
      markLost(m, stage);
      // The stages run at once, so the order of what they write past the pipe is unknown.
      for (const stream of tangle(m.state, outputs, MIXED)) tangled.add(stream);
    }
    // A writer may be killed when its reader stops early, and then so may the writer before it.
    if (!readAll && fed?.length)
      for (let writer = 0; writer < index; writer++) statuses[writer] = joinStatuses(statuses[writer] ?? 0, "failure");
  }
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
