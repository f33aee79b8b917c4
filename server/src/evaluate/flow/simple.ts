import type { Field } from "../../bytes/field";
import { labelOf, type Span, textOf } from "../../bytes/source";
import { EMPTY, gap, known } from "../../bytes/text";
import type { Assignment, Simple, Site } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { BUILTINS } from "../commands/builtins";
import { notModelled, runOpaque, unmodelled } from "../machine/doubts";
import { branch } from "../machine/jumps";
import { has, hasQuirk, isBash5, isZsh, type Machine } from "../machine/machine";
import { emit } from "../machine/recording";
import { isSpecialBuiltin } from "../machine/running";
import type { Expanded, Prepared } from "../state/expansion";
import { definitionsOf } from "../state/functions";
import { bytesOfField, DECLARERS, type Pending } from "../state/invocation";
import { copyState, optionOf, type State } from "../state/state";
import { destinationOf, inputOf, UNKNOWN_INPUT, write } from "../state/streams";
import { changedSince, forgetAllVariables } from "../state/variables";
import { assign, prepare, type Remains, withAssignments } from "../words/assignment";
import { expandBraces } from "../words/braces";
import { expandWord, fieldsOf, hasChoice, overWordChoices } from "../words/fields";
import { forgetName } from "../words/lookup";
import { joinerOf, listsIn, runsCommands } from "../words/stretches";
import { doubtAlias, wordsAfterAliases } from "./aliases";
import { recordPending, runNamed, runUnknown } from "./dispatch";
import { type Lifetime, withRedirects } from "./redirect";

const NO_DECLARATIONS: ReadonlyMap<Span, Prepared> = new Map();

/** Whether `v=1 name` leaves `v` as it was. */
function prefixEnds(m: Machine, name: string): boolean {
  if (definitionsOf(m.state, name))
    return has(m, "function-prefix-ends") && (optionOf(m.state, "posix") === false || isBash5(m));
  if (DECLARERS.has(name) || name === "unset") return false;
  return (
    !isSpecialBuiltin(m, name) ||
    (has(m, "special-prefix-ends") && optionOf(m.state, "posix") === false && name !== "exec")
  );
}

function remainsOf(m: Machine, name: string): Remains {
  if (!prefixEnds(m, name)) return "all";
  return definitionsOf(m.state, name) || (name === "eval" && isBash5(m)) ? "nothing" : "written";
}

function lifetimeOf(m: Machine, name: string, fields: readonly Field[]): Lifetime {
  if (definitionsOf(m.state, name)) return "command";
  const alone = fields.length === 1 || (fields.length === 2 && bytesOfField(fields[1]) === "--");
  if (name === "exec" && alone) return "shell";
  if (name === "command" && fields.length === 2 && bytesOfField(fields[1]) === "exec")
    return isZsh(m) ? "child" : "shell";
  if (!m.dialect.language.builtins.has(name) || name === "command") return "child";
  return isSpecialBuiltin(m, name) && (!isBash5(m) || optionOf(m.state, "posix") !== false) ? "special" : "command";
}

function assignAll(m: Machine, { assignments }: Simple): void {
  for (let index = 0, each = assignments[0]; each; each = assignments[++index]) assign(m, prepare(m, each));
}

function runAssignments(m: Machine, node: Simple): void {
  assignAll(m, node);
  m.state.status = m.control.substitutionStatus ?? 0;
  m.state.lastArgument = EMPTY;
}

/** `$(<file)` */
function isFileContents(m: Machine, node: Simple): boolean {
  const place = destinationOf(m.state, 1);
  const isAlone = place.kind === "substitution" && place.node.body.length === 1 && place.node.body[0] === node;
  return (
    isAlone &&
    node.redirects.length === 1 &&
    node.words.length + node.assignments.length === 0 &&
    /^<[^<&>]/.test(textOf(node))
  );
}

/** Redirections, or words that came to nothing, with no command. */
function runBare(m: Machine, node: Simple, entry: State | undefined): void {
  if (node.redirects.length > 0 && !isBash5(m) && node.assignments.some(({ value }) => runsCommands(value))) {
    // The redirections may already be in force for those commands.
    branch(m, () => assignAll(m, node));
    for (const { name } of node.assignments) forgetName(m, name);
  } else assignAll(m, node);
  const reads = node.redirects.some((redirect) => redirect.kind !== "redirect" || redirect.operator === "<");
  const copies = isBash5(m) && isFileContents(m, node);
  // Shells differ on whether the assignments or the redirections come first.
  if (node.redirects.length > 0 && (hasQuirk(m, "multios") || (node.assignments.length > 0 && !isBash5(m))))
    notModelled(m, node);
  else if (reads && !copies && m.control.subshell && !/^<\s*\/dev\/null$/.test(textOf(node)))
    write(m.state, 1, gap(labelOf(node)));
  const finish = (): void => {
    const input = inputOf(m.state, 0);
    if (copies) write(m.state, 1, input === UNKNOWN_INPUT ? gap(labelOf(node)) : input);
    m.state.lastArgument = undefined;
    // With a redirection bash may fork, and then loses the status of a `$(…)`.
    m.state.status =
      node.redirects.length > 0 && m.control.substitutionStatus ? "unknown" : (m.control.substitutionStatus ?? 0);
  };
  withRedirects(m, node, node.redirects, finish, "child", entry);
}

function mentions({ redirects }: Simple, name: string): boolean {
  let found = false;
  walk(redirects, (node) => {
    found ||=
      node.kind === "parameter"
        ? node.name === name
        : node.kind === "arithmetic" && node.expression.text.includes(name);
  });
  return found;
}

/** A simple command whose words have been expanded, and not yet split. */
interface Expansions {
  readonly node: Simple;
  readonly site: Site | undefined;
  /** The shell before the expansions; kept for a site and for redirections. */
  readonly entry: State | undefined;
  readonly declared: ReadonlyMap<Span, Prepared>;
  readonly alias: "none" | "expanded" | "unknown";
}

function runFields(
  m: Machine,
  { node, site, entry, declared, alias }: Expansions,
  words: readonly Expanded[],
  fields: readonly Field[],
  first: Field,
): void {
  const pending: Pending | undefined = site &&
    entry && { site, entry, provider: alias === "none" ? "missing" : "alias", recorded: false };
  const name = alias === "unknown" ? undefined : bytesOfField(first);
  const args = fields.slice(1);
  const call = { node, name: name ?? "", nameWord: first.word, args, words, skipped: 1, declared, pending };
  if (name !== undefined) runNamed(m, call, fields);
  else {
    if (alias !== "unknown")
      emit(m, {
        kind: "command",
        at: node,
        fields,
        runs: "program",
        destination: destinationOf(m.state, 1),
        entry: copyState(m.state),
      });
    const status = alias === "unknown" ? runOpaque(m, node) : runUnknown(m, call, first, fields);
    m.state.status = status;
  }
  if (pending && !pending.recorded) recordPending(m, pending, args);
  const last = fields[fields.length - 1];
  m.state.lastArgument =
    name === undefined || last?.spread || BUILTINS.get(name)?.cutsArguments ? undefined : last?.text;
}

/** Runs `body` with the command's redirections and assignments in force. */
function surrounded(m: Machine, { node, entry, alias }: Expansions, fields: readonly Field[], body: () => void): void {
  const { assignments, redirects } = node;
  const name = alias === "unknown" ? undefined : bytesOfField(fields[0]);
  // Shells differ on whether the redirections see these assignments.
  if (redirects.length > 0 && !isBash5(m))
    for (const { name: assigned } of assignments) if (mentions(node, assigned)) forgetName(m, assigned);
  const remains = assignments.length === 0 || name === undefined ? "nothing" : remainsOf(m, name);
  const lifetime = redirects.length === 0 || name === undefined ? "child" : lifetimeOf(m, name, fields);
  withRedirects(m, node, redirects, () => withAssignments(m, assignments, remains, entry, body), lifetime, entry);
}

function runWords(m: Machine, command: Expansions, words: readonly Expanded[]): void {
  const { node } = command;
  const fields = fieldsOf(m, words);
  const first = fields[0];
  if (!first) runBare(m, node, command.entry);
  else if (node.assignments.length + node.redirects.length === 0) runFields(m, command, words, fields, first);
  else surrounded(m, command, fields, () => runFields(m, command, words, fields, first));
}

/** A name with a few alternatives runs each of them. */
function runChoices(m: Machine, command: Expansions, words: readonly Expanded[]): void {
  const runAll = overWordChoices(
    words.slice(0, 1),
    (chosen) => (): void => runWords(m, command, [...chosen, ...words.slice(1)]),
    (left, right) => (): void => branch(m, left, right),
  );
  runAll();
}

function declaration(m: Machine, node: Assignment): Prepared {
  const prepared = prepare(m, node);
  const { value } = node;
  // As an argument, it has its braces expanded.
  const braces =
    value.kind === "word" &&
    has(m, "braces") &&
    value.parts.some((part) => part.kind === "literal" && part.made === "unquoted" && part.bytes.includes("{"));
  // The words that come of them are split, and each piece is another operand.
  const splits =
    braces &&
    (listsIn(value) > 0 || value.parts.some(({ kind }) => kind === "parameter" || kind === "substitution")) &&
    expandBraces(m, value) !== undefined;
  if (splits) {
    notModelled(m, node);
    forgetAllVariables(m.state);
  }
  // With an empty IFS, bash joins an unquoted `$*` with spaces here.
  const joinsOddly =
    value.kind === "word" && value.parts.some(({ kind }) => kind === "parameter") && listsIn(value) > 0 && !joinerOf(m);
  return braces || joinsOddly ? { kind: "text", node, text: gap(labelOf(node)) } : prepared;
}

function forgetUsed(m: Machine, word: Span, names: ReadonlySet<string>): void {
  const text = textOf(word);
  if (text.includes("$")) for (const [name] of text.matchAll(/\w+/g)) if (names.has(name)) forgetName(m, name);
}

function expandAndRun(m: Machine, node: Simple): void {
  const site = m.recorder.siteAt.get(node);
  const entry = node.redirects.length > 0 || site ? copyState(m.state) : undefined;
  const { variables } = m.state;
  const words: Expanded[] = [];
  let declared: Map<Span, Prepared> | undefined;
  // bash assigns an array as soon as it has expanded it, and ksh any value.
  let early: Set<string> | undefined;
  const read = wordsAfterAliases(m, node);
  // It may hold other commands, which run before these words are expanded.
  if (!read) doubtAlias(m, node);
  // zsh takes `{name}` for a descriptor's variable even with a blank before the redirection.
  if (node.redirects.length > 0 && isZsh(m) && /\{\w+\}[ \t]+[<>&]/.test(textOf(node).replace(/\$\{/g, "")))
    unmodelled(m, node);
  const typed = read ?? node.words;
  for (let index = 0, word = typed[0]; word; word = typed[++index]) {
    if (early) forgetUsed(m, word.kind === "word" ? word : word.value, early);
    if (word.kind === "word") {
      expandWord(m, word, words);
      continue;
    }
    const prepared = declaration(m, word);
    (declared ??= new Map()).set(word, prepared);
    if (prepared.kind === "array" || hasQuirk(m, "declares-in-order")) (early ??= new Set()).add(word.name);
    const text =
      prepared.kind === "text" && !word.index
        ? known(`${word.name}${word.append ? "+" : ""}=`).concat(prepared.text)
        : gap(labelOf(word));
    words.push({ word, stretches: [{ kind: "quoted", text, at: word }], field: undefined });
  }
  // The words are split here all at once, which is not right if one of them has changed IFS.
  if (m.state.variables !== variables && changedSince(m.state, variables, "IFS")) forgetName(m, "IFS");
  const alias = read === node.words ? "none" : read ? "expanded" : "unknown";
  const command: Expansions = { node, site, entry, declared: declared ?? NO_DECLARATIONS, alias };
  if (words[0] && !words[0].field && hasChoice(words[0])) runChoices(m, command, words);
  else runWords(m, command, words);
}

export function executeSimple(m: Machine, node: Simple): void {
  const { command, events } = m.control;
  m.control.command = node;
  m.control.events = [];
  m.control.substitutionStatus = undefined;
  if (node.words.length + node.redirects.length === 0) runAssignments(m, node);
  else expandAndRun(m, node);
  m.control.command = command;
  m.control.events = events;
}
