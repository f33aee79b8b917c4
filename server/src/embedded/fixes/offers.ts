import { labelOf } from "../../bytes/source";
import { inOrder } from "../../fixes/edits";
import type { Fix, RefusedFix } from "../../fixes/fixes";
import { withChange } from "../../fixes/titles";
import type { Finding } from "../../rules/findings";
import { lineEndOf } from "../../syntax/scanning";
import { once } from "../answers";
import { type Container, type Section, unseenCodeIn } from "../container";
import { keyOf } from "../findings";
import type { Fragment } from "../fragment";
import type { Stretch, Unwritable } from "../mapped";
import { outward, type Range, stretchesIn } from "../positions";
import { faultOf, MISREAD, type Rewrite } from "../reread";
import { rewritesOf } from "./write-back";

/** A part's fix as its container takes it, or why it cannot. */
export interface Offer {
  readonly part: Section;
  readonly fix: Fix | RefusedFix;
  /** From its first edit to its last, in the container. */
  readonly extent: Range;
}

export type Ask = (part: Section) => readonly Fix[];

export interface Offers {
  /** The container's findings for some of a part's. One that it has turned off is left out. */
  readonly findingsFor: (part: Section, inner: readonly Finding[]) => Finding[];
  /** The fixes that treat the container's values as data, then the others, unless one of those `excludes` them. */
  readonly of: (parts: readonly Section[], ask: Ask, excludes: (a: Offer, b: Offer) => boolean) => Offer[];
}

interface Asked {
  readonly part: Section;
  readonly inner: Fix;
}

/** Ways that are yet to be checked. */
interface Attempt {
  readonly ways: readonly Rewrite[];
  readonly settle: (result: Rewrite | Unwritable) => void;
}

export function extentOf({ edits }: Fix): Range {
  return { start: edits[0]?.start ?? 0, end: edits.at(-1)?.end ?? 0 };
}

export function isMade(fix: Fix | RefusedFix | undefined): fix is Fix {
  return fix !== undefined && "edits" in fix;
}

/** The text that a fix may have read: from its first edit to the end of the line of its last. */
function reachOf({ part, inner }: Asked): Range {
  const { start, end } = extentOf(inner);
  return { start, end: lineEndOf(part.script.text, end) };
}

function labelIn({ source }: Container, { from, to }: Stretch): string {
  return labelOf({ source, start: from, end: to });
}

function waysOf(container: Container, asked: Asked): Rewrite[] | Unwritable {
  const { part, inner } = asked;
  const code = inner.id === "disable-rule" ? undefined : unseenCodeIn(part, reachOf(asked));
  if (code) return { refused: `${labelIn(container, code)} may give any code` };
  const ways = rewritesOf(container.source, part.fragment, part.script, inner.edits);
  const { defines } = inner;
  if (!defines || !Array.isArray(ways)) return ways;
  const edit = part.fragment.define?.(defines.name, defines.value) ?? { refused: "no variable can be added here" };
  return "refused" in edit ? edit : ways.map((way) => ({ ...way, edits: inOrder([...way.edits, edit]) }));
}

/** Reading the container again is costly, so attempts at different scripts are checked together until one fails. */
function settleTogether(container: Container, attempts: readonly Attempt[]): void {
  const firsts = attempts.flatMap(({ ways }) => ways.slice(0, 1));
  const fault = faultOf(container, firsts);
  if (fault && attempts.length > 1) {
    const half = attempts.length >> 1;
    for (const some of [attempts.slice(0, half), attempts.slice(half)]) settleTogether(container, some);
    return;
  }
  for (const { ways, settle } of attempts)
    settle((fault ? ways.slice(1).find((way) => !faultOf(container, [way])) : ways[0]) ?? fault ?? MISREAD);
}

function outerFix(
  container: Container,
  asked: Asked,
  result: Rewrite | Unwritable,
  answers: Finding[],
): Fix | RefusedFix {
  const { part, inner } = asked;
  const title = (part.answers().source.within?.spell(inner.title) ?? inner.title).replace(/\p{Cc}+/gu, " ");
  if ("refused" in result) return { id: inner.id, title, reason: result.refused, answers };
  const fix = { ...inner, title, answers, edits: result.edits };
  // The proof saw one value of each expansion of the outer text, which may have another when the script runs.
  const value = stretchesIn(part.script, reachOf(asked)).find(({ way }) => way === "filled");
  if (!value || inner.id === "disable-rule" || !inner.keepsBytes) return fix;
  const change = `the bytes may change if ${labelIn(container, value)} does`;
  return { ...fix, keepsBytes: false, title: withChange(title, change) };
}

/** `findings` are the container's merged ones. */
export function offersOf(container: Container, findings: () => readonly Finding[]): Offers {
  const byKey = once(() => new Map(findings().map((finding) => [keyOf(finding), finding])));
  const findingsFor: Offers["findingsFor"] = ({ script }, inner) =>
    inner.flatMap(({ rule, span }) => byKey().get(keyOf({ rule, span: outward(script, span) })) ?? []);

  const results = new Map<Section, Map<string, Rewrite | Unwritable>>();
  const keyFor = ({ id, edits }: Fix): string => JSON.stringify([id, edits]);

  function settleAll(all: readonly Asked[]): void {
    const rounds: Attempt[][] = [];
    const counts = new Map<Fragment, number>();
    for (const asked of all) {
      const known = results.get(asked.part) ?? new Map<string, Rewrite | Unwritable>();
      results.set(asked.part, known);
      const key = keyFor(asked.inner);
      if (known.has(key)) continue;
      const ways = waysOf(container, asked);
      const round = counts.get(asked.part.fragment) ?? 0;
      if (Array.isArray(ways)) {
        (rounds[round] ??= []).push({ ways, settle: (result) => known.set(key, result) });
        counts.set(asked.part.fragment, round + 1);
      } else known.set(key, ways);
    }
    for (const attempts of rounds) settleTogether(container, attempts);
  }

  function offersFrom(parts: readonly Section[], ask: Ask): Offer[] {
    const all = parts
      .filter(({ fragment }) => !fragment.isOnlyShown)
      .flatMap((part) => ask(part).map((inner) => ({ part, inner, answers: findingsFor(part, inner.answers) })))
      .filter(({ inner, answers }) => inner.answers.length === 0 || answers.length > 0);
    settleAll(all);
    return all.map((asked) => {
      const { part, inner, answers } = asked;
      const result = results.get(part)?.get(keyFor(inner)) ?? MISREAD;
      return { part, fix: outerFix(container, asked, result, answers), extent: outward(part.script, extentOf(inner)) };
    });
  }

  return {
    findingsFor,
    of(parts: readonly Section[], ask: Ask, excludes: (a: Offer, b: Offer) => boolean): Offer[] {
      const general = offersFrom(
        parts.flatMap((part) => part.general() ?? []),
        ask,
      ).filter(({ fix }) => isMade(fix));
      const isExcluded = (offer: Offer): boolean =>
        general.some((other) => other.part.fragment === offer.part.fragment && excludes(other, offer));
      const order = new Map(parts.map(({ fragment }, index) => [fragment, index]));
      const indexOf = ({ part }: Offer): number => order.get(part.fragment) ?? 0;
      return [...general, ...offersFrom(parts, ask).filter((offer) => !isExcluded(offer))].sort(
        (a, b) => indexOf(a) - indexOf(b),
      );
    },
  };
}
