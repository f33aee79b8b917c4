import { firstOfEach } from "../bytes/lists";
import { lineStarts, positionAt } from "../bytes/source";
import type { Shown, ShownSite } from "../preview/previews";
import { type Container, type Section, partsIn } from "./container";
import { mergedFiles } from "./files";
import { outerStart, type Range } from "./positions";

function outerSite({ source }: Container, { script, fragment, answers }: Section, site: ShownSite): ShownSite {
  const offset = (lineStarts(answers().source)[site.line - 1] ?? 0) + site.column - 1;
  const { line, character } = positionAt(source, outerStart(script, offset));
  return { ...site, line: line + 1, column: character + 1, caveats: [...site.caveats, ...(fragment.caveats ?? [])] };
}

/** What a container shows of itself, with the output commands of its parts. Text that runs in two ways is there twice. */
export function mergedShown(container: Container, within: Range | undefined): Shown {
  const own = container.own.previews.shown(within);
  const inner = partsIn(container, within).flatMap(({ part, range }) =>
    part
      .answers()
      .previews.shown(range)
      .sites.map((site) => outerSite(container, part, site)),
  );
  if (container.parts().length === 0) return own;
  const sites = [...own.sites, ...firstOfEach(inner, (site) => JSON.stringify(site))];
  return {
    ...own,
    files: mergedFiles(container, own.files),
    sites: sites.sort((a, b) => a.line - b.line || a.column - b.column),
  };
}
