import type { Source } from "../../bytes/source";
import type { ShellName } from "../../dialects/dialect";
import { DIALECTS } from "../../dialects/shells";
import type { Targets } from "../../syntax/targets";
import type { Script } from "../../syntax/tree";
import type { Trace } from "../state/record";
import type { World } from "../state/world";
import type { Relay } from "./checkpoint";
import { interpret, type Interpretation } from "./interpret";

/** A script and what each shell does with it, worked out on first need. */
export interface Evaluation {
  readonly script: Script;
  readonly targets: Targets;
  readonly world: World;
  readonly trace: (shell: ShellName) => Trace;
  /** The same, for questions about one place only: its traces may end soon after it, or be provisional. */
  readonly around: (offset: number) => Evaluation;
  /** The sourced files and the texts of `eval` that the shells have met so far. */
  readonly entered: () => Iterable<Script>;
  /** Does a little of a trace's work, and returns whether none is left. */
  readonly advance: (shell: ShellName) => boolean;
}

/** A shorter script costs too little for a part of it to be worth tracing. */
const MIN_PARTIAL_LENGTH = 30_000;

/** The first hover in a script that has just been opened waits for all of it, up to this length. */
const MAX_AWAITED_LENGTH = 100_000;

/** Each shell meets the same `eval` texts and sourced files, so they are parsed once. */
function withSharedParses(world: World, scripts: Map<string, Script>): World {
  function parse(source: Source): Script {
    const key = `${source.path ?? ""}\0${source.text}`;
    const script = scripts.get(key) ?? world.parse(source);
    scripts.set(key, script);
    return script;
  }
  return { ...world, parse };
}

export function evaluate(script: Script, targets: Targets, world: World, relay?: Relay): Evaluation {
  const interpretations = new Map<ShellName, Interpretation>();
  const entered = new Map<string, Script>();
  const shared = withSharedParses(world, entered);
  function interpretationIn(shell: ShellName): Interpretation {
    const detail = shell === targets.shown && !world.findingsOnly ? "all" : "sites";
    const interpretation =
      interpretations.get(shell) ?? interpret(script, DIALECTS[shell], shared, targets.flags, detail, relay);
    interpretations.set(shell, interpretation);
    return interpretation;
  }
  function near(offset: number): Evaluation {
    const isAwaited = !relay || (relay.edited === 0 && script.source.text.length <= MAX_AWAITED_LENGTH);
    const hurries = !isAwaited && interpretationIn(targets.shown).isSlow();
    const traces = new Map<ShellName, Trace>();
    function trace(shell: ShellName): Trace {
      const interpretation = interpretationIn(shell);
      const found =
        traces.get(shell) ?? (hurries ? interpretation.glance(offset) : undefined) ?? interpretation.around(offset);
      traces.set(shell, found);
      return found;
    }
    return { ...evaluation, trace };
  }
  const evaluation: Evaluation = {
    script,
    targets,
    world,
    trace: (shell) => interpretationIn(shell).whole(),
    around: (offset) => (script.source.text.length <= MIN_PARTIAL_LENGTH ? evaluation : near(offset)),
    entered: () => entered.values(),
    advance: (shell) => interpretationIn(shell).advance(),
  };
  return evaluation;
}
