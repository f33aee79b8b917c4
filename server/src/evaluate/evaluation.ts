import type { Bytes } from "../bytes/encoding";
import type { Source } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import { DIALECTS } from "../dialects/shells";
import type { Targets } from "../syntax/targets";
import type { Script } from "../syntax/tree";
import { interpret } from "./interpret";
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
  /** Whether `trace` would answer at once. */
  readonly isTraced: (shell: ShellName) => boolean;
}

export function evaluate(script: Script, targets: Targets, world: World): Evaluation {
  const traces = new Map<ShellName, Trace>();
  return {
    script,
    targets,
    world,
    trace(shell: ShellName): Trace {
      const trace = traces.get(shell) ?? interpret(script, DIALECTS[shell], world, targets.flags);
      traces.set(shell, trace);
      return trace;
    },
    isTraced: (shell: ShellName): boolean => traces.has(shell),
  };
}
