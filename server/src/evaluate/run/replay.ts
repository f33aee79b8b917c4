import type { Bytes } from "../../bytes/encoding";
import type { Status } from "../../bytes/field";
import { type Gap, gap, known, type Text } from "../../bytes/text";
import type { ShellName } from "../../dialects/dialect";
import { DIALECTS } from "../../dialects/shells";
import { executeLines } from "../flow/lines";
import { exit } from "../machine/doubts";
import { restarted } from "../machine/start";
import { joinedExit } from "../machine/subshell";
import { joinAll } from "../state/join";
import type { SiteRecord } from "../state/record";
import { mergeSlots, slotValue } from "../state/slots";
import type { Arguments, State } from "../state/state";
import { NO_OUTPUT, STDERR, STDOUT, written } from "../state/streams";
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

/** Samples stand in for two of the unknown arguments. */
function sampledArguments({ items, more }: Arguments, fill: Fill | undefined): Arguments {
  const samples = [1, 2].map((number) => fill?.(`$${items.length + number}`));
  if (!more || !samples.every((sample) => sample !== undefined)) return { items, more };
  return { items: [...items, ...samples.map((sample) => known(sample))], more: false };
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

/** Runs a piece of code by itself, from the state in which a site ran. `fill` gives samples for the gaps. */
export function replay(
  { world }: Evaluation,
  shell: ShellName,
  entry: State,
  text: string,
  fill?: Fill,
): Replayed | undefined {
  const script = world.parse({ text });
  if (script.problems.length > 0) return undefined;
  const sample = ({ name, choice, integer }: Gap): Text | undefined => {
    const bytes = choice || integer ? undefined : fill?.(name);
    return bytes === undefined ? undefined : known(bytes);
  };
  const start = restarted(entry, "all");
  start.arguments = sampledArguments(entry.arguments, fill);
  const m = newMachine(script, DIALECTS[shell], world, start, fill && sample, "sites");
  m.control.supposing = true;
  m.control.frame = { scope: { names: new Set() }, function: undefined };
  m.control.loop = { outer: undefined };
  executeLines(m, script.lines, false);
  m.state = joinAll(
    m.control.jumps.map(({ state }) => state),
    m.state,
  );
  const changed = changesBetween(entry, m.state);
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
