import { contentOf, documentBench, documentOf } from "../documents/document";
import { feedFromPrintf } from "../documents/feed";
import { linesAsArguments } from "../documents/lines";
import type { SiteFixer } from "../fixer";
import { titledRewrite } from "../titles";

export const heredocToPrintf: SiteFixer = {
  kind: "site",
  id: "heredoc-to-printf",
  action: "Convert the here-doc to printf",
  answers: [],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    const content = document && contentOf(document);
    if (!content) return undefined;
    const args = linesAsArguments(document, content, "s");
    const feed = feedFromPrintf(evaluation, document.site, document.place, args);
    if (!feed || !documentBench(document).agrees(`printf ${args}`)) return undefined;
    const keepsBytes = feed.changes.length === 0;
    const title = titledRewrite("Convert the here-doc to printf", keepsBytes, feed.changes);
    return { title, keepsBytes, edits: feed.edits };
  },
};
