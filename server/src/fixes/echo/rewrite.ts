import { encloses } from "../../bytes/source";
import { bytesOf } from "../../bytes/text";
import { DIALECTS } from "../../dialects/shells";
import type { Edit } from "../fix";
import {
  benchOf,
  GAP,
  isNoWorse,
  sameOutcome,
  sameShapes,
  sameVariables,
  sameWhereKnown,
  shapesOf,
  type Trial,
} from "../proof/bench";
import { eventsOf, hasEveryRun, valuesOf } from "../proof/runs";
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

export interface EchoRewrite {
  readonly edits: readonly Edit[];
  readonly keepsBytes: boolean;
  /** What happens to the bytes, beyond what the intent asks for. */
  readonly changes: readonly string[];
}

/** How an intent departs from the echo, on purpose. */
export interface Purpose {
  /** The risks that it means to take, which its title names. */
  readonly takes: readonly Risk["kind"][];
  /** Whether a trial shows no change but the one that is meant. */
  readonly isMet: (trial: Trial) => boolean;
}

const COLOUR_NAME =
  /(?:^|_)(?:colou?r|red|green|yellow|blue|magenta|purple|cyan|white|gr[ae]y|bold|reset|nc|normal)(?:_|$)/i;

/** A Windows path or a pattern: its backslashes are data. */
export const NOT_ESCAPES = /(?<![\w\\])[A-Za-z]:\\|\\[(){}.*+?[\]dswDSW]/;

/** A known value has what look like escapes, or an unknown one is named as colours are. */
export function holdsEscapes(
  { runs }: Pick<EchoCall, "runs">,
  { word, part }: Pick<ValueChunk, "word" | "part">,
): boolean {
  const { settled, backslash, bytes } = valuesOf(runs, word, part);
  return (
    (backslash && !NOT_ESCAPES.test(bytes)) || (!settled && part.kind === "parameter" && COLOUR_NAME.test(part.name))
  );
}

/** Does what the echo does. Where the targets disagree and no `-e` settles it, data is printed as it is. */
export function intentOf(call: EchoCall): Intent {
  const letterOf = (value: ValueChunk): Letter => {
    if (!call.expands || isInteger(value.part)) return "s";
    if (holdsEscapes(call, value)) return "b";
    if (call.flag !== "e" && call.leaving.length > 0) return "s";
    const { settled, backslash } = valuesOf(call.runs, value.word, value.part);
    return settled && !backslash && hasEveryRun(call.evaluation, call.site) ? "s" : "b";
  };
  return { newline: call.newline, expands: call.expands, letterOf };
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
  if (purpose?.takes.length) return changes;
  const typed = [...eventsOf(runs, "escape"), ...eventsOf(runs, "cut"), ...eventsOf(runs, "escape-unknown")].filter(
    ({ context, typed: [piece] }) => context === "echo" && piece && !piece.via,
  );
  const isDisputed = call.evaluation.targets.shells.length > 1 || printingOptions.length > 0;
  if (typed.length > 0 && isDisputed)
    changes.push(`every shell now ${intent.expands ? "expands" : "keeps"} the escapes`);
  return changes;
}

/**
 * Writes an echo as printf, and runs both in every target. With no `purpose`, the first draft that keeps the bytes
 * wins. Failing that, it is the first whose every difference has a cause that the title can name.
 */
export function rewriteEcho(call: EchoCall, intent: Intent, purpose?: Purpose): EchoRewrite | undefined {
  const { evaluation, site } = call;
  if (redefines(evaluation, "printf") || takesOptionsFromVariable(call)) return undefined;
  const drafts = draftsOf(call, intent);
  const bench = benchOf(evaluation, site, originalOf(call));

  const keeps = (draft: Draft): boolean =>
    draft.risks.every(({ settled }) => settled) &&
    bench.agrees(draft.text, draft.keepsWords && draft.risks.length === 0 ? sameWhereKnown : sameOutcome);
  const changesOptions = call.printingOptions.length > 0 || swallowedBy(call).length > 0;
  const kept = purpose || changesOptions ? undefined : drafts.find(keeps);
  if (kept) {
    const changes = [
      ...warningsIn(bench.trials(kept.text)),
      ...(lastArgumentIsRead(evaluation.script, site) ? ["$_ may change"] : []),
    ];
    return { edits: kept.edits, keepsBytes: changes.length === 0, changes };
  }

  const shared = changesOf(call, intent, purpose);
  const judged = drafts.flatMap((draft) => {
    const trials = bench.trials(draft.text);
    if (!trials?.every((trial) => isNoWorse(trial) && sameVariables(trial)) || !isPortable(trials)) return [];
    const differs = !trials.every(purpose?.isMet ?? sameWhereKnown);
    const live = draft.risks.filter((risk) => !risk.settled || (differs && risk.suspect));
    if (differs && shared.length === 0 && !live.some(({ suspect }) => suspect)) return [];
    const named = live.filter(({ kind }) => !purpose?.takes.includes(kind));
    return [
      { differs, edits: draft.edits, changes: [...shared, ...describeRisks(call, named), ...warningsIn(trials)] },
    ];
  });
  const best = judged.find(({ differs }) => !differs) ?? judged[0];
  return best && { edits: best.edits, keepsBytes: false, changes: best.changes };
}
