import { encloses, type Span } from "../bytes/source";
import type { ShellEvent, Trace } from "../evaluate/interpreter";

/** Most of a trace's events are of these kinds, on which there is nothing to remark. */
const ROUTINE: ReadonlySet<string> = new Set(["assignment", "command", "read", "write"]);

const remarkable = new WeakMap<Trace, readonly ShellEvent[]>();

function remarkableIn(trace: Trace): readonly ShellEvent[] {
  const events =
    remarkable.get(trace) ?? trace.happenings.map(({ event }) => event).filter(({ kind }) => !ROUTINE.has(kind));
  remarkable.set(trace, events);
  return events;
}

/** The events within a span that may deserve a note. */
export function eventsWithin(trace: Trace, span: Span): ShellEvent[] {
  return remarkableIn(trace).filter(({ at }) => encloses(span, at));
}

/** What was not worked out, and why. */
export function doubtsOf(trace: Trace): (ShellEvent & { readonly kind: "doubt" })[] {
  return remarkableIn(trace).filter((event) => event.kind === "doubt");
}
