import { type Span, textOf } from "../../bytes/source";
import type { Word } from "../../syntax/tree";
import { replace, replaceAround } from "../edits";
import type { Edit } from "../fix";
import { hasEffects, redefines, unsetMayEndShell } from "../proof/surroundings";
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

/** Redirections that stood between the words go after them; `echo >&2 text` keeps its order. */
export function printfCommand(call: EchoCall, args: string): Replacement {
  const { site, place, words, operands } = call;
  const span = { source: site.source, start: site.name.start, end: words.at(-1)?.end ?? site.name.end };
  const between = site.command.redirects.filter(({ start }) => span.start < start && start < span.end);
  const leading = between.filter(({ start }) => args.endsWith("\r") || start < (operands[0]?.start ?? 0));
  const trailing = spelled(between.slice(leading.length));
  const gap = trailing && /[<>]/.test(site.source.text.charAt(span.end)) ? " " : "";
  const typed = `printf${spelled(leading)} ${place.write(args)}${trailing}${gap}`;
  return {
    text: `${prefixOf(call)}printf ${args}`,
    edits: replaceAround(
      span,
      typed,
      substitutionsIn(operands).filter((inner) => textOf(inner).includes("echo")),
    ),
  };
}

/** `(setup; printf args)`, or `undefined` where a subshell would lose something. */
export function subshellCommand(call: EchoCall, setup: string, args: string): Replacement | undefined {
  const { site, place } = call;
  const { redirects } = site.command;
  const isLost =
    hasEffects([site.command]) ||
    unsetMayEndShell(call.evaluation, site) ||
    redirects.some((redirect) => typeof redirect.descriptor === "string");
  if (prefixOf(call) !== "" || isLost || redefines(call.evaluation, "set")) return undefined;
  // The redirections come after `set --`, and a CR would come after the parenthesis.
  const isMisread = (redirect: (typeof redirects)[number]): boolean =>
    redirect.kind !== "redirect" || /\$\{?[\d@*#?]|\$\(|`/.test(redirect.target.text);
  if (redirects.some(isMisread) || textOf(site.command).endsWith("\r")) return undefined;
  const text = `(${setup}; printf ${args}`;
  // Two opening parentheses would start arithmetic.
  const gap = site.source.text[site.command.start - 1] === "(" ? " " : "";
  return { text: `${text})`, edits: [replace(site.command, `${gap}${place.write(text)}${spelled(redirects)})`)] };
}
