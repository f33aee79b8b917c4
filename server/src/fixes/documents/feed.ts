import { type Span, textOf } from "../../bytes/source";
import type { ShellName } from "../../dialects/names";
import type { Node } from "../../syntax/walk";
import { SYNTAX } from "../../dialects/syntax";
import { type Evaluation, replay } from "../../evaluate/interpreter";
import type { Command, HereDocSite, HereStringSite, Redirect, Simple, Word } from "../../syntax/tree";
import { edited, inOrder, replace } from "../edits";
import type { Edit } from "../fix";
import { textAlone } from "../proof/alone";
import { happenedIn, runsOf } from "../proof/runs";
import { lastArgumentIsRead } from "../proof/last-argument";
import {
  effectsIn,
  hasEffects,
  holds,
  joinsWithSpace,
  mentions,
  redefines,
  runsCommands,
  unsetMayEndShell,
} from "../proof/surroundings";
import { REDEFINED_PRINTF, refuse } from "../refusal";
import { excerpt, listed } from "../titles";
import { isList } from "../writing/chunks";
import { programWords } from "../writing/commands";
import type { Nesting } from "../writing/place";

// Gives a command its input from printf, in place of a here-doc or a here-string.

type InputSite = HereDocSite | HereStringSite;

export interface Feed {
  readonly edits: readonly Edit[];
  /** What may change, beyond the input's bytes. */
  readonly changes: readonly string[];
}

function redirectsOf(command: Command): readonly Redirect[] {
  return command.kind === "simple" || command.kind === "redirected" ? command.redirects : [];
}

function isInput({ descriptor, ...redirect }: Redirect): boolean {
  if (descriptor !== undefined) return descriptor === 0;
  return !("operator" in redirect) || redirect.operator.startsWith("<");
}

function isProgram(evaluation: Evaluation, command: Simple): boolean {
  const [name] = command.words;
  // Whether `$SUDO` is empty or not, a program is run.
  if (name?.kind === "word" && /^\$\{?sudo\w*\}?$/i.test(name.text) && programWords(command)[0] === "tee")
    return !redefines(evaluation, "tee") && !redefines(evaluation, "sudo");
  const runs = happenedIn(evaluation, command).flatMap((event) =>
    event.kind === "command" && event.at === command ? event.runs : [],
  );
  const { targets, trace } = evaluation;
  if (name?.kind !== "word" || name.plain === undefined || /^(exec|command|builtin)$/.test(name.plain)) return false;
  const { plain } = name;
  const mayBeFunction = targets.shells.some((shell) => trace(shell).functions.has(plain));
  return !mayBeFunction && runs.length > 0 && runs.every((kind) => kind === "program");
}

/** The site is the only input of its command, which is not piped into. */
function isOnlyInput({ command, redirect }: InputSite, place: Nesting): boolean {
  const parent = place.ancestors[1];
  if (parent?.kind === "pipeline" && parent.stages[0] !== command) return false;
  return redirectsOf(command).every((other) => isInput(other) === (other === redirect));
}

/** The command is `cat` with nothing to do but copy the site's bytes. */
export function isPlainCat(evaluation: Evaluation, site: InputSite, place: Nesting): boolean {
  const { command } = site;
  if (command.kind !== "simple" || command.assignments.length > 0 || !isOnlyInput(site, place)) return false;
  const spelling = command.words.map((word) => (word.kind === "word" ? word.plain : "")).join(" ");
  return /^(?:\/(?:usr\/)?bin\/)?cat(?: -)?$/.test(spelling) && !redefines(evaluation, "cat");
}

/** The site's bytes are the last that a `$(…)` takes in. */
export function endsSubstitution(evaluation: Evaluation, site: InputSite, place: Nesting): boolean {
  const parent = place.ancestors[1];
  const isLast = parent?.kind === "substitution" && parent.body.at(-1) === site.command;
  return isLast && redirectsOf(site.command).length === 1 && isPlainCat(evaluation, site, place);
}

export function withBlanksBefore(span: Span): Span {
  let { start } = span;
  while (/[ \t]/.test(span.source.text.charAt(start - 1))) start--;
  return { ...span, start };
}

/** Removes a body and its terminator. A `)` that only waited for them moves up to the command. */
function removalOf(site: InputSite): Edit[] {
  if (site.kind !== "heredoc" || !site.redirect.terminator) return [];
  const { text } = site.source;
  const { start } = site.redirect.body;
  const end = site.redirect.terminator.end + (text[site.redirect.terminator.end] === "\n" ? 1 : 0);
  const closing = /[ \t]*\)/y;
  closing.lastIndex = end;
  const isClosed = site.command.end === start - 1 && closing.test(text);
  return [isClosed ? { start: start - 1, end: closing.lastIndex - 1, text: "" } : { start, end, text: "" }];
}

/** printf expands its arguments before the command's redirections and assignments; the here-doc came after. */
function dependsOnOrder({ command, redirect }: InputSite, content: Word): boolean {
  const assigned = command.kind === "simple" ? command.assignments.map(({ name }) => name) : [];
  if (assigned.some((name) => textOf(content).includes(name))) return true;
  return (
    runsCommands([content]) &&
    redirectsOf(command).some((other) => {
      if (other.kind !== "redirect" || other.start > redirect.start) return false;
      const file = other.target.text.replaceAll('"', "");
      return (
        (other.descriptor ?? 1) !== 1 ||
        holds([content], (node) => node.kind === "substitution" && textOf(node).includes(file))
      );
    })
  );
}

/** As far as can be seen, the command changes nothing in the shell that runs it. */
function changesNoVariable(evaluation: Evaluation, site: InputSite, place: Nesting): boolean {
  if (/\b(?:exit|return|break|continue|cd|shift|set|exec|trap)\b/.test(textOf(site.command))) return false;
  return runsOf(evaluation, site).every(({ shell, run }) => {
    const replayed = replay(evaluation, shell, run.entry, place.read(textAlone(site.command)));
    return replayed?.changed.size === 0 && replayed.doubts.length === 0;
  });
}

function mayFollowPipe(site: InputSite, place: Nesting): boolean {
  const { command, redirect } = site;
  const parent = place.ancestors[1];
  const others = redirectsOf(command).filter((other) => other !== redirect);
  const own = command.kind === "simple" ? [...command.assignments, ...command.words, ...others] : [command];
  return isOnlyInput(site, place) && parent?.kind !== "function" && parent?.kind !== "coproc" && !hasEffects(own);
}

function withoutInput({ command, redirect }: InputSite): string {
  const blanks = redirect.start === command.start ? redirect : withBlanksBefore(redirect);
  return edited(command, [replace(blanks, "")]).trimStart();
}

/** The command without its input, if it is a program that can as well read from a pipe. */
export function pipedReader(evaluation: Evaluation, site: InputSite, place: Nesting): string | undefined {
  const { command } = site;
  const pipes = command.kind === "simple" && mayFollowPipe(site, place) && isProgram(evaluation, command);
  return pipes ? withoutInput(site) : undefined;
}

/** These read all of their input, so that no printf before them fails under pipefail. */
const READS_TO_END = /^(?:tee|sort|wc|tr|base64|(?:md5|sha\d*|b2)sum)$/;
const LAST_JOB = /\$\{?!(?![\w#@*])/;

function commandFedBy(
  evaluation: Evaluation,
  site: InputSite,
  place: Nesting,
  printf: string,
  mayFork: boolean,
): { edit: Edit; changes: string[] } | undefined {
  const { command, redirect } = site;
  const others = redirectsOf(command).filter((other) => other !== redirect);
  if (isPlainCat(evaluation, site, place)) {
    const edit = replace(command, [printf, ...others.map(textOf)].join(" "));
    return { edit, changes: lastArgumentIsRead(evaluation.script, site) ? ["$_ may change"] : [] };
  }
  const canPipe = mayFollowPipe(site, place);
  const piped = replace(command, `${printf} | ${withoutInput(site)}`);
  const pipes = pipedReader(evaluation, site, place) !== undefined;
  const hasPipefail = mentions(evaluation, /pipe_?fail/i) || /pipefail/.test(evaluation.targets.flags);
  const seesStages =
    mentions(evaluation, /PIPESTATUS/i) || (hasPipefail && !READS_TO_END.test(programWords(command)[0] ?? ""));
  if (pipes && !seesStages) return { edit: piped, changes: [] };

  const isExec = command.kind === "simple" && (command.words.length === 0 || /^exec\b/.test(textOf(command)));
  if (!isExec && evaluation.targets.shells.every((shell) => SYNTAX[shell].has("process-substitution"))) {
    const edit = replace({ start: redirect.operatorStart, end: redirect.end }, `< <(${printf})`);
    return { edit, changes: mentions(evaluation, LAST_JOB) ? ["sets $!"] : [] };
  }
  if (pipes) return { edit: piped, changes: ["the status is now a pipeline's"] };
  if (!canPipe || !mayFork || isExec || !changesNoVariable(evaluation, site, place)) return undefined;
  return { edit: piped, changes: [`the command now runs in a subshell`] };
}

/** What the expansions may do otherwise as the arguments of printf. */
function sideEffectsOf(evaluation: Evaluation, site: InputSite, content: Word): string[] {
  const effects = effectsIn([content]);
  const isJoined = holds([content], (node) => isList(node) || (node.kind === "parameter" && node.name === "*"));
  return [
    ...(effects.length > 0 ? [`what ${listed(effects.map(excerpt))} does to the shell may change`] : []),
    ...(unsetMayEndShell(evaluation, site) ? ["under set -u, an unset variable may now end the script"] : []),
    ...(isJoined && !joinsWithSpace(evaluation, site) ? ["lists are joined with the first character of IFS"] : []),
  ];
}

/** These expand a program's here-doc in the program's own process, so that what it assigns is lost. */
const EXPANDS_AFTER_FORK: readonly ShellName[] = ["bash", "bash-posix", "macos-bash", "macos-sh", "zsh"];

/** The body assigns a variable that the script names elsewhere, and that printf would now leave set. */
function wouldLeak({ targets }: Evaluation, content: Word): boolean {
  const { text } = content.source;
  const isNamedElsewhere = (name: string): boolean =>
    new RegExp(`\\b${name}\\b`).test(`${text.slice(0, content.start)} ${text.slice(content.end)}`);
  const namesIn = (node: Node): string[] =>
    node.kind === "parameter"
      ? [node.name].filter((name) => /\w/.test(name))
      : (textOf(node).match(/[A-Za-z_]\w*/g) ?? []);
  return EXPANDS_AFTER_FORK.includes(targets.shown) && effectsIn([content]).flatMap(namesIn).some(isNamedElsewhere);
}

/** `mayFork`: a function or compound command may be put in a pipeline, where no other way is open. */
export function feedFromPrintf(
  evaluation: Evaluation,
  site: InputSite,
  place: Nesting,
  args: string,
  mayFork = false,
): Feed {
  const content = site.kind === "heredoc" ? site.redirect.body : site.redirect.word;
  if (redefines(evaluation, "printf")) refuse(REDEFINED_PRINTF);
  if (dependsOnOrder(site, content)) refuse("its text may depend on the command's own assignments or redirections");
  if (holds([content], (node) => node.kind === "parameter" && node.name === "LINENO")) refuse("$LINENO would change");
  const printf = place.write(`printf ${args}`);
  const isShielded = isPlainCat(evaluation, site, place) && wouldLeak(evaluation, content);
  // Two opening parentheses would start arithmetic.
  const shielded = `${site.source.text[site.command.start - 1] === "(" ? " " : ""}(${printf})`;
  const fed = commandFedBy(evaluation, site, place, isShielded ? shielded : printf, mayFork);
  if (!fed) refuse("a pipe would put its command in a subshell, and some target has no < <(…)");
  const changes = [...fed.changes, ...sideEffectsOf(evaluation, site, content)];
  return { edits: inOrder([fed.edit, ...removalOf(site)]), changes };
}

export const NEEDS_NEWLINE = "read fails on a last line that has no newline";

/** `read` fails on a line with no newline, so that a loop would lose the line and `set -e` end the script. */
export function needsLastNewline({ command, redirect }: InputSite): boolean {
  const text = edited(command, [replace(redirect, "")]);
  return /(?:^|[\s;({])read(?:\s|$)/.test(text) && !/\s-\w*d\s*(?:''|""|\$'\\0')/.test(text);
}
