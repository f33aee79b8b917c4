import { textOf } from "../../bytes/source";
import { SYNTAX } from "../../dialects/syntax";
import { evaluate, type Evaluation, type Trace } from "../../evaluate/interpreter";
import type { Command, HereDoc } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { edited } from "../edits";
import type { Edit } from "../fix";
import { placeOf } from "../writing/place";

// The proof for a fix away from any site, where no state is recorded: the command is evaluated as a script of its own.

/** Whether the new text parses, and has no syntax that a target lacks beyond what the old one had. */
export function readsAsWell({ world, targets }: Evaluation, before: string, after: string): boolean {
  const { lines, problems } = world.parse({ text: after });
  const lacked = lines
    .flatMap((line) => line.features)
    .filter((feature) => targets.shells.some((shell) => !SYNTAX[shell].has(feature)));
  if (problems.length > 0 || lacked.length === 0) return problems.length === 0;
  const had = new Set(world.parse({ text: before }).lines.flatMap((line) => line.features));
  return lacked.every((feature) => had.has(feature));
}

/** The here-docs of a command whose bodies come after its end. */
export function pendingDocuments(command: Command): HereDoc[] {
  const documents: HereDoc[] = [];
  walk(command, (node) => {
    if (node.kind === "heredoc" && node.body.start >= command.end) documents.push(node);
    return node.kind !== "heredoc";
  });
  return documents.sort((a, b) => a.body.start - b.body.start);
}

/** A command after some edits, with the bodies of its here-docs. */
export function textAlone(command: Command, edits: readonly Edit[] = []): string {
  const bodies = pendingDocuments(command).map(({ body, delimiter }) => `${textOf(body)}${delimiter.value}\n`);
  return `${edited(command, edits)}\n${bodies.join("")}`;
}

function tracesOf({ world, targets }: Evaluation, text: string): Trace[] {
  const alone = evaluate(world.parse({ text }), targets, { parse: world.parse });
  return targets.shells.map(alone.trace);
}

function doubtsIn({ happenings }: Trace): number {
  return happenings.filter(({ event }) => event.kind === "doubt").length;
}

/** Whether the edited command is understood in every target, and passes a test there. */
export function worksAlone(
  evaluation: Evaluation,
  command: Command,
  edits: readonly Edit[],
  test: (trace: Trace) => boolean = () => true,
): boolean {
  const place = placeOf(evaluation.script, command);
  if (!place) return false;
  // `local` and `return` are errors outside a function.
  const isInFunction = place.ancestors.some(({ kind }) => kind === "function");
  const scriptOf = (text: string): string => (isInFunction ? `f() {\n${place.read(text)}}\nf\n` : place.read(text));
  const before = scriptOf(textAlone(command));
  const after = scriptOf(textAlone(command, edits));
  if (!readsAsWell(evaluation, before, after)) return false;
  const old = tracesOf(evaluation, before).map(doubtsIn);
  return tracesOf(evaluation, after).every((trace, index) => doubtsIn(trace) <= (old[index] ?? 0) && test(trace));
}
