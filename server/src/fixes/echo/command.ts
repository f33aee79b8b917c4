import { encloses, type Span, textOf } from "../../bytes/source";
import type { Word } from "../../syntax/tree";
import { sitesIn } from "../selection";
import { fitsInParentheses } from "../writing/chunks";
import { replace, replaceAround } from "../edits";
import type { Edit } from "../fix";
import type { EchoCall } from "./call";

/** A command to stand in place of an echo. */
export interface Replacement {
  /** As the shell reads it, without its redirections. */
  readonly text: string;
  readonly edits: readonly Edit[];
}

/** The assignments and words before the name, such as `LC_ALL=C command `. */
function prefixOf({ site: { command, name }, place }: EchoCall): string {
  const before = [...command.assignments, ...command.words.slice(0, command.words.indexOf(name))];
  return before.map((node) => `${place.read(node)} `).join("");
}

/** The echo as the shell reads it, without its redirections. */
export function originalOf(call: EchoCall): string {
  return prefixOf(call) + call.words.map((word) => call.place.read(word)).join(" ");
}

function substitutionsIn(words: readonly Word[]): Span[] {
  return words
    .flatMap((word) => word.parts)
    .flatMap((part) =>
      part.kind === "double"
        ? part.parts.filter((inner) => inner.kind === "substitution")
        : [part].filter((inner) => inner.kind === "substitution" && !inner.backticks),
    );
}

function spelled(redirects: readonly Span[]): string {
  return redirects.map((redirect) => ` ${textOf(redirect)}`).join("");
}

/** Backticks around the echo alone become `$(…)`, where printf's words would need more backslashes in them. */
function withoutBackticks({ evaluation, site, place }: EchoCall, args: string): Edit[] | undefined {
  const [around, ...more] = place.ancestors.filter((node) => node.kind === "substitution" && node.backticks);
  if (!around || more.length > 0 || place.write(args) === args) return undefined;
  const body = textOf(around).slice(1, -1);
  const others = sitesIn(evaluation.script, around).filter((other) => other !== site && encloses(around, other));
  if (others.length > 0 || place.read(body) !== body || !fitsInParentheses(body)) return undefined;
  const { start, end } = around;
  return [
    replace({ start, end: start + 1 }, body.startsWith("(") ? "$( " : "$("),
    replace({ start: end - 1, end }, ")"),
  ];
}

/** Redirections that stood between the words go after them; `echo >&2 text` keeps its order. */
export function printfCommand(call: EchoCall, args: string): Replacement {
  const { site, place, words, operands } = call;
  const span = { source: site.source, start: site.name.start, end: words.at(-1)?.end ?? site.name.end };
  const between = site.command.redirects.filter(({ start }) => span.start < start && start < span.end);
  const leading = between.filter(({ start }) => args.endsWith("\r") || start < (operands[0]?.start ?? 0));
  const trailing = spelled(between.slice(leading.length));
  const gap = trailing && /[<>]/.test(site.source.text.charAt(span.end)) ? " " : "";
  const parentheses = withoutBackticks(call, args);
  const typed = `printf${spelled(leading)} ${parentheses ? args : place.write(args)}${trailing}${gap}`;
  const nested = substitutionsIn(operands).filter((inner) => textOf(inner).includes("echo"));
  return {
    text: `${prefixOf(call)}printf ${args}`,
    edits: [...replaceAround(span, typed, nested), ...(parentheses ?? [])],
  };
}
