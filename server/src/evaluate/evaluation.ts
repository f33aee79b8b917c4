import type { Bytes } from "../bytes/encoding";
import type { Source } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import { DIALECTS } from "../dialects/shells";
import type { Targets } from "../syntax/targets";
import type { Script } from "../syntax/tree";
import { interpret, type Interpretation } from "./interpret";
import type { Trace } from "./record";

/** What a script gets from outside. */
export interface World {
  /** Values for variables and arguments (`1`). A key such as `$(date)` gives the gap of that name a value. */
  readonly values?: ReadonlyMap<string, Bytes> | undefined;
  /** Other variables are unset and there are no other arguments; otherwise they are gaps. */
  readonly emptyEnvironment?: boolean | undefined;
  /** Reads a sourced file. `path` is absolute, or is the script's own path with the last segments changed. */
  readonly read?: ((path: string) => Source | undefined) | undefined;
  readonly parse: (source: Source) => Script;
}

/** A script and what each shell does with it, worked out on first need. */
export interface Evaluation {
  readonly script: Script;
  readonly targets: Targets;
  readonly world: World;
  readonly trace: (shell: ShellName) => Trace;
  /** The same, for questions about one place only: its traces may end soon after it. */
  readonly around: (offset: number) => Evaluation;
  /** Does a little of a trace's work, and returns whether none is left. */
  readonly advance: (shell: ShellName) => boolean;
}

/** A shorter script costs too little for a part of it to be worth tracing. */
const MIN_PARTIAL_LENGTH = 30_000;

export function evaluate(script: Script, targets: Targets, world: World): Evaluation {
  const interpretations = new Map<ShellName, Interpretation>();
  function interpretationIn(shell: ShellName): Interpretation {
    const interpretation = interpretations.get(shell) ?? interpret(script, DIALECTS[shell], world, targets.flags);
    interpretations.set(shell, interpretation);
    return interpretation;
  }
  const evaluation: Evaluation = {
    script,
    targets,
    world,
    trace: (shell) => interpretationIn(shell).whole(),
    around: (offset) =>
      script.source.text.length <= MIN_PARTIAL_LENGTH
        ? evaluation
        : { ...evaluation, trace: (shell) => interpretationIn(shell).around(offset) },
    advance: (shell) => interpretationIn(shell).advance(),
  };
  return evaluation;
}
