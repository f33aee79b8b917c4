import { insert, replace } from "../edits";
import type { Edit } from "../fix";
import { type Document, type Row, tabsOf } from "./document";

/** Makes the operator `<<-`, and indents the terminator as far as the command. */
export function stripTabs(document: Document): { operator: Edit[]; terminator: Edit[] } {
  const { redirect, terminator } = document;
  const tabs = tabsOf(document);
  const typed = /^\t*/.exec(terminator.source.text.slice(terminator.start, terminator.end))?.[0] ?? "";
  return {
    operator: redirect.stripsTabs ? [] : [insert(redirect.operatorStart + "<<".length, "-")],
    terminator:
      typed === tabs ? [] : [replace({ start: terminator.start, end: terminator.start + typed.length }, tabs)],
  };
}

/** A line with no text gets no tabs. dash prints a backslash that has only tabs before it, where it should join lines. */
export function takesTabs(text: string): boolean {
  return text !== "" && text !== "\\";
}

/** `<<-` would strip a tab from this line in some shells only, or from inside an expansion. */
export function hasUnsafeTab({ leads, text }: Row): boolean {
  return !leads && text.startsWith("\t");
}
