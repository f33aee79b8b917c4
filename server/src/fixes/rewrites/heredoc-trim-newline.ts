import { contentOf, documentBench, documentOf } from "../documents/document";
import { feedFromPrintf, needsLastNewline } from "../documents/feed";
import { withoutLastNewline } from "../documents/lines";
import type { SiteFixer } from "../fixer";
import { dropsLastNewline } from "../proof/bench";
import { titled } from "../titles";
import { wordOf } from "../writing/chunks";

export const heredocTrimNewline: SiteFixer = {
  kind: "site",
  id: "heredoc-trim-newline",
  action: "Drop the here-doc's final newline",
  answers: [],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    const content = document && contentOf(document);
    const trimmed = content && withoutLastNewline(content);
    if (!trimmed || needsLastNewline(document.site)) return undefined;
    const args = `'%s' ${wordOf(trimmed)}`;
    const feed = feedFromPrintf(evaluation, document.site, document.place, args, true);
    if (!feed || !documentBench(document).trials(`printf ${args}`)?.every(dropsLastNewline)) return undefined;
    const title = titled("Drop the here-doc's final newline, with printf", feed.changes);
    return { title, keepsBytes: false, edits: feed.edits };
  },
};
