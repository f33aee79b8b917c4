import { contentOf, documentBench, documentOf } from "../documents/document";
import { endsSubstitution, feedFromPrintf, NEEDS_NEWLINE, needsLastNewline } from "../documents/feed";
import { textAsArguments, withoutLastNewline } from "../documents/lines";
import type { SiteFixer } from "../fixer";
import { dropsLastNewline } from "../proof/bench";
import { refuse, UNPROVEN } from "../refusal";
import { titled } from "../titles";

export const heredocTrimNewline: SiteFixer = {
  kind: "site",
  id: "heredoc-trim-newline",
  action: "Drop the here-doc's final newline",
  answers: ["newline-in-digest"],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    const trimmed = document && withoutLastNewline(contentOf(document));
    if (!trimmed) return undefined;
    if (needsLastNewline(document.site)) refuse(NEEDS_NEWLINE);
    if (endsSubstitution(evaluation, document.site, document.place)) refuse("the $(…) around it drops that already");
    const args = textAsArguments(trimmed);
    const feed = feedFromPrintf(evaluation, document.site, document.place, args, true);
    if (!documentBench(document).trials(`printf ${args}`)?.every(dropsLastNewline)) refuse(UNPROVEN);
    const title = titled("Drop the here-doc's final newline, with printf", feed.changes);
    return { title, keepsBytes: false, edits: feed.edits };
  },
};
