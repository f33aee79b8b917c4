import { type Span, textOf } from "../../bytes/source";
import { excerpt } from "../../preview/visible";
import { baseName } from "../../syntax/paths";
import type { Part, Word } from "../../syntax/tree";
import { type Audience, audienceOf } from "../evidence/audience";
import { shown, spanWithin } from "../evidence/blame";
import { GAP } from "../evidence/flat";
import type { SiteRun, View } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

/** Quotes that the shell takes, and the text around them as it was typed. */
interface Removed {
  readonly span: Span;
  readonly quote: string;
  readonly before: string;
  readonly inside: string;
  readonly after: string;
}

const CODE_READER = /^(?:mysql|mariadb|psql|sqlite3?|(?:ba)?sh|python\d?|perl|node|g?cc)$/;
/** Files in which a string has quotes. */
const CODE_FILE = /\.(?:toml|tf|tfvars|hcl|nix|php|py|rb|pl|lua|[cm]?js|ts|go|rs|[ch]|cpp|java|sql)$|\/apt\.conf/;
const REACH = 200;

function quoteOf(part: Part): string | undefined {
  if (part.kind === "double") return '"';
  return part.kind === "literal" && part.made === "single-quoted" ? "'" : undefined;
}

/** A single-quoted literal's span leaves out its quotes. */
function withQuotes(part: Part): Span {
  return part.kind === "double" ? part : spanWithin(part, -1, part.end - part.start + 1);
}

function removed({ source, start, end }: Span, quote: string, args: readonly Word[]): Removed {
  const [first, last] = [args[0]?.start ?? start, args.at(-1)?.end ?? end];
  const before = source.text.slice(Math.max(first, start - REACH), start);
  const after = source.text.slice(end, Math.min(last, end + REACH));
  return { span: { source, start, end }, quote, before, inside: source.text.slice(start + 1, end - 1), after };
}

/** In `"<a href="x">"`, the inner pair only ends one quoted stretch and starts the next. */
function* innerPairs(args: readonly Word[]): Iterable<Removed> {
  let open: Part | undefined;
  for (const word of args) {
    for (const part of word.parts) {
      const quote = quoteOf(part);
      const pair = open && { ...withQuotes(part), start: withQuotes(open).end - 1, end: withQuotes(part).start + 1 };
      const isInner = open && pair && quote === quoteOf(open) && withQuotes(part).start > word.start;
      if (isInner && quote && /^.[^\s\\](?:.*[^\s\\])?.$/.test(textOf(pair))) yield removed(pair, quote, args);
      if (quote) open = part;
    }
  }
}

/** What needs the quotes, if anything does. */
function formatOf({ quote, before, inside, after }: Removed, audience: () => Audience): string | undefined {
  if (/<[?A-Za-z][^<>]*\s[\w:-]+=$/.test(before)) return "XML or HTML";
  if (quote === '"' && /\{[^]*,\s*$|\{\s*$/.test(before) && /^\s*:/.test(after)) return "JSON";
  if (/[$`]/.test(inside) && !/\b(?:BY|VALUES ?\(|WHERE)[^;]*$/i.test(before)) return undefined;
  if (quote === '"' && /\{[^]*\\"\s*:\s*$/.test(before) && /^(?!true$|false$|null$)[A-Za-z]/.test(inside))
    return "JSON";
  if (/#\s*include +$/.test(before)) return "C";
  const { readers, file } = audience();
  const reader = readers.find(({ name }) => CODE_READER.test(name));
  if (
    reader &&
    !/^\d+$/.test(inside) &&
    (reader.name.includes("sql") || !/sh$/.test(reader.name) || inside.includes(" "))
  )
    return reader.name;
  const isString = /[=(,] ?$|::[\w-]+ $/.test(before) && !/["']/.test(inside);
  if (isString && CODE_FILE.test(file ?? "")) return excerpt(baseName(file ?? "").replaceAll(GAP, "…"));
  return file !== undefined && /\w=$/.test(before) && inside.includes(" ") ? "this setting" : undefined;
}

/** `echo { "a": 1 }`: no quote is around the whole, so all of them go. */
function bareJson(args: readonly Word[]): Removed | undefined {
  const name = args.flatMap(({ parts }) => parts).find((part) => quoteOf(part));
  const found = name?.kind === "double" ? removed(name, '"', args) : undefined;
  return found && /^\[?\s*\\?\{\s*$/.test(found.before) && /^\s*:/.test(found.after) ? found : undefined;
}

function check({ site, run }: SiteRun, view: View): Report | undefined {
  if ("redirect" in site) return undefined;
  const { words } = site.command;
  if (words.every((word) => word.kind !== "word" || (word.parts.length === 1 && !word.text.startsWith("{"))))
    return undefined;
  const args = words.filter(
    (word): word is Word => word.kind === "word" && word.start > site.name.start && !/^-\w+$/.test(word.text),
  );
  const json = bareJson(args);
  for (const each of json ? [json] : innerPairs(args)) {
    const format = json ? "JSON" : formatOf(each, () => audienceOf(run.destination, view));
    if (!format) continue;
    const message: Report["message"] = (who) =>
      `${who("remove")} these quotes, which ${format} needs, and the output is ${shown(run.output)}.`;
    return { span: each.span, message };
  }
  return undefined;
}

export const quotesRemoved = {
  id: "quotes-removed",
  summary: "The shell removes quotes that the reader of the output needs.",
  level: "warning",
  preset: "default",
  shellcheck: [2140],
  check: inEachRun(["echo", "printf", "print"], check),
} as const satisfies Rule;
