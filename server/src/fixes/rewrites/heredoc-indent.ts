import { documentBench, documentOf, reprinted, rowsOf, tabsOf } from "../documents/document";
import { stripTabs, takesTabs } from "../documents/indenting";
import { insert } from "../edits";
import type { SiteFixer } from "../fixer";
import { refuse, UNPROVEN } from "../refusal";
import { titledRewrite } from "../titles";

export const heredocIndent: SiteFixer = {
  kind: "site",
  id: "heredoc-indent",
  action: "Indent the here-doc with tabs and <<-",
  answers: [],
  propose(evaluation, site) {
    const document = documentOf(evaluation, site);
    if (!document || document.redirect.stripsTabs) return undefined;
    const rows = rowsOf(document);
    if (rows.some(({ text }) => text.startsWith("\t")))
      refuse("a line of its body starts with a tab, which <<- would remove");
    const indent = `${tabsOf(document)}\t`;
    const indented = rows.filter(({ leads, text }) => leads && takesTabs(text));
    const { operator, terminator } = stripTabs(document);
    const edits = [...operator, ...indented.map(({ start }) => insert(start, indent)), ...terminator];
    const after = reprinted(document, edits);
    if (after === undefined || !documentBench(document).agrees(after)) refuse(UNPROVEN);
    return { title: titledRewrite("Indent the here-doc with tabs and <<-", true), keepsBytes: true, edits };
  },
};
