import type { Dialect } from "../../dialects/dialect";
import type { Script } from "../../syntax/tree";
import { BUILTINS } from "../commands/builtins";
import { runCommand } from "../flow/dispatch";
import { execute } from "../flow/execute";
import { executeLines } from "../flow/lines";
import type { Detail, Machine, Progress, Runner, Setup } from "../machine/machine";
import { misreader } from "../machine/misread";
import { controlAtRest } from "../state/control";
import { newLearned } from "../state/learned";
import { stepsFor } from "../state/limits";
import { newRecorder } from "../state/recorder";
import type { State } from "../state/state";
import type { World } from "../state/world";
import { calculate } from "../words/arithmetic";
import { expandParts } from "../words/word";

const RUNNER: Runner = {
  command: execute,
  lines: executeLines,
  call: runCommand,
  word: expandParts,
  calculate,
  builtins: BUILTINS,
};

/** Every field is named, so that all machines have one layout. */
export function machineAt(setup: Setup, { state, control, budget, learned, recorder }: Progress): Machine {
  const { script, dialect, world, detail, runner, misread, fill } = setup;
  return { script, dialect, world, detail, runner, misread, fill, state, control, budget, learned, recorder };
}

export function newMachine(
  script: Script,
  dialect: Dialect,
  world: World,
  state: State,
  fill: Machine["fill"],
  detail: Detail,
): Machine {
  const budget = { steps: 0, deadline: stepsFor(script.source.text), sweepDeadline: 0, forks: 0, spending: new Map() };
  return machineAt(
    { script, dialect, world, detail, runner: RUNNER, misread: misreader(script, dialect, world), fill },
    { state, control: controlAtRest(), budget, learned: newLearned(), recorder: newRecorder(script) },
  );
}
