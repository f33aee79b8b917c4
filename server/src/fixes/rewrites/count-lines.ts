import type { Script, Simple, Site } from "../../syntax/tree";
import { echoCallOf } from "../echo/call";
import { intentOf, rewriteEcho } from "../echo/rewrite";
import { replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { dropsLastNewline } from "../proof/bench";
import { refuse } from "../refusal";
import { titled } from "../titles";
import { chunksOf, hasTilde, valuesIn, wordOf } from "../writing/chunks";
import { checkedEdits, placeOrRefusal, programWords } from "../writing/commands";
import { ancestorsOf } from "../writing/place";

/** Unlike `wc -l` it counts a last line with no newline, and unlike `grep -c` it does not fail on none. */
const COUNTER = "awk 'END { print NR }'";

/** The `wc -l` that reads a site's bytes. */
export function lineCounterOf(script: Script, { command }: Site): Simple | undefined {
  const [parent] = ancestorsOf(script, command);
  const stages = parent?.kind === "pipeline" ? parent.stages.slice(parent.stages.indexOf(command)) : [command];
  return stages
    .filter((stage) => stage.kind === "simple")
    .find((stage) => /^wc (?:-l|--lines)$/.test(programWords(stage).join(" ")));
}

export const countLines: FindingFixer = {
  kind: "finding",
  id: "count-lines",
  action: "Count the lines of the value itself",
  answers: ["newline-counted"],
  propose(evaluation, { site }) {
    const counter = site && lineCounterOf(evaluation.script, site);
    const [name, last] = [counter?.words[0], counter?.words.at(-1)];
    if (!site || !counter || !name || !last) return undefined;
    const action = "Count the lines with awk";
    const change = "an empty value counts as 0";
    const place = placeOrRefusal(evaluation.script, counter);
    if (site.kind === "herestring") {
      const { word } = site.redirect;
      const chunks = chunksOf(word, "unsplit", place);
      const isPlain = chunks && !hasTilde(word) && !valuesIn(chunks).some(({ joined }) => joined);
      if (!isPlain || counter !== site.command || counter.redirects.length > 1) refuse("more than wc reads the value");
      const edit = replace(counter, place.write(`printf '%s' ${wordOf(chunks)} | ${COUNTER}`));
      return { title: titled(action, [change]), keepsBytes: false, edits: checkedEdits(evaluation, counter, [edit]) };
    }
    const call = echoCallOf(evaluation, site);
    if (!call) return undefined;
    const { edits, changes, unclear } = rewriteEcho(
      call,
      { ...intentOf(call), newline: false },
      { takes: [], isMet: dropsLastNewline },
    );
    return {
      title: titled(action, [change, ...changes]),
      keepsBytes: false,
      edits: [...edits, replace({ start: name.start, end: last.end }, COUNTER)],
      unclear,
    };
  },
};
