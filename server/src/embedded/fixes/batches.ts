import { firstOfEach } from "../../bytes/lists";
import { batchOf } from "../../fixes/batch";
import type { BatchOptions, Conversion, Fix, Left, Repair, Selection, Undecided } from "../../fixes/fixes";
import type { Finding } from "../../rules/findings";
import { type Container, type Section, partsIn } from "../container";
import { overlap } from "../findings";
import { innerRange, outerEnd, outerStart, outward } from "../positions";
import { type Ask, extentOf, isMade, type Offer, type Offers } from "./offers";

function collide(a: Offer, b: Offer): boolean {
  const [one, other] = [a.fix.answers[0], b.fix.answers[0]];
  return overlap(a.extent, b.extent) || (one !== undefined && (one.command ?? one) === (other?.command ?? other));
}

/** A fix of the command that runs a part may change how the part must be written, so the part's fixes wait for it. */
function isDisturbed({ fragment, script }: Section, fixes: readonly Fix[]): boolean {
  const start = outerStart(script, 0);
  const range = { start: Math.min(fragment.anchor ?? start, start), end: outerEnd(script, script.text.length) };
  return fixes.some((fix) => overlap(extentOf(fix), range));
}

function inOrder<Item extends Left>(items: readonly Item[]): Item[] {
  return firstOfEach(items, ({ start }) => start).sort((a, b) => a.start - b.start);
}

/** `findings` are the container's merged ones. */
export function repairOf(
  container: Container,
  offers: Offers,
  findings: readonly Finding[],
  options: BatchOptions,
): Repair {
  const first = container.own.fixes.all(options);
  const parts = container
    .parts()
    .filter((part) => part.answers().findings().length > 0 && !isDisturbed(part, first.fixes));
  if (parts.length === 0) return first;
  const unclear: Undecided[] = [];
  // With its values hidden a script has more findings, whose fixes must not take the place of those that are wanted.
  const rules = options.rules?.length ? options.rules : [...new Set(findings.map(({ rule }) => rule))];
  const ask: Ask = (part) => {
    const { fixes, undecided } = part.answers().fixes.all(rules.length > 0 ? { ...options, rules } : options);
    if (part.script === part.fragment.script) unclear.push(...undecided.map((each) => outward(part.script, each)));
    return fixes;
  };
  const offered = offers.of(parts, ask, collide).map(({ fix }) => fix);
  const made = offered.filter(isMade).filter(({ keepsBytes }) => options.unsafe === true || keepsBytes);
  const refused = offered.flatMap((fix) =>
    isMade(fix) ? [] : fix.answers.map(({ rule, span: { start, end } }) => ({ start, end, rule, reason: fix.reason })),
  );
  const stands = (each: Undecided): boolean =>
    findings.some(({ rule, span }) => rule === each.rule && overlap(span, each));
  return {
    ...batchOf([...first.fixes, ...made], container.source.text.length),
    undecided: inOrder([...first.undecided, ...unclear.filter(stands), ...refused]),
  };
}

export function conversionOf(
  container: Container,
  offers: Offers,
  selection: Selection | undefined,
  safe: boolean,
): Conversion {
  const first = container.own.fixes.convertEchoes(selection, { safe });
  const parts = partsIn(container, selection).map(({ part }) => part);
  if (parts.length === 0) return first;
  const passed: Left[] = [];
  const ask: Ask = ({ script, fragment, answers }) => {
    const { fixes, left } = answers().fixes.convertEchoes(selection && innerRange(script, selection), { safe });
    if (script === fragment.script) passed.push(...left.map((each) => outward(script, each)));
    return fixes;
  };
  const offered = offers.of(parts, ask, (a, b) => a.extent.end === b.extent.end || overlap(a.extent, b.extent));
  const results = offered.map(({ part, fix, extent }): Fix | Left => {
    if (!isMade(fix)) return { ...extent, reason: fix.reason };
    if (isDisturbed(part, first.fixes))
      return { ...extent, reason: "the echo around it was rewritten, so convert once more" };
    return safe && !fix.keepsBytes
      ? { ...extent, reason: "printf may print other bytes if a value in it changes" }
      : fix;
  });
  const batch = batchOf([...first.fixes, ...results.filter((each) => "edits" in each)], container.source.text.length);
  const left = inOrder([
    ...first.left,
    ...results.filter((each) => "reason" in each),
    ...passed.filter(({ start }) => !offered.some(({ extent }) => extent.start === start)),
  ]);
  const kept = batch.fixes.filter(({ keepsBytes }) => keepsBytes).length;
  return { ...batch, kept, changed: batch.fixes.length - kept, skipped: left.length, left };
}
