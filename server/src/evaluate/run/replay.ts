import type { Bytes } from "../../bytes/encoding";
import type { Status } from "../../bytes/field";
import { type Gap, gap, known, type Text } from "../../bytes/text";
import type { ShellName } from "../../dialects/dialect";
import { DIALECTS } from "../../dialects/shells";
import { executeLines } from "../flow/lines";
import { exit } from "../machine/doubts";
import { restarted } from "../machine/start";
import { joinedExit } from "../machine/subshell";
import { argumentList, type Arguments } from "../state/arguments";
import { NO_OUTPUT, written } from "../state/chunks";
import { joinAll } from "../state/join";
import type { SiteRecord } from "../state/record";
import { mergeSlots, slotValue } from "../state/slots";
import { copyState, type State } from "../state/state";
import { STDERR, STDOUT } from "../state/streams";
import { forgetVariable, putVariable, variableOf, withValue } from "../state/variables";
import { firstText } from "../words/lookup";
import type { Evaluation } from "./evaluation";
import { newMachine } from "./runner";
import { siteRecords } from "./trace";

export interface Replayed {
  readonly stdout: Text;
  readonly stderr: Text;
  readonly status: Status;
  /** The variables that it changed; `undefined` is unset. */
  readonly changed: ReadonlyMap<string, Text | undefined>;
  readonly doubts: string[];
  /** The sites of the text, in order. */
  readonly sites: SiteRecord[];
}

type Fill = (gapName: string) => Bytes | undefined;

/** How the values differ from those of the recorded run. A name that is a digit, `@` or `*` means all the arguments. */
export interface Variation {
  /** Gives samples for the gaps. */
  readonly fill?: Fill | undefined;
  /** The variables that become gaps. */
  readonly unknown?: readonly string[] | undefined;
  readonly revised?: { readonly names: readonly string[]; readonly revise: (value: Text) => Text } | undefined;
}

const ARGUMENT = /^[\d@*]$/;

/** Samples stand in for two of the unknown arguments. */
function sampledArguments(args: Arguments, fill: Fill | undefined): Arguments {
  const { items, more } = args;
  const samples = [1, 2].map((number) => fill?.(`$${items.length + number}`));
  if (!more || !samples.every((sample) => sample !== undefined)) return args;
  return { items: [...items, ...samples.map((sample) => known(sample))], more: false };
}

function varied(entry: State, { fill, unknown = [], revised }: Variation): State {
  const state = restarted(entry, "all");
  for (const name of unknown) {
    if (ARGUMENT.test(name)) state.arguments = argumentList([], true);
    else forgetVariable(state, name);
  }
  if (revised) {
    state.arguments = { ...state.arguments, items: state.arguments.items.map(revised.revise) };
    for (const name of revised.names.filter((each) => !ARGUMENT.test(each))) {
      const variable = variableOf(state, name);
      const { value } = variable;
      if (value.kind === "scalar")
        putVariable(state, name, withValue(variable, { ...value, text: revised.revise(value.text) }));
    }
  }
  state.arguments = sampledArguments(state.arguments, fill);
  return state;
}

function changesBetween(before: State, after: State): Map<string, Text | undefined> {
  const changed = new Map<string, Text | undefined>();
  mergeSlots(before.variables, after.variables, (old, now, slot) => {
    const name = before.names.names[slot] ?? "";
    const variable = now ?? after.otherwise(name);
    const { value } = variable;
    if (value === (old ?? before.otherwise(name)).value) return old;
    const items = value.kind === "indexed" || value.kind === "associative" ? [...value.items] : undefined;
    const text = items?.flatMap(([key, item]) => [...known(`\0${key}\0`), ...item]) ?? firstText(variable, name);
    changed.set(name, value.kind === "unset" ? undefined : text);
    return old;
  });
  return changed;
}

/** Runs a piece of code by itself, from the state in which a site ran. */
export function replay(
  { world }: Evaluation,
  shell: ShellName,
  entry: State,
  text: string,
  variation: Variation = {},
): Replayed | undefined {
  const { fill } = variation;
  const script = world.parse({ text });
  if (script.problems.length > 0) return undefined;
  const sample = ({ name, choice, integer }: Gap): Text | undefined => {
    const bytes = choice || integer ? undefined : fill?.(name);
    return bytes === undefined ? undefined : known(bytes);
  };
  const start = varied(entry, variation);
  const m = newMachine(script, DIALECTS[shell], world, copyState(start), fill && sample, "sites");
  m.control.supposing = true;
  m.control.frame = { scope: { names: new Set() }, function: undefined };
  m.control.loop = { outer: undefined };
  executeLines(m, script.lines, false);
  m.state = joinAll(
    m.control.jumps.map(({ state }) => state),
    m.state,
  );
  const changed = changesBetween(start, m.state);
  exit(m, m.state.status, undefined);
  const end = joinedExit(m.control.exits);
  const output = (stream: number): Text =>
    end ? written(NO_OUTPUT, slotValue(end.outputs, stream) ?? NO_OUTPUT) : gap("no end");
  return {
    stdout: output(STDOUT),
    stderr: output(STDERR),
    status: end?.status ?? "unknown",
    changed,
    doubts: m.recorder.happenings.flatMap(({ event }) => (event.kind === "doubt" ? event.reason : [])),
    sites: [...siteRecords(m).values()].slice(0, script.sites.length),
  };
}
