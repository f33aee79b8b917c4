import { indexAt } from "../bytes/source";
import type { Script, Site } from "../syntax/tree";
import type { Selection } from "./fix";

export function touches(a: Selection, b: Selection): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** A here-doc or here-string is also reached from the simple command that reads it, and from its body. */
function extentsOf(site: Site): Selection[] {
  if (site.kind !== "heredoc" && site.kind !== "herestring") return [site];
  const head = site.command.kind === "simple" ? site.command : site;
  if (site.kind === "herestring") return [head];
  const { body, terminator } = site.redirect;
  return [head, { start: body.start, end: (terminator ?? body).end }];
}

interface Extent extends Selection {
  readonly site: Site;
  /** The furthest end of this extent and all those before it. */
  readonly reach: number;
}

interface Index {
  readonly extents: readonly Extent[];
  readonly starts: readonly number[];
}

const indexes = new WeakMap<Script, Index>();

function indexOf(script: Script): Index {
  const known = indexes.get(script);
  if (known) return known;
  let reach = 0;
  const extents = script.sites
    .flatMap((site) => extentsOf(site).map(({ start, end }) => ({ site, start, end })))
    .sort((a, b) => a.start - b.start)
    .map((extent) => ({ ...extent, reach: (reach = Math.max(reach, extent.end)) }));
  const index = { extents, starts: extents.map(({ start }) => start) };
  indexes.set(script, index);
  return index;
}

/** The selection is on the site itself or on its body, and not only on the command that reads it. */
function isDirectlyOn(site: Site, selection: Selection): boolean {
  const [, body] = extentsOf(site);
  return touches(site, selection) || (body !== undefined && touches(body, selection));
}

/** The sites that a selection touches. Those that start later come first, so that the innermost leads. */
export function sitesIn(script: Script, selection: Selection): Site[] {
  const { extents, starts } = indexOf(script);
  const sites = new Set<Site>();
  let at = indexAt(starts, selection.end);
  for (let extent = extents[at]; extent && extent.reach >= selection.start; extent = extents[--at]) {
    if (touches(extent, selection)) sites.add(extent.site);
  }
  // The here-docs of one command share its extent; the one under the cursor leads.
  return [...sites].sort((a, b) => Number(isDirectlyOn(b, selection)) - Number(isDirectlyOn(a, selection)));
}
