import { textOf } from "../../bytes/source";
import { holds } from "../proof/surroundings";
import { programWords } from "../writing/commands";
import type { EchoCall } from "./call";

/** `[ "$(echo -n)" = -n ]` and `case $(echo 'a\c') in` ask which echo the shell has. */
export function probesEcho({ place, args, site }: EchoCall): boolean {
  const isFixed = !holds(args, ({ kind }) => kind === "parameter" || kind === "substitution");
  if (!isFixed || !/\s-[neE]+\b|\\/.test(textOf(site))) return false;
  const [parent, ...outer] = place.ancestors.filter(({ kind }) => !/^(?:word|double|subshell|redirected)$/.test(kind));
  if (parent?.kind === "pipeline") {
    const [name, ...words] = programWords(parent.stages[1]);
    return name === "grep" && words.some((word) => /^\^?\\?(?:-[ne]|c)\b/.test(word) && word === words.at(-1));
  }
  const [judge] = outer;
  if (parent?.kind !== "substitution" || !judge) return false;
  if (judge.kind === "case") return judge.word.end >= parent.end;
  // A comparison with a variable is a test of that variable.
  const around = site.source.text.slice(judge.start, parent.start) + site.source.text.slice(parent.end, judge.end);
  return /^(?:command )?(?:\[\[?|test)\s/.test(around) && !around.includes("$");
}
