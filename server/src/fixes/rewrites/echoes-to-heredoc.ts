import { decodeUtf8, encodeUtf8, isValidUtf8 } from "../../bytes/encoding";
import { textOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Site } from "../../syntax/tree";
import { type EchoCall, echoCallOf } from "../echo/call";
import { originalOf } from "../echo/command";
import { expandedBytes } from "../echo/escapes";
import { mayVanish, messageOf, operandsOf } from "../echo/message";
import { intentOf } from "../echo/rewrite";
import { describeRisks, type Risk, riskOf, risksOf, swallowedBy } from "../echo/risks";
import { refuse, unlessRefused } from "../refusal";
import { splittingReliedOn } from "../echo/splitting";
import { replace } from "../edits";
import type { SiteFixer } from "../fixer";
import { readsAsWell } from "../proof/alone";
import { benchOf, isNoWorse, sameOutcome } from "../proof/bench";
import { lastArgumentIsRead } from "../proof/last-argument";
import { hasEffects, holds, joinsWithSpace, redefines, runsCommands, unsetMayEndShell } from "../proof/surroundings";
import { sitesIn } from "../selection";
import { titledRewrite } from "../titles";
import { type Chunk, expansionBefore, text, valuesIn } from "../writing/chunks";
import { isBlankAfter, isStatement, rowAt, startsRow } from "../writing/place";
import { inDocument } from "../writing/quoting";

/** An echo that can be a line of a here-doc. */
interface Line {
  readonly call: EchoCall;
  readonly chunks: readonly Chunk[];
  readonly risks: readonly Risk[];
}

/** Bounds the work of one request. */
const MAX_LINES = 200;

/** A chunk as a here-doc must hold it: escapes expanded, and nothing that is invisible or is read another way. */
function forDocument(call: EchoCall, chunk: Chunk): Chunk | undefined {
  if (chunk.kind === "value") {
    const isMisread = chunk.part.kind === "substitution" ? /\\["\n]/.test(chunk.text) : /["'\\]/.test(chunk.text);
    const joins = holds(
      [chunk.part],
      (node) => node.kind === "parameter" && `${node.name}${node.index?.text}`.includes("*"),
    );
    const isJoined = (chunk.joined || joins) && !joinsWithSpace(call.evaluation, call.site);
    return chunk.alone || isMisread || isJoined || intentOf(call).letterOf(chunk) === "b" ? undefined : chunk;
  }
  const bytes = call.expands ? expandedBytes(encodeUtf8(chunk.text), call.reader) : encodeUtf8(chunk.text);
  if (bytes === undefined || !isValidUtf8(bytes) || /[\0-\b\v-\x1f\x7f]/.test(bytes)) return undefined;
  // In a file that is not UTF-8, the character that an escape spells would be saved as other bytes.
  const beyondAscii = (all: string): string => all.replace(/[\0-\x7f]+/g, "");
  const characters = decodeUtf8(bytes);
  return call.site.source.encode && beyondAscii(characters) !== beyondAscii(chunk.text) ? undefined : text(characters);
}

function lineOf(evaluation: Evaluation, site: Site | undefined): Line | undefined {
  return site && unlessRefused(() => lineOfCall(evaluation, echoCallOf(evaluation, site)));
}

function lineOfCall(evaluation: Evaluation, call: EchoCall | undefined): Line | undefined {
  if (!call?.newline || call.place.inBackticks || call.place.inDocument || swallowedBy(call).length > 0)
    return undefined;
  const { command, name } = call.site;
  if (command.start !== name.start || !startsRow(command) || !isBlankAfter(command)) return undefined;
  // `$?` and `$_` speak of the command before, which would be gone.
  const looksBack = /\$\{?(?:\?|_\b|LINENO|PIPESTATUS)/.test(textOf(command));
  if (looksBack || hasEffects([command]) || !isStatement(evaluation.script, command)) return undefined;
  const operands = unsetMayEndShell(evaluation, call.site) || splittingReliedOn(call) ? undefined : operandsOf(call);
  if (!operands || operands.some(({ mayGlob }) => mayGlob)) return undefined;
  const message = messageOf(operands);
  const chunks = message.map((chunk) => forDocument(call, chunk));
  const values = valuesIn(message);
  if (!chunks.every((chunk) => chunk !== undefined) || (operands.length > 1 && values.some(({ joined }) => joined)))
    return undefined;
  const form = { values, letterOf: () => "s" as const, readsThrough: () => true };
  const vanishing = operands.length > 1 ? operands.filter(mayVanish).flatMap((each) => valuesIn(each.chunks)) : [];
  return {
    call,
    chunks,
    risks: [...risksOf(call, form), ...vanishing.map((value) => riskOf(call, "vanishing", value))],
  };
}

function redirectsOf({ call }: Line): string {
  return call.site.command.redirects.map((redirect) => ` ${textOf(redirect)}`).join("");
}

/** The later line writes on where the earlier one stopped: to the same descriptor, or appending to its file. */
function goesOn(earlier: Line, later: Line): boolean {
  const { redirects } = later.call.site.command;
  const isAppending = redirects.every((each) => each.kind === "redirect" && /^>[>&]$/.test(each.operator));
  const target = (line: Line): string => redirectsOf(line).replace(/>>?[ \t]*/g, ">");
  const isSteady = !runsCommands(redirects) && earlier.call.place.ancestors[0] === later.call.place.ancestors[0];
  // A command in a later line ran after the earlier lines were written, and may read them.
  const readsFile = redirects.length > 0 && runsCommands(later.call.operands) && /[^&]>[^&]/.test(target(later));
  return isAppending && isSteady && !readsFile && target(earlier) === target(later);
}

function linesAround(evaluation: Evaluation, line: Line): Line[] {
  const { script } = evaluation;
  const onRowOf = (offset: number): Line | undefined => {
    const sites = offset < 0 ? [] : sitesIn(script, rowAt(script.source, offset));
    return lineOf(
      evaluation,
      sites.find((site) => startsRow(site) && isBlankAfter(site)),
    );
  };
  const lines = [line];
  for (let first = line; lines.length < MAX_LINES;) {
    const previous = onRowOf(rowAt(script.source, first.call.site.start).start - 1);
    if (!previous || previous.call.site.end >= first.call.site.start || !goesOn(previous, first)) break;
    lines.unshift((first = previous));
  }
  for (let last = line; lines.length < MAX_LINES;) {
    const next = onRowOf(rowAt(script.source, last.call.site.end).end + 1);
    if (!next || next.call.site.start <= last.call.site.end || !goesOn(last, next)) break;
    lines.push((last = next));
  }
  return lines;
}

function documentOf(lines: readonly Line[]): { operator: string; rest: string } {
  const isText = lines.every(({ chunks }) => valuesIn(chunks).length === 0);
  const spell = (chunk: Chunk, next: Chunk | undefined): string => {
    if (chunk.kind === "value") return expansionBefore(chunk, next);
    return isText ? chunk.text : inDocument(chunk.text);
  };
  const body = lines
    .map(({ chunks }) => `${chunks.map((chunk, index) => spell(chunk, chunks[index + 1])).join("")}\n`)
    .join("");
  // Inside `$(…)`, bash takes any line that starts with the delimiter for the end.
  const isTaken = (word: string): boolean => `\n${body}`.includes(`\n${word}`);
  let delimiter = isTaken("EOF") ? "END" : "EOF";
  for (let number = 1; isTaken(delimiter); number++) delimiter = `END_${number}`;
  return { operator: isText ? `<<'${delimiter}'` : `<<${delimiter}`, rest: `\n${body}${delimiter}` };
}

export const echoesToHeredoc: SiteFixer = {
  kind: "site",
  id: "echoes-to-heredoc",
  action: "Convert these echo lines to a here-doc",
  answers: [],
  propose(evaluation, site) {
    const line = lineOf(evaluation, site);
    const lines = line ? linesAround(evaluation, line) : [];
    const [first] = lines;
    const last = lines.at(-1);
    if (!first || !last || first === last) return undefined;
    if (redefines(evaluation, "cat")) refuse("the script has a cat of its own");
    const { operator, rest } = documentOf(lines);
    const before = lines.map(({ call }) => originalOf(call)).join("\n");
    const after = `cat ${operator}${rest}\n`;
    const isNested = first.call.place.ancestors.some(({ kind }) => kind === "substitution" || kind === "process");
    if (!readsAsWell(evaluation, before, isNested ? `: "$(${after})"` : after)) return undefined;

    const bench = benchOf(evaluation, first.call.site, before);
    const trials = bench.trials(after);
    const risks = lines.flatMap((each) => each.risks);
    const keepsBytes =
      risks.every(({ settled }) => settled) &&
      !lastArgumentIsRead(evaluation.script, last.call.site) &&
      bench.agrees(after);
    const isShown = ({ shell }: { shell: string }): boolean => shell === evaluation.targets.shown;
    const isFaithful = keepsBytes || trials?.filter(isShown).every(sameOutcome);
    if (!trials?.every(isNoWorse) || !isFaithful) return undefined;
    const changes = describeRisks(
      first.call,
      risks.filter(({ settled }) => !settled),
    );
    if (!trials.every(sameOutcome)) changes.push(`every shell now prints what ${evaluation.targets.shown} did`);
    const span = { start: first.call.site.start, end: rowAt(site.source, last.call.site.end).end };
    return {
      title: titledRewrite(`Convert these ${lines.length} echo lines to a here-doc`, keepsBytes, changes),
      keepsBytes,
      edits: [replace(span, `cat ${operator}${redirectsOf(first)}${rest}`)],
    };
  },
};
