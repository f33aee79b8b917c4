import { encloses, type Span } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import { baseName } from "../../syntax/paths";
import type { Command, Redirect, Script, Simple } from "../../syntax/tree";
import type { Node } from "../../syntax/walk";
import { unwrapTyped } from "../../syntax/wrappers";
import { insert } from "../edits";
import type { Edit } from "../fix";
import { worksAlone } from "../proof/alone";
import { CONTESTED, refuse, UNPROVEN } from "../refusal";
import { parentsAt, type Nesting, placeOf } from "./place";

/** The nodes that a span lies in, innermost first. */
export function nodesAround(script: Script, span: Span): Node[] {
  return [...parentsAt(script, span.start).keys()].filter((node) => encloses(node, span)).reverse();
}

export function placeOrRefusal(script: Script, node: Node): Nesting {
  return placeOf(script, node) ?? refuse(CONTESTED);
}

/** The program that a command runs and its arguments, without wrappers such as `sudo`. Words with expansions are empty. */
export function programWords(command: Command | undefined): string[] {
  if (command?.kind !== "simple") return [];
  const words = command.words.slice(unwrapTyped(command).index);
  return words.map((word, index) => {
    const plain = word.kind === "word" ? (word.plain ?? "") : "";
    return index === 0 ? baseName(plain) : plain;
  });
}

export function redirectsOutput(redirect: Redirect): boolean {
  return (
    redirect.kind === "redirect" &&
    redirect.operator.includes(">") &&
    redirect.operator !== "<>" &&
    (redirect.descriptor ?? 1) === 1
  );
}

/** Edits of a command that have been seen to parse, and to use only what every target has. */
export function checkedEdits(evaluation: Evaluation, command: Command, edits: readonly Edit[]): readonly Edit[] {
  return worksAlone(evaluation, command, edits) ? edits : refuse(UNPROVEN);
}

/** Puts a redirection or a stage of a pipeline after a command that has no redirection of its output. */
export function followedBy(evaluation: Evaluation, command: Simple, text: string): readonly Edit[] {
  if (command.redirects.some(redirectsOutput)) refuse("its output is redirected already");
  if (command.source.text[command.end - 1] === "\r") refuse("its line ends in CRLF");
  return checkedEdits(evaluation, command, [
    insert(command.end, placeOrRefusal(evaluation.script, command).write(text)),
  ]);
}
