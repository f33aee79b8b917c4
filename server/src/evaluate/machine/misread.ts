import { indexAt, textOf } from "../../bytes/source";
import type { Dialect } from "../../dialects/dialect";
import type { SyntaxFeature } from "../../dialects/syntax";
import type { Script, Site } from "../../syntax/tree";
import type { World } from "../state/world";

/** A shell that lacks one of these still gives the command the same words. */
const AROUND_WORDS: ReadonlySet<SyntaxFeature> = new Set(["and-redirect", "and-append"]);

/** zsh's own expansions, such as `$0:t` and `${(U)v}`. Each is a gap by itself, and the text around it stays. */
const ZSH_EXPANSIONS: ReadonlySet<SyntaxFeature> = new Set(["text-after-parameter", "deferred-error"]);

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

/** Whether this shell reads a site's own text in another way than the tree says, so that its bytes are not known. */
export function misreader(
  { source, lines }: Script,
  { syntax, language }: Dialect,
  { parse }: World,
): (site: Site) => boolean {
  let starts: number[] | undefined;
  const verdicts = new Map<Site, boolean>();
  function judge(site: Site): boolean {
    const line = lines[indexAt((starts ??= lines.map(({ start }) => start)), site.start)];
    const lacking = line?.features.filter((feature) => !syntax.has(feature) && !AROUND_WORDS.has(feature)) ?? [];
    if (lacking.length === 0 || site.source !== source) return false;
    if (site.kind === "heredoc") return lacking.some((feature) => IN_DOCUMENTS.has(feature));
    const isZsh = language.family === "zsh" && !/\$\{[#!]\W/.test(textOf(site));
    const isLocal = (feature: SyntaxFeature): boolean =>
      feature === "here-string" || (isZsh && ZSH_EXPANSIONS.has(feature));
    // Features are listed for a whole line, which may be a long function, so a command is read again by itself.
    return parse({ text: `${textOf(site)}\n` }).lines.some(({ features }) =>
      features.some((feature) => lacking.includes(feature) && !isLocal(feature)),
    );
  }
  return (site) => {
    const verdict = verdicts.get(site) ?? judge(site);
    verdicts.set(site, verdict);
    return verdict;
  };
}
