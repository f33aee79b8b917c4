import { evaluate, type Evaluation } from "../evaluate/interpreter";
import type { Fix } from "../fixes/fixes";
import { disableRule } from "../fixes/rewrites/disable-rule";
import { withoutDisabled } from "../rules/disabling";
import type { Finding } from "../rules/findings";
import { type Answers, answersOf, once } from "./answers";
import type { Container, Section } from "./container";
import type { Fragment } from "./fragment";
import { merged, partOf, type Surroundings } from "./merge";
import { type InnerScript, innerScriptsOf } from "./strings/find";
import { mayBeCode } from "./strings/typed";

/** A script that has none of these words, in its own code or in a file that it sources, hands no code to a shell. */
const MAY_RUN_CODE = /(?:sh|su|runuser|sudo|eval|trap|source)\b|\.\s/;

/** Code that does not parse was misread if it has holes, which may stand for any syntax. */
function isReadable({ script }: InnerScript, { world }: Evaluation): boolean {
  return (
    !script.stretches.some(({ way }) => way === "hole") || world.parse({ text: script.text }).problems.length === 0
  );
}

/** Tried arguments are the outer script's. */
function surroundingsInside(surroundings: Surroundings): Surroundings {
  const { world } = surroundings;
  const values = world.values && new Map([...world.values].filter(([name]) => !/^\d+$/.test(name)));
  return {
    ...surroundings,
    shell: undefined,
    world: { ...world, values, emptyEnvironment: undefined, read: undefined },
  };
}

/** For a script's own commands and those in its strings. `fragment` is what the script was made from, if anything. */
export function scriptAnswers(evaluation: Evaluation, surroundings: Surroundings, fragment?: Fragment): Answers {
  const { script, targets, world } = evaluation;
  const { source } = script;
  const own = answersOf(evaluation, surroundings.settings, surroundings.log);
  if (!MAY_RUN_CODE.test(source.text)) return own;
  const setting = { sh: fragment?.sh, shellOfImage: surroundings.shellOfImage };
  const scriptsIn = (outer: Evaluation): InnerScript[] =>
    innerScriptsOf(outer, setting).filter((each) => isReadable(each, outer));
  const fragments = once(() => scriptsIn(evaluation));
  const parts = once(() => {
    const inside = surroundingsInside(surroundings);
    return fragments().map((inner) => partOf(source, inner, inside, (each) => scriptAnswers(each, inside, inner)));
  });

  function disabling(finding: Finding, { script: code }: Section, inside: Fix | undefined): Fix | undefined {
    if (inside && code.text.trim().includes("\n")) return inside;
    const proposal = disableRule(script, { ...finding, site: undefined, command: undefined });
    return proposal && { ...proposal, id: "disable-rule", answers: [finding], preferred: false };
  }

  const container: Container = {
    source,
    own,
    fragments,
    reread: (text) => scriptsIn(evaluate(world.parse({ ...source, text }), targets, { ...world, findingsOnly: true })),
    parts,
    mayHold: (offset) => mayBeCode(script, offset),
    withoutDisabled: (findings) => withoutDisabled(findings, script),
    disabling,
  };
  return merged(container);
}
