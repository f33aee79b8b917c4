import { encloses, lineOf } from "../../bytes/source";
import { bytesOf } from "../../bytes/text";
import { DIALECTS } from "../../dialects/shells";
import type { Edit } from "../fix";
import {
  benchOf,
  GAP,
  isNoWorse,
  sameShapes,
  sameVariables,
  sameWhereKnown,
  shapesOf,
  type Trial,
} from "../proof/bench";
import { eventsOf, valuesOf } from "../proof/runs";
import { isSettled } from "../proof/certainty";
import { REDEFINED_PRINTF, refuse, UNPROVEN } from "../refusal";
import { lastArgumentIsRead } from "../proof/last-argument";
import { redefines } from "../proof/surroundings";
import { listed } from "../titles";
import { runsAfter } from "../writing/call";
import { isInteger, type ValueChunk } from "../writing/chunks";
import type { EchoCall } from "./call";
import { originalOf } from "./command";
import { type Draft, draftsOf, type Intent } from "./drafts";
import type { Letter } from "./forms";
import { byShells, describeRisks, type Risk, swallowedBy } from "./risks";
import { holdsEscapes, isColour, meaningOf, typesColour } from "./meaning";
import { probesEcho } from "./probes";
import { lackedAnsiIn, respellingOf } from "./spelling";
import { splittingReliedOn } from "./splitting";

export interface EchoRewrite {
  readonly edits: readonly Edit[];
  readonly keepsBytes: boolean;
  /** What happens to the bytes, beyond what the intent asks for. */
  readonly changes: readonly string[];
  readonly unclear?: string | undefined;
}

/** How an intent departs from the echo, on purpose. */
export interface Purpose {
  /** The risks that it means to take, which its title names. */
  readonly takes: readonly Risk["kind"][];
  /** Whether a trial shows no change but the one that is meant. */
  readonly isMet: (trial: Trial) => boolean;
}

/** With no `-e` or `-E` to settle it, some targets expand its escapes and others do not. */
export function isDisputed({ flag, expanding, leaving }: EchoCall): boolean {
  return flag === undefined && expanding.length > 0 && leaving.length > 0;
}

/** Does what the echo does. Where the targets disagree, it does what seems meant, and prints data as it is. */
export function intentOf(call: EchoCall): Intent {
  const letterOf = (value: ValueChunk): Letter => {
    if (!call.expands || isInteger(value.part)) return "s";
    const { backslash } = valuesOf(call.runs, value.word, value.part);
    if (!backslash && isSettled(call, value)) return "s";
    return !isDisputed(call) || holdsEscapes(call, value) ? "b" : "s";
  };
  const expands = call.expands && !(isDisputed(call) && meaningOf(call) === "backslashes");
  const respells = call.expands && (isDisputed(call) || call.printingOptions.length > 0);
  return { newline: call.newline, expands, respells, letterOf };
}

/** Prints the data that the echo mangles as it is, and leaves the colours and escapes around it at work. */
export function sparingData(call: EchoCall): Intent {
  const expands = meaningOf(call) === "escapes";
  return {
    ...intentOf(call),
    expands,
    keepsColours: typesColour(call),
    letterOf: (value) => (isColour(call, value) || (expands && holdsEscapes(call, value)) ? "b" : "s"),
  };
}

/** In `echo $flags text`, a value that is taken for an option is meant as one, and printf has no such options. */
function takesOptionsFromVariable({ runs, operands }: EchoCall): boolean {
  const [first] = operands;
  if (!first || operands.length === 1 || first.parts.some((part) => part.kind === "double")) return false;
  const isFromFirst = eventsOf(runs, "option").some(({ field }) => encloses(first, field.word));
  return isFromFirst || /^\$\{?(?:ac_n|echo_?(?:n|e|opts?|flags?))\}?$/i.test(first.text);
}

/** Given the same arguments, every target prints the same. */
function isPortable(trials: readonly Trial[]): boolean {
  const outputs = new Map<string, string[]>();
  return trials.every(({ after }) => {
    const fields = after.sites.flatMap(({ runs }) =>
      runs.flatMap((run) => run.fields.map(({ text }) => shapesOf(text))),
    );
    const shapes = shapesOf(after.stdout);
    if (shapes.some((shape) => shape.includes(GAP))) return true;
    const key = JSON.stringify(fields);
    const other = outputs.get(key) ?? shapes;
    outputs.set(key, other);
    return sameShapes(shapes, other);
  });
}

/** bash's `%b` warns of a `\x` or `\u` with no digit, where its echo is silent. */
function warningsIn(trials: readonly Trial[] = []): string[] {
  const warning = trials.filter(
    ({ shell }) => DIALECTS[shell].printing.printf.argumentEscapes.missingDigits === "complaint",
  );
  const warns = eventsOf(runsAfter(warning), "escape-unknown").some(
    ({ context, typed }) => context === "%b" && /^\\[xuU]/.test(bytesOf(typed) ?? ""),
  );
  return warns ? ["printf warns of an escape that has no digits"] : [];
}

/** What changes as the targets come to agree, whatever the form. */
function changesOf(call: EchoCall, intent: Intent, purpose: Purpose | undefined): string[] {
  const { printingOptions, words, operands, runs } = call;
  const changes: string[] = [];
  if (printingOptions.length > 0) {
    const options = words.slice(1, words.length - operands.length).map((word) => word.plain ?? "");
    changes.push(`${options.join(" ")} is no longer printed${byShells(call, printingOptions)}`);
  }
  const swallowed = swallowedBy(call);
  if (swallowed.length > 0) changes.push(`prints ${listed(swallowed)}, which echo took for an option`);
  const lacking = call.evaluation.targets.shells.filter((shell) => !DIALECTS[shell].printing.ansiString);
  if (lacking.length > 0 && operands.some(({ parts }) => parts.some(({ kind }) => kind === "ansi")))
    changes.push(`the $ of $'…' is no longer printed${byShells(call, lacking)}`);
  if (purpose?.takes.length) return changes;
  const typed = [...eventsOf(runs, "escape"), ...eventsOf(runs, "cut"), ...eventsOf(runs, "escape-unknown")].filter(
    ({ context, typed: [piece] }) => context === "echo" && piece && !piece.via,
  );
  const mayDiffer = call.evaluation.targets.shells.length > 1 || printingOptions.length > 0;
  if (typed.length > 0 && mayDiffer)
    changes.push(`every shell now ${intent.expands ? "expands" : "keeps"} the escapes`);
  return changes;
}

/**
 * Writes an echo as printf, and runs both in every target. With no `purpose`, the first draft that keeps the bytes
 * wins. Failing that, it is the first whose every difference has a cause that the title can name.
 */
export function rewriteEcho(call: EchoCall, intent: Intent, purpose?: Purpose): EchoRewrite {
  const { evaluation, site } = call;
  if (redefines(evaluation, "printf")) refuse(REDEFINED_PRINTF);
  if (takesOptionsFromVariable(call)) refuse("its options come from a variable, and printf has no such options");
  const drafts = draftsOf(call, intent);
  const respelling = intent.respells ? respellingOf(call) : undefined;
  const bench = benchOf(evaluation, site, originalOf(call), respelling?.revise);

  const keeps = (draft: Draft): boolean => draft.risks.every(({ settled }) => settled) && bench.agrees(draft.text);
  const changesOptions = call.printingOptions.length > 0 || swallowedBy(call).length > 0;
  const kept = purpose || respelling || changesOptions ? undefined : drafts.find(keeps);
  if (kept) {
    const changes = [
      ...warningsIn(bench.trials(kept.text)),
      ...(lastArgumentIsRead(evaluation.script, site) ? ["$_ may change"] : []),
    ];
    return { edits: kept.edits, keepsBytes: changes.length === 0, changes };
  }

  if (probesEcho(call) && (changesOptions || isDisputed(call))) refuse("it seems to test which echo the shell has");
  const ansi = lackedAnsiIn(call);
  if (ansi) refuse(`some target has no $'…', and prints a $ for the one on line ${lineOf(ansi)}`);

  const shared = [...changesOf(call, intent, purpose), ...(respelling ? [respelling.change] : [])];
  let reason = UNPROVEN;
  for (const draft of drafts) {
    const trials = bench.trials(draft.text);
    if (!trials?.every((trial) => isNoWorse(trial) && sameVariables(trial))) continue;
    if (!isPortable(trials)) {
      reason = "a value holds an escape that some target's %b lacks";
      continue;
    }
    const differs = !trials.every(purpose?.isMet ?? sameWhereKnown);
    const live = draft.risks.filter((risk) => !risk.settled || (differs && risk.suspect));
    if (differs && shared.length === 0 && !live.some(({ suspect }) => suspect)) continue;
    const named = live.filter(({ kind }) => !purpose?.takes.includes(kind));
    return {
      edits: [...draft.edits, ...(respelling?.edits ?? [])],
      keepsBytes: false,
      changes: [...shared, ...describeRisks(call, named), ...warningsIn(trials)],
      unclear: named.some(({ kind }) => kind === "split") ? splittingReliedOn(call) : undefined,
    };
  }
  return refuse(reason);
}
