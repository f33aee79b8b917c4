import { alternativesOf } from "../bytes/join";
import { firstOfEach } from "../bytes/lists";
import { lineOf, type Source, type Span } from "../bytes/source";
import { compact, knownLength, knownSuffix, type Text } from "../bytes/text";
import type { Call, Probe, Reach, Run, SiteRecord } from "../evaluate/interpreter";
import { counted } from "./explanation";
import { edgeOf, excerpt } from "./visible";

/** One run of a site, or one sample of a probe. */
export interface Instance {
  readonly text: Text;
  readonly call: Call | undefined;
  readonly reach: Reach;
  readonly unset?: boolean | undefined;
}

/** The bytes at a site or a probe, in one form for both. */
export interface Outcome {
  /** True of every instance; a probe whose samples differ has none. */
  readonly summary: Text | undefined;
  readonly instances: readonly Instance[];
  /** Those that read differently from each other. */
  readonly distinct: readonly Instance[];
}

const keys = new WeakMap<Text, string>();

/** Equal for texts that read alike, also from different shells, where the same gap is another object. */
export function keyOf(text: Text): string {
  const key =
    keys.get(text) ??
    compact(text)
      .map((piece) => (piece.kind === "gap" ? `\u0100${piece.name}\u0101` : piece.bytes))
      .join("");
  keys.set(text, key);
  return key;
}

function identityOf({ text, unset }: Instance): string {
  return unset ? "\u0102" : alternativesOf(text).map(keyOf).join("\u0102");
}

/** The instances that differ in their bytes or in where they were called from. */
export function byCall({ instances }: Outcome, source: Source): readonly Instance[] {
  return firstOfEach(instances, (one) => `${callsOf(one.call, source)}\n${identityOf(one)}`);
}

export function siteOutcome({ runs, output }: SiteRecord): Outcome {
  const instances = runs.map(({ output: text, call, reach }) => ({ text, call, reach }));
  return { summary: output, instances, distinct: firstOfEach(instances, identityOf) };
}

/** With `more`, there are other instances, which may differ. */
export function outcomeOfAll(instances: readonly Instance[], more: boolean): Outcome {
  const distinct = firstOfEach(instances, identityOf);
  return { summary: distinct.length === 1 && !more ? distinct[0]?.text : undefined, instances, distinct };
}

export function probeOutcome({ samples, more }: Probe): Outcome {
  return outcomeOfAll(
    samples.map(({ value: text, call, reach, unset }) => ({ text, call, reach, unset })),
    more,
  );
}

/** Whether the instances can be told apart by what is shown of them. */
export function readsDifferently({ distinct }: Outcome): boolean {
  return distinct.some(
    ({ text, unset }) => unset !== distinct[0]?.unset || keyOf(text) !== keyOf(distinct[0]?.text ?? []),
  );
}

export function hasGap(text: Text): boolean {
  return text.some(({ kind }) => kind === "gap");
}

/** `21 bytes`, or `at least 3 bytes`. */
export function sizeOf(text: Text): string {
  if (!hasGap(text)) return counted(knownLength(text), "byte");
  return `at least ${counted(Math.min(...alternativesOf(text).map(knownLength)), "byte")}`;
}

const MAX_NEWLINES = 100;

function endingOfOne(text: Text): string | undefined {
  const end = edgeOf(text, "end", MAX_NEWLINES);
  const suffix = knownSuffix(end);
  if (suffix === "") return undefined;
  let count = 0;
  while (suffix.charAt(suffix.length - 1 - count) === "\n") count++;
  if (count === 0) return "no final newline";
  if (count === 1) return suffix.endsWith("\r\n") ? "ends in CR and a newline" : "ends in a newline";
  const exact = count < suffix.length || (count < MAX_NEWLINES && !hasGap(end));
  return `ends in ${count}${exact ? "" : " or more"} newlines`;
}

/** How a text ends, if that is known. */
export function endingOf(text: Text): string | undefined {
  const [first, ...others] = alternativesOf(text).map(endingOfOne);
  return others.every((other) => other === first) ? first : endingOfOne(text);
}

function whereIs(at: Span, source: Source): string {
  if (at.source === source) return `line ${lineOf(at)}`;
  const { path } = at.source;
  return path === undefined ? "eval" : `${excerpt(path.slice(path.lastIndexOf("/") + 1), 20)}:${lineOf(at)}`;
}

const MAX_CALLS = 2;

/** `line 4 ← line 20`: the innermost call, and the outermost. */
export function callsOf(call: Call | undefined, source: Source): string {
  const places: string[] = [];
  for (let next = call; next; next = next.caller) places.push(whereIs(next.at, source));
  return (places.length > MAX_CALLS ? [places[0], "⋯", places.at(-1)] : places).join(" ← ");
}

/** A function's calls tell where its output goes. A run that stands for the calls that were not followed only guesses. */
export function placedRuns(runs: readonly Run[]): readonly Run[] {
  const called = runs.filter(({ call }) => call);
  return called.length > 0 && runs.every(({ call, destination }) => call ?? destination.kind === "stdout")
    ? called
    : runs;
}
