import { contentOf, documentBench, documentOf } from "../documents/document";
import { feedFromPrintf } from "../documents/feed";
import { linesAsArguments } from "../documents/lines";
import type { SiteFixer } from "../fixer";
import { isNoWorse, type Trial, turnsInto } from "../proof/bench";
import { refuse, UNPROVEN } from "../refusal";
import { titledRewrite } from "../titles";

export const heredocToPrintf: SiteFixer = {
  kind: "site",
  id: "heredoc-to-printf",
  action: "Convert the here-doc to printf",
  answers: [],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    if (!document) return undefined;
    const args = linesAsArguments(document, contentOf(document), "s");
    const feed = feedFromPrintf(evaluation, document.site, document.place, args);
    const bench = documentBench(document);
    const keepsBytes = feed.changes.length === 0;
    const printsAlike = (trial: Trial): boolean => isNoWorse(trial) && turnsInto(trial, (old) => old);
    if (!(keepsBytes ? bench.agrees(`printf ${args}`) : bench.trials(`printf ${args}`)?.every(printsAlike)))
      refuse(UNPROVEN);
    const title = titledRewrite("Convert the here-doc to printf", keepsBytes, feed.changes);
    return { title, keepsBytes, edits: feed.edits };
  },
};
