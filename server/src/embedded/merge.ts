import { labelOf, type Source } from "../bytes/source";
import { evaluate, type Evaluation, type World } from "../evaluate/interpreter";
import type { RuleSettings } from "../rules/findings";
import { detectTargets, type Targets } from "../syntax/targets";
import { type Answers, once } from "./answers";
import { type Container, type Section, partsAt } from "./container";
import { mergedFindings } from "./findings";
import { mergedFixes } from "./fixes/fixes";
import { type Fragment, holesOf, type Mapped } from "./fragment";
import { withValuesHidden } from "./mapped";
import { withinOf } from "./positions";
import { mergedPreviews } from "./previews";
import { mergedShown } from "./shown";

/** What the scripts of one file have in common. */
export interface Surroundings {
  readonly settings: RuleSettings;
  /** The shell that was chosen for the file. */
  readonly shell?: string | undefined;
  readonly world: World;
  /** Hears of a fault in one rule or fix. */
  readonly log: ((message: string) => void) | undefined;
  /** The shells that `sh` may be in a container's image. */
  readonly shellOfImage?: ((image: string) => string | undefined) | undefined;
}

/** Words and paths: no quote, escape or option, and nothing else that a shell reads. */
const PLAIN_VALUE = /^(?!-)[\w./:@+=,%-]+(?: [\w./:@+=,%-]+)*$/;

function evaluationOf(outer: Source, fragment: Fragment, mapped: Mapped, { shell, world }: Surroundings): Evaluation {
  const script = world.parse({ text: mapped.text, encode: outer.encode, within: withinOf(mapped, outer) });
  const { environment, options, sh } = fragment;
  const given = fragment.arguments && { items: fragment.arguments, more: false };
  const inner = { ...world, environment, options, sh, arguments: given, holes: holesOf(mapped), ...fragment.world };
  return evaluate(script, detectTargets(script, { shell }, fragment), inner);
}

/** `answer` says all that there is to say of a fragment's script. */
export function partOf(
  outer: Source,
  fragment: Fragment,
  surroundings: Surroundings,
  answer: (evaluation: Evaluation) => Answers,
): Section {
  const partFor = (script: Mapped, general: Section["general"]): Section => ({
    fragment,
    script,
    answers: once(() => answer(evaluationOf(outer, fragment, script, surroundings))),
    general,
  });
  function general(): Section | undefined {
    const hidden = withValuesHidden(fragment.script, (value, { from, to }) =>
      PLAIN_VALUE.test(value) ? labelOf({ source: outer, start: from, end: to }) : undefined,
    );
    return hidden && partFor(hidden, () => undefined);
  }
  return partFor(fragment.script, once(general));
}

/** The answers of a container and of its parts, as one. */
export function merged(container: Container): Answers {
  const { source, own } = container;
  const findings = once(() => mergedFindings(container));
  return {
    ...own,
    source,
    targetsAt(outer: number): Targets {
      const [found] = partsAt(container, outer);
      return found ? found.part.answers().targetsAt(found.offset) : own.targets;
    },
    previews: { ...mergedPreviews(container), shown: (range) => mergedShown(container, range) },
    findings,
    fixes: mergedFixes(container, findings),
  };
}
