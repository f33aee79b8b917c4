import type { Site } from "../../syntax/tree";
import type { Machine } from "../machine/machine";
import type { Trace } from "../state/record";
import { functionAround, surveyOf } from "../summaries/survey";

// What is certain about how often a command runs. Anything that was assumed or skipped on the way proves nothing.

function sawEverything(m: Machine): boolean {
  return m.recorder.unseen.size === 0;
}

export function timesRun(m: Machine, site: Site): number | undefined {
  const record = m.recorder.sites.get(site);
  if (record?.partings === undefined || record.unbounded) return undefined;
  // Code that cannot be seen may call a function.
  return sawEverything(m) || record.runs.every(({ call }) => !call) ? record.count : undefined;
}

function isMentionedOnce(text: string, name: string): boolean {
  const isWhole = (at: number): boolean => !/\w/.test(text.charAt(at - 1) + text.charAt(at + name.length));
  let count = 0;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) count += Number(isWhole(at));
  return count === 1;
}

export function whyNotRun(m: Machine, site: Site): ReturnType<Trace["whyNotRun"]> {
  const { script, world, recorder } = m;
  if (!recorder.sites.get(site)?.supposed || site.source !== script.source || script.problems.length > 0)
    return undefined;
  if (!sawEverything(m) || recorder.sites.get(site)?.unmodelled) return undefined;
  const owner = functionAround(m, site);
  if (!owner) return world.values?.size || world.emptyEnvironment || world.terminal !== undefined ? undefined : "dead";
  return !surveyOf(m).computesCommands && isMentionedOnce(script.source.text, owner.name) ? "uncalled" : undefined;
}
