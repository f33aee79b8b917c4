import { encloses, type Span } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Field } from "../../bytes/field";
import type { CommandSite, Site, Word } from "../../syntax/tree";
import { edited, replace } from "../edits";
import type { Edit } from "../fix";
import { benchOf, isNoWorse, type Trial } from "../proof/bench";
import { eventsOf, runsOf, type TargetRun } from "../proof/runs";
import { isTooLong } from "../proof/surroundings";
import { CONTESTED, refuse, TOO_LONG } from "../refusal";
import { type Nesting, placeOf } from "./place";

/** An echo, printf or print whose words are edited where they stand. */
export interface EditedCommand {
  readonly evaluation: Evaluation;
  readonly site: CommandSite;
  readonly place: Nesting;
  readonly runs: readonly TargetRun[];
  /** The words after its name. */
  readonly args: readonly Word[];
}

export function callOf(evaluation: Evaluation, site: Site | undefined): EditedCommand | undefined {
  if (!site || site.kind === "heredoc" || site.kind === "herestring") return undefined;
  const place = placeOf(evaluation.script, site.command);
  const runs = runsOf(evaluation, site);
  if (runs.some(({ run }) => run.provider === "missing")) return undefined;
  if (runs.some(({ run }) => run.provider !== "builtin" && run.provider !== "program"))
    refuse(`${site.kind} may be a function or an alias here`);
  if (!place) refuse(CONTESTED);
  if (isTooLong(site.command)) refuse(TOO_LONG);
  const { words } = site.command;
  const args = words.slice(words.indexOf(site.name) + 1).filter((word) => word.kind === "word");
  return { evaluation, site, place, runs, args };
}

export function printfCallOf(evaluation: Evaluation, site: Site | undefined): EditedCommand | undefined {
  return site?.kind === "printf" ? callOf(evaluation, site) : undefined;
}

/** The word after `-v NAME` and `--`. */
export function formatWordOf({ args }: EditedCommand): Word | undefined {
  let at = 0;
  if (args[at]?.plain === "-v") at += 2;
  return args[args[at]?.plain === "--" ? at + 1 : at];
}

/** The command after some edits, as the shell reads it, without its redirections. */
export function commandText({ site: { command }, place }: EditedCommand, edits: readonly Edit[] = []): string {
  return [...command.assignments, ...command.words].map((word) => place.read(edited(word, edits))).join(" ");
}

/** The trials of some edits to a command's words; `undefined` if any of them goes wrong. */
export function trialsOf(call: EditedCommand, edits: readonly Edit[]): readonly Trial[] | undefined {
  const trials = benchOf(call.evaluation, call.site, commandText(call)).trials(commandText(call, edits));
  return edits.length > 0 && trials?.every(isNoWorse) ? trials : undefined;
}

/** The runs of the command itself, in the new text of each trial. */
export function runsAfter(trials: readonly Trial[]): TargetRun[] {
  return trials.flatMap(({ shell, after }) => (after.sites[0]?.runs ?? []).map((run) => ({ shell, run })));
}

/** Changes the letter of each conversion that is typed in the command, and whose arguments pass a test. */
export function retyped(call: EditedCommand, from: string, to: string, test: (fields: Field[]) => boolean): Edit[] {
  const filled = new Map<number, { letter: Span; fields: Field[] }>();
  for (const { typed, letter, field } of eventsOf(call.runs, "conversion")) {
    const last = typed.at(-1);
    const origin = last?.via ? undefined : last?.origin;
    if (letter !== from || !field || !origin || !encloses(call.site, origin)) continue;
    const conversion = filled.get(origin.end) ?? { letter: { ...origin, start: origin.end - 1 }, fields: [] };
    conversion.fields.push(field);
    filled.set(origin.end, conversion);
  }
  return [...filled.values()]
    .filter(({ letter, fields }) => letter.source.text[letter.start] === from && test(fields))
    .map(({ letter }) => replace(letter, to));
}
