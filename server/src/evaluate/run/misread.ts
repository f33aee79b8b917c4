import { textOf } from "../../bytes/source";
import type { Dialect } from "../../dialects/dialect";
import type { SyntaxFeature } from "../../dialects/syntax";
import type { Script, Site } from "../../syntax/tree";
import type { World } from "./evaluation";

/** A shell that lacks one of these still gives the command the same words. */
const AROUND_WORDS: ReadonlySet<SyntaxFeature> = new Set(["and-redirect", "and-append"]);

const IN_DOCUMENTS: ReadonlySet<SyntaxFeature> = new Set([
  "heredoc-corner",
  "unended-heredoc",
  "empty-delimiter",
  "delimiter-prefix",
  "substitution-before-body",
  "substitution-in-document-operand",
  "empty-pattern-in-document",
  "quote-in-backticks",
  "quote-in-quoted-operand",
  "letter-after-parameter",
  "nul",
  "misread",
]);

/** The sites whose own text this shell reads in another way than the tree says, so that their bytes are not known. */
export function misreadSites(script: Script, { syntax }: Dialect, { parse }: World): Set<Site> {
  const misread = new Set<Site>();
  let index = -1;
  let lacking: readonly SyntaxFeature[] = [];
  for (const site of script.sites) {
    for (let line = script.lines[index + 1]; line && line.start <= site.start; line = script.lines[++index + 1]) {
      lacking = line.features.filter((feature) => !syntax.has(feature) && !AROUND_WORDS.has(feature));
    }
    if (lacking.length === 0) continue;
    // Features are listed for a whole line, which may be a long function, so a command is read again by itself.
    const isOwn = (feature: SyntaxFeature): boolean => lacking.includes(feature) && feature !== "here-string";
    const own =
      site.kind === "heredoc"
        ? lacking.filter((feature) => IN_DOCUMENTS.has(feature))
        : parse({ text: `${textOf(site)}\n` })
            .lines.flatMap(({ features }) => features)
            .filter(isOwn);
    if (own.length > 0) misread.add(site);
  }
  return misread;
}
