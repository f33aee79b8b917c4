import { textOf } from "../bytes/source";
import type { Destination, Run, Trace } from "../evaluate/interpreter";
import type { Command } from "../syntax/tree";
import { listing, type Look, notes, sized } from "./body";
import { type Block, code, joined, type Line, sentence, token } from "./explanation";
import { eventsWithin } from "./happenings";
import { table } from "./layout";
import { distinctNotes, eventNotes } from "./notes";
import { probeOutcome } from "./outcome";
import { isInformative, probeAt } from "./places";
import { plainLine } from "./plain";
import { excerpt, visibleLine } from "./visible";

const PATH_LENGTH = 30;
const NAME_LENGTH = 20;
const MAX_STAGES = 4;

const KEYWORDS: Partial<Record<Command["kind"], string>> = { group: "{ … }", subshell: "( … )" };

function commandName(command: Command): string {
  if (command.kind === "redirected") return commandName(command.command);
  if (command.kind !== "simple") return KEYWORDS[command.kind] ?? /^\w+/.exec(textOf(command))?.[0] ?? command.kind;
  const [name] = command.words;
  return name ? excerpt(textOf(name), NAME_LENGTH) : "no command";
}

function describe(destination: Destination): Line {
  switch (destination.kind) {
    case "stdout":
    case "stderr":
    case "discarded":
      return sentence`${destination.kind}`;
    case "closed":
      return sentence`a closed descriptor`;
    case "unknown":
      return sentence`an unknown place`;
    case "file":
      return sentence`${destination.append ? "the end of " : ""}${code(visibleLine(destination.path, PATH_LENGTH))}`;
    case "pipe":
      return [
        code(
          destination.later
            .slice(0, MAX_STAGES)
            .map((stage) => `| ${commandName(stage)}`)
            .join(" "),
        ),
      ];
    case "substitution":
      return [code(`${destination.node.kind === "process" ? destination.node.direction : "$"}(…)`)];
    case "variable":
      return [code(`$${excerpt(destination.name, NAME_LENGTH)}`)];
    case "input": {
      const reader = code(commandName(destination.command));
      // Every command has a standard output, so only another place is worth naming.
      return destination.next.kind === "stdout" ? [reader] : sentence`${reader} → ${describe(destination.next)}`;
    }
  }
}

/** Where the runs of a site write. */
export function destinationOf(runs: readonly Run[]): Line {
  const places = new Map(runs.map(({ destination }) => describe(destination)).map((line) => [plainLine(line), line]));
  return places.size > 2 ? sentence`several places` : joined([...places.values()], token("text", " or "));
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
  const lines = distinctNotes(eventNotes(remarks, trace.dialect.name, "echo")).map(({ line }) => line);
  return [...listing(table(rows), "Down the pipe"), ...notes(lines)];
}
