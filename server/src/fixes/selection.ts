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

const extentsByScript = new WeakMap<Script, readonly Extent[]>();

function indexOf(script: Script): readonly Extent[] {
  const known = extentsByScript.get(script);
  if (known) return known;
  let reach = 0;
  const extents = script.sites
    .flatMap((site) => extentsOf(site).map(({ start, end }) => ({ site, start, end })))
    .sort((a, b) => a.start - b.start)
    .map((extent) => ({ ...extent, reach: (reach = Math.max(reach, extent.end)) }));
  extentsByScript.set(script, extents);
  return extents;
}

/** The sites that a selection touches. Those that start later come first, so that the innermost leads. */
export function sitesIn(script: Script, selection: Selection): Site[] {
  const extents = indexOf(script);
  let low = 0;
  for (let high = extents.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((extents[middle]?.start ?? 0) <= selection.end) low = middle + 1;
    else high = middle;
  }
  const sites = new Set<Site>();
  for (let extent = extents[--low]; extent && extent.reach >= selection.start; extent = extents[--low]) {
    if (touches(extent, selection)) sites.add(extent.site);
  }
  // The here-docs of one command share its extent; the one under the cursor leads.
  const isIndirect = (site: Site): number =>
    Number(
      "redirect" in site &&
        !extentsOf(site)
          .slice(1)
          .concat(site)
          .some((each) => touches(each, selection)),
    );
  return [...sites].sort((a, b) => isIndirect(a) - isIndirect(b));
}
