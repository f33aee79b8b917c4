import type { Source } from "../bytes/source";
import type { ShellName } from "../dialects/dialect";
import { evaluate } from "../evaluate/interpreter";
import type { Fix } from "../fixes/fixes";
import { titledRewrite } from "../fixes/titles";
import type { Shown } from "../preview/previews";
import type { OutputView } from "../preview/view/request";
import { directiveFindings, type Finding } from "../rules/findings";
import { detectTargets } from "../syntax/targets";
import type { SyntaxProblem } from "../syntax/tree";
import { type Answers, answersOf, once } from "./answers";
import type { Container, Section } from "./container";
import { withInnerFiles } from "./files";
import type { Fragment, HostLanguage } from "./fragment";
import { anchorOf, commentEdits, commentsIn, withoutDisabled } from "./host-comments";
import { merged, partOf, type Surroundings } from "./merge";
import { withUnknownNames } from "./names";
import { outputOfHost } from "./output";
import { innerOffset, outward, type Range } from "./positions";
import { leavesScripts } from "./reread";
import { scriptAnswers } from "./script";

/** A host that is turned off. */
export const NO_HOST: HostLanguage = { extract: () => [] };

function containerOf(source: Source, { comment, extract }: HostLanguage, surroundings: Surroundings): Container {
  const { settings, shell, log } = surroundings;
  // The scripts run somewhere else, or in a folder that is not known.
  const world = { ...surroundings.world, read: undefined };
  const inside = { ...surroundings, world };
  const fragmentsIn = (file: Source): Fragment[] => extract(file).map((fragment) => withUnknownNames(fragment, file));
  const fragments = fragmentsIn(source);
  const parts = fragments.map((fragment) =>
    partOf(source, fragment, inside, (evaluation) => scriptAnswers(evaluation, inside, fragment)),
  );
  const empty = world.parse({ text: "" });
  const nothing = evaluate(empty, parts[0]?.answers().targets ?? detectTargets(empty, { shell }), world);

  function misspelt(): Finding[] {
    const comments = comment && parts.length > 0 ? commentsIn(source.text, comment) : [];
    const own = comments.filter(({ words }) =>
      parts.every(({ script }) => innerOffset(script, words.start) === undefined),
    );
    return directiveFindings(
      own.map(({ words }) => ({ ...words, source })),
      settings,
    );
  }

  function disabling(finding: Finding, { fragment, script }: Section, inScript: Fix | undefined): Fix | undefined {
    const isBlock = /[^\\]\n./.test(script.text);
    // A comment with a closing mark is Markdown's, which readers do not see.
    if (!comment || (isBlock && inScript && comment[1] === "")) return isBlock ? inScript : undefined;
    const edit = commentEdits(source.text, comment, anchorOf(fragment), finding.rule).find((each) =>
      leavesScripts(container, [each]),
    );
    if (!edit) return inScript;
    const title = titledRewrite(`Disable ${finding.rule} for this ${isBlock ? "script" : "line"}`, true);
    return { id: "disable-rule", title, keepsBytes: true, answers: [finding], preferred: false, edits: [edit] };
  }

  const container: Container = {
    source,
    own: { ...answersOf(nothing, settings, log), findings: once(misspelt) },
    fragments: () => fragments,
    reread: (text) => fragmentsIn({ ...source, text }),
    parts: () => parts,
    mayHold: () => true,
    withoutDisabled: (findings) => (comment ? withoutDisabled(source.text, comment, fragments, findings) : findings),
    disabling,
  };
  return container;
}

/** The answers for a file in another language, and whether it holds any shell. */
export function hostAnswers(
  source: Source,
  language: HostLanguage,
  surroundings: Surroundings,
): Answers & { readonly hasShell: boolean } {
  const container = containerOf(source, language, surroundings);
  const parts = container.parts();
  const all = merged(container);
  const problems = once(() => {
    const own = language.mistakeIn?.(source.text);
    const inner = parts.flatMap(({ script, answers, fragment }) =>
      fragment.isOnlyShown ? [] : answers().problems.map((each) => ({ ...outward(script, each), source })),
    );
    return own ? [{ source, start: own.at, end: own.at, message: own.message }, ...inner] : inner;
  });
  let prepared = 0;
  return {
    ...all,
    hasShell: parts.length > 0,
    get problems(): readonly SyntaxProblem[] {
      return problems();
    },
    previews: {
      ...all.previews,
      shown: (range?: Range): Shown => ({
        ...all.previews.shown(range),
        stdout: [{ unknown: "the output of its scripts" }],
      }),
      output(request): OutputView | undefined {
        if (request.place ?? typeof request.stream === "object") return all.previews.output(request);
        const view = outputOfHost(container, request);
        return view && { ...view, outputs: withInnerFiles(container, view.outputs) };
      },
    },
    prepare(_: ShellName): boolean {
      const part = parts[prepared]?.answers();
      if (part?.targets.shells.every((shell) => part.prepare(shell))) prepared++;
      return prepared >= parts.length;
    },
  };
}
