import type { Status } from "../../bytes/field";
import type { Text } from "../../bytes/text";
import type { Site } from "../../syntax/tree";
import { runNamed } from "../flow/dispatch";
import { fillFrom, restarted } from "../machine/start";
import { observe, openOutput, writtenTo } from "../machine/subshell";
import type { Destination } from "../state/destination";
import { invocationFrom } from "../state/invocation";
import type { ShellEvent, SiteRecord, Trace } from "../state/record";
import { addSites } from "../state/recorder";
import { optionOf, setOption } from "../state/state";
import { descriptorOf, destinationOf, setDescriptor } from "../state/streams";
import type { Evaluation } from "./evaluation";
import { newMachine } from "./runner";

/** A helper takes far fewer. A function that takes more is most of the script, and has been followed already. */
const STEPS = 3000;

/** What one call of a function does. */
export interface FollowedCall {
  /** What it writes to each place that is open for it, by the lowest descriptor that leads there. */
  readonly writes: readonly { readonly descriptor: number; readonly destination: Destination; readonly text: Text }[];
  /** The output commands that it runs. */
  readonly sites: ReadonlyMap<Site, SiteRecord>;
  /** Present if it ends the shell on every path. */
  readonly exit: Status | undefined;
}

/**
 * Follows a call by itself, from the shell as the call found it, with steps of its own: the run of the whole script
 * skips most calls of a much-used helper. `undefined` if the steps do not suffice.
 */
export function followCall(
  { script, world }: Evaluation,
  trace: Trace,
  { at: node, fields, entry }: ShellEvent & { readonly kind: "command" },
): FollowedCall | undefined {
  const call = invocationFrom(node, fields);
  if (!call) return undefined;
  const m = newMachine(script, trace.dialect, world, restarted(entry, "all", entry.files), fillFrom(world), "all");
  addSites(m.recorder, { ...script, sites: [...trace.sites.keys()].filter(({ source }) => source !== script.source) });
  m.budget.deadline = STEPS;
  // A script that has a switch for debugging is seldom run with it.
  for (const name of ["xtrace", "verbose"]) if (optionOf(m.state, name) === undefined) setOption(m.state, name, false);
  const opened = new Map<number, { descriptor: number; destination: Destination; stream: number }>();
  for (const descriptor of new Set([1, 2, ...entry.descriptors.keys()])) {
    const old = descriptorOf(entry, descriptor);
    if (old.kind === "input" || old.kind === "closed" || descriptor === 0) {
      if (descriptor > 0) setDescriptor(m.state, descriptor, old.kind === "closed" ? old : { kind: "unknown" });
      continue;
    }
    const key = old.kind === "output" ? old.stream : -descriptor;
    const destination = destinationOf(entry, descriptor);
    const stream = opened.get(key)?.stream ?? openOutput(m);
    if (!opened.has(key)) opened.set(key, { descriptor, destination, stream });
    setDescriptor(m.state, descriptor, { kind: "output", stream, destination });
  }
  const observed = observe(m, () => runNamed(m, call, fields));
  if (m.budget.steps > STEPS) return undefined;
  const statuses = new Set(observed.ends.map(({ status }) => status));
  return {
    writes: [...opened.values()].map(({ descriptor, destination }) => ({
      descriptor,
      destination,
      text: writtenTo(observed, descriptor),
    })),
    sites: m.recorder.sites,
    exit: m.state.ended ? ((statuses.size === 1 ? [...statuses][0] : undefined) ?? "unknown") : undefined,
  };
}
