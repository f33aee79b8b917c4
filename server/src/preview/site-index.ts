import { indexAt, type Span } from "../bytes/source";
import type { Script, Site } from "../syntax/tree";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** One stretch of the script that belongs to a site. */
export interface Extent {
  readonly site: Site;
  readonly range: Span;
  readonly outer: Extent | undefined;
}

/** A here-doc is in two places: at its operator, and from its body to its terminator. */
function spansOf(site: Site): Span[] {
  if (!("redirect" in site)) return [site];
  if (site.kind === "herestring") return [site.redirect];
  const { body, terminator } = site.redirect;
  return [site.redirect, { source: body.source, start: body.start, end: (terminator ?? body).end }];
}

/** The `cat` of `cat <<END` stands for its here-doc. */
function readersOf(site: Site): Span[] {
  return "redirect" in site && site.command.kind === "simple" ? [site.command] : [];
}

function extentsOf(script: Script, spans: (site: Site) => Span[]): Extent[] {
  const sorted = script.sites
    .flatMap((site) => spans(site).map((range) => ({ site, range })))
    .sort((a, b) => a.range.start - b.range.start || b.range.end - a.range.end);
  let outer: Extent | undefined;
  return sorted.map(({ site, range }) => {
    while (outer && outer.range.end <= range.start) outer = outer.outer;
    return (outer = { site, range, outer });
  });
}

function finderOf(spans: (site: Site) => Span[]): (script: Script, offset: number) => Extent | undefined {
  const indexes = new WeakMap<Script, { readonly extents: Extent[]; readonly starts: number[] }>();
  return (script, offset) => {
    let index = indexes.get(script);
    if (!index) {
      const extents = extentsOf(script, spans);
      indexes.set(script, (index = { extents, starts: extents.map(({ range }) => range.start) }));
    }
    let extent = index.extents[indexAt(index.starts, offset)];
    while (extent && (offset < extent.range.start || extent.range.end <= offset)) extent = extent.outer;
    return extent;
  };
}

/** The innermost site over an offset. */
export const siteOver = finderOf(spansOf);
/** The here-doc or here-string of the innermost command over an offset. */
export const readerOver = finderOf(readersOf);

export function sitesIn(script: Script, { start, end }: Range): Site[] {
  return script.sites.filter((site) => spansOf(site).some((span) => span.start <= end && start < span.end));
}
