import { encloses, type Span } from "../bytes/source";
import type { ShellEvent, Trace } from "../evaluate/interpreter";

/** Most of a trace's events are of these kinds, on which there is nothing to remark. */
const ROUTINE: ReadonlySet<ShellEvent["kind"]> = new Set(["assignment", "command", "read"]);

const remarkable = new WeakMap<Trace, readonly ShellEvent[]>();

/** The events within a span that may deserve a note. */
export function eventsWithin(trace: Trace, span: Span): ShellEvent[] {
  const events =
    remarkable.get(trace) ?? trace.happenings.map(({ event }) => event).filter(({ kind }) => !ROUTINE.has(kind));
  remarkable.set(trace, events);
  return events.filter(({ at }) => encloses(span, at));
}
