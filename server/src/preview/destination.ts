import { textOf } from "../bytes/source";
import type { Text } from "../bytes/text";
import { type Destination, routeOf, type Run, type Step, type Trace } from "../evaluate/interpreter";
import type { Command } from "../syntax/tree";
import { unwrapTyped } from "../syntax/wrappers";
import { listing, type Look, notes, sized } from "./body";
import { type Block, code, joined, type Line, sentence, token, type Token } from "./explanation";
import { ELLIPSIS } from "./glyphs";
import { eventsWithin } from "./happenings";
import { table } from "./layout";
import { distinctNotes, eventNotes, listed } from "./notes";
import { probeOutcome } from "./outcome";
import { isInformative, probeAt } from "./places";
import { plainLine } from "./plain";
import { edgeOf, excerpt, visibleLine } from "./visible";

const PATH_LENGTH = 48;
const NAME_LENGTH = 20;
const MAX_STAGES = 4;
const MAX_PLACES = 3;

const KEYWORDS: Partial<Record<Command["kind"], string>> = { group: "{ … }", subshell: "( … )" };

function commandName(command: Command): string {
  if (command.kind === "redirected") return commandName(command.command);
  if (command.kind !== "simple") return KEYWORDS[command.kind] ?? /^\w+/.exec(textOf(command))?.[0] ?? command.kind;
  const [name] = command.words;
  return name ? excerpt(textOf(name), NAME_LENGTH) : "no command";
}

/** A long path loses its middle, and keeps the file's name. */
export function pathToken(path: Text): Token {
  const whole = Array.from(visibleLine(edgeOf(path, "end", 400), Infinity));
  return code(
    (whole.length > PATH_LENGTH ? [...whole.slice(0, 12), ELLIPSIS, ...whole.slice(13 - PATH_LENGTH)] : whole).join(""),
  );
}

function describeEnd(end: Destination): Line {
  switch (end.kind) {
    case "stdout":
    case "stderr":
    case "discarded":
      return sentence`${end.kind}`;
    case "closed":
      return sentence`a closed descriptor`;
    case "unknown":
      return sentence`an unknown place`;
    case "file":
      return sentence`${end.append ? "the end of " : ""}${pathToken(end.path)}`;
    case "substitution":
      return [code(`${end.node.kind === "process" ? end.node.direction : "$"}(…)`)];
    case "variable":
      return [code(`$${excerpt(end.name, NAME_LENGTH)}`)];
    case "pipe":
      return [
        code(
          end.later
            .slice(0, MAX_STAGES)
            .map((stage) => `| ${commandName(stage)}`)
            .join(" "),
        ),
      ];
    case "input":
      return [code(commandName(end.command))];
  }
}

/** A program with the wrappers before it, as typed: `$SUDO tee`. */
function stepName({ at, name }: Step): string {
  const { wrappers, index } = unwrapTyped(at);
  const wrapped = wrappers.includes(name) ? at.words[index] : undefined;
  return excerpt([...wrappers.slice(0, 2), wrapped ? textOf(wrapped) : name].join(" "), 2 * NAME_LENGTH);
}

/** Each program on the way, and then each place where the bytes stay. */
function describe(destination: Destination): Line {
  const { steps, files, end } = routeOf(destination);
  if (steps.length === 0) {
    const next = "next" in end && end.next.kind !== "stdout" ? end.next : undefined;
    return next ? sentence`${describeEnd(end)} → ${describe(next)}` : describeEnd(end);
  }
  const names = steps.slice(0, MAX_STAGES).map((step) => [code(stepName(step))]);
  const way = joined(steps.length > MAX_STAGES ? [...names, sentence`${ELLIPSIS}`] : names, token("text", " → "));
  // What a program that is not modelled writes is its own, and every command has a standard output.
  const last = "next" in end ? steps.at(-1)?.next : end;
  const isNamed = last && !("next" in last) && !(last.kind === "stdout" && ("next" in end || files.length === 0));
  const places = [
    ...new Set([...files, ...(isNamed && (last.kind !== "discarded" || !("next" in end)) ? [last] : [])]),
  ];
  return places.length === 0 ? way : sentence`${way} → ${listed(places.map(describeEnd))}`;
}

/** Where the runs of a site write. */
export function destinationOf(runs: readonly Pick<Run, "destination">[]): Line {
  const isUnknown = ({ kind }: Destination): number => Number(kind === "unknown");
  const places = new Map(
    runs
      .flatMap(({ destination }) => (destination.kind === "unknown" && destination.among) || destination)
      .toSorted((a, b) => isUnknown(a) - isUnknown(b))
      .map(describe)
      .map((line) => [plainLine(line), line]),
  );
  return places.size > MAX_PLACES ? sentence`several places` : joined([...places.values()], token("text", " or "));
}

function stagesAfter(destination: Destination): readonly Command[] {
  if (destination.kind === "input") return stagesAfter(destination.next);
  return destination.kind === "pipe" ? destination.later : [];
}

/** What each later stage of the pipeline writes, for as long as something is known. */
export function pipeBlocks(trace: Trace, { destination }: Run, { marker }: Look): Block[] {
  const rows: Line[][] = [];
  const stages = stagesAfter(destination).slice(0, MAX_STAGES);
  for (const stage of stages) {
    const probe = probeAt(trace, "stage", stage);
    const text = probe && isInformative(probe) ? probeOutcome(probe).summary : undefined;
    if (!text) break;
    rows.push([[token("text", `| ${excerpt(textOf(stage), NAME_LENGTH)}`)], ...sized(text, marker)]);
  }
  const events = stages.slice(0, rows.length).flatMap((stage) => eventsWithin(trace, stage));
  const remarks = events.filter(({ kind }) => kind === "note");
  const lines = distinctNotes(eventNotes(remarks, trace.dialect.name)).map(({ line }) => line);
  return [...listing(table(rows), "Down the pipe"), ...notes(lines)];
}
