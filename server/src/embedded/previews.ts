import { firstOfEach } from "../bytes/lists";
import { type Action, token } from "../preview/explanation";
import type { EscapeSpan, Explanation, Hint, Place, Previews } from "../preview/previews";
import type { OutputView } from "../preview/view/request";
import { lineEndOf } from "../syntax/scanning";
import { type Container, type Section, partsAt, partsIn } from "./container";
import { innerContent, innerFileView, withInnerFiles } from "./files";
import { overlap } from "./findings";
import { outputOfPart } from "./output";
import { innerRange, isTyped, outward, stretchesIn } from "./positions";

const MAX_NOTES = 4;

/** The hovers that already say which shell runs their command. */
const attributed = new WeakSet<Explanation>();

/** Which shell runs it, and what the outer layer did to the text first. */
function notesOn({ fragment, script, answers }: Section, inner: Explanation): string[] {
  const { name, reason } = answers().targets;
  const stretches = [inner.place, inner].flatMap((range) => stretchesIn(script, range));
  const notes = [...new Set([...stretches.flatMap((stretch) => stretch.notes), ...(fragment.notes ?? [])])];
  const runner = attributed.has(inner) ? [] : [fragment.runner ?? `Run by ${name.replaceAll(",", " or ")}, ${reason}.`];
  return [...runner, ...notes.slice(0, MAX_NOTES)];
}

function outerExplanation(part: Section, inner: Explanation): Explanation {
  const { script } = part;
  const spell = part.answers().source.within?.spell;
  const actionOf = (action: Action): Action =>
    "place" in action && action.place ? { ...action, place: outward(script, action.place) } : action;
  const lines = notesOn(part, inner).map((note) => [token("text", note)]);
  const blocks = inner.blocks.map((block) =>
    block.kind === "notes" && spell
      ? { ...block, lines: block.lines.map((line) => line.map((each) => ({ ...each, text: spell(each.text) }))) }
      : block,
  );
  const explanation: Explanation = {
    ...outward(script, inner),
    place: outward(script, inner.place),
    blocks: lines.length > 0 ? [...blocks, { kind: "notes", lines }] : blocks,
    links: inner.links.map((link) => ({ ...link, action: actionOf(link.action) })),
  };
  attributed.add(explanation);
  return explanation;
}

/** At the end of the outer line on which the command ends, as several of those may make one line of the script. */
function outerHint({ source: { text } }: Container, { script }: Section, hint: Hint): Hint {
  const place = outward(script, hint.place);
  const end = lineEndOf(text, place.end);
  return { ...hint, place, offset: text[end - 1] === "\r" ? end - 1 : end };
}

function escapesIn({ source }: Container, { script, answers }: Section): EscapeSpan[] {
  return answers()
    .previews.escapes()
    .filter((span) => isTyped(script, span))
    .map((span) => outward(script, span))
    .filter(({ start, end }) => start < end && !source.text.slice(start, end).includes("\n"));
}

/** The first answer of a part at a place. */
function askAt<Answer>(
  container: Container,
  outer: Place,
  ask: (part: Section, place: Place) => Answer | undefined,
): Answer | undefined {
  for (const { part, offset } of partsAt(container, outer.start)) {
    const end = innerRange(part.script, outer)?.end ?? offset;
    const answer = ask(part, { ...outer, start: offset, end });
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/** A container's own previews and those of its parts, in its offsets. A part comes first, as it lies further in. */
export function mergedPreviews(container: Container): Previews {
  const own = container.own.previews;
  const outer = (part: Section, inner: Explanation | undefined): Explanation | undefined =>
    inner && outerExplanation(part, inner);
  return {
    ...own,
    explainAt: (start, options) =>
      askAt(container, { kind: "site", start, end: start }, (part, place) =>
        outer(part, part.answers().previews.explainAt(place.start, options)),
      ) ?? own.explainAt(start, options),
    explain: (at, options) =>
      askAt(container, at, (part, place) => outer(part, part.answers().previews.explain(place, options))) ??
      own.explain(at, options),
    explainSites(within, options): Explanation[] {
      const inner = partsIn(container, within).flatMap(({ part, range }) =>
        part
          .answers()
          .previews.explainSites(range, options)
          .map((each) => outerExplanation(part, each)),
      );
      const all = [...own.explainSites(within, options), ...firstOfEach(inner, ({ place }) => place.start)];
      return all.sort((a, b) => a.place.start - b.place.start);
    },
    copy(at, form): string | undefined {
      const found = askAt(container, at, ({ answers }, place) => {
        const { previews } = answers();
        return previews.explain(place) && { text: previews.copy(place, form) };
      });
      return found ? found.text : own.copy(at, form);
    },
    output(request): OutputView | undefined {
      const { place: at, stream } = request;
      const inner = at && askAt(container, at, (part, place) => outputOfPart(part, { ...request, place }));
      const view = inner ?? own.output(request) ?? innerFileView(container, request);
      if (!view || (at && !stream)) return view;
      return {
        ...view,
        outputs: withInnerFiles(
          container,
          (inner !== undefined || typeof stream === "object" ? own.output({ form: "text" }) : view)?.outputs ?? [],
        ),
      };
    },
    content: (stream, shell) => own.content(stream, shell) ?? innerContent(container, stream, shell),
    hints(mode, within): Hint[] {
      if (mode === "off") return [];
      const inner = partsIn(container, within).flatMap(({ part, range }) =>
        part
          .answers()
          .previews.hints(mode, range)
          .map((hint) => outerHint(container, part, hint)),
      );
      const all = [...own.hints(mode, within), ...firstOfEach(inner, ({ place }) => place.start)];
      return all.sort((a, b) => a.place.start - b.place.start);
    },
    escapes(within): EscapeSpan[] {
      const inner = partsIn(container, within)
        .flatMap(({ part }) => escapesIn(container, part))
        .filter((span) => !within || (span.start < within.end && within.start < span.end));
      const rest = own.escapes(within).filter((span) => !inner.some((other) => overlap(span, other)));
      const all = [...inner, ...rest].sort((a, b) => a.start - b.start);
      return all.filter((span, index) => (all[index - 1]?.end ?? 0) <= span.start);
    },
  };
}
