import { walk } from "../../syntax/walk";
import { forgetName } from "../assign";
import { variableOf } from "../state/variables";
import { labelOf, type Span, textOf } from "../../bytes/source";
import { EMPTY, gap, known } from "../../bytes/text";
import type { Assignment, Simple } from "../../syntax/tree";
import { BUILTINS, DECLARERS, SPECIAL_BUILTINS } from "../builtins/builtins";
import { type Expanded, expandWord, fieldsOf, hasChoice, overWordChoices } from "../expansion/fields";
import type { Field, Status } from "../field";
import { notModelled, obscure, runUnseen } from "../doubts";
import { branch } from "./jumps";
import { emit, has, hasQuirk, type Machine } from "../machine";
import { recordRun } from "../recorder";
import { copyState, optionOf, type State } from "../state/state";
import { destinationOf, write } from "../state/streams";
import { runAlias, wordsAfterAliases } from "./aliases";
import { assign, prepare, type Prepared, type Remains, withAssignments } from "./assignment";
import { callFunction, definitionsOf } from "./calls";
import { bytesOfField, type Invocation, type Pending } from "./invocation";
import { runOpaque, runProgram } from "./program";
import { type Lifetime, withRedirects } from "./redirect";
import { observe } from "./subshell";
import { generaliseDispatch } from "./skipped";

const NO_DECLARATIONS: ReadonlyMap<Span, Prepared> = new Map();

/** Runs a builtin or a program, as `command` does. */
export function runCommand(m: Machine, call: Invocation): Status {
  if (!m.dialect.language.builtins.has(call.name)) return runProgram(m, call);
  const builtin = BUILTINS.get(call.name);
  return builtin ? builtin(m, call) : obscure(m, call.node);
}

function runNamed(m: Machine, call: Invocation, fields: readonly Field[]): void {
  const { node, name } = call;
  const definitions = definitionsOf(m.state, name);
  const isBuiltin = m.dialect.language.builtins.has(name);
  if (definitions || !call.pending) {
    const runs = definitions ? "function" : isBuiltin ? "builtin" : "program";
    emit(m, { kind: "command", at: node, fields, runs, destination: destinationOf(m.state, 1) });
  }
  // zsh reads these as reserved words, which no function hides.
  if (definitions && hasQuirk(m, "declarations-set") && DECLARERS.test(name)) obscure(m, node);
  const runFrom = (index: number): void => {
    const definition = definitions?.[index];
    const run = (): void => {
      if (definition) return callFunction(m, definition, call);
      const status = runCommand(m, call);
      m.state.status = status;
    };
    if (definitions && index + 1 < definitions.length) branch(m, run, () => runFrom(index + 1));
    else run();
  };
  const { pending } = call;
  if (!pending || (!definitions && pending.provider !== "alias")) return runFrom(0);
  // What a function or an alias named echo prints is seen from outside, so that it is one run whatever that runs.
  if (pending.provider !== "alias") pending.provider = "function";
  call = { ...call, pending: undefined };
  const output = observe(m, () => runFrom(0))(1);
  recordPending(m, pending, call.args, output);
}

function recordPending(
  m: Machine,
  pending: Pending,
  fields: readonly Field[],
  output = gap(labelOf(pending.site)),
): void {
  const { site, entry, provider } = pending;
  recordRun(m, site, {
    output,
    status: m.state.status,
    provider,
    fields,
    events: m.events,
    destination: destinationOf(m.state, 1),
    entry,
  });
  pending.recorded = true;
}

/** Whether `v=1 name` leaves `v` as it was. */
function prefixEnds(m: Machine, name: string): boolean {
  if (definitionsOf(m.state, name))
    return has(m, "function-prefix-ends") && (optionOf(m.state, "posix") === false || has(m, "corners"));
  if (DECLARERS.test(name) || name === "unset") return false;
  return (
    !SPECIAL_BUILTINS.has(name) ||
    (has(m, "special-prefix-ends") && optionOf(m.state, "posix") === false && name !== "exec")
  );
}

function remainsOf(m: Machine, name: string): Remains {
  if (!prefixEnds(m, name)) return "all";
  return definitionsOf(m.state, name) || (name === "eval" && has(m, "corners")) ? "nothing" : "written";
}

function lifetimeOf(m: Machine, name: string, fields: readonly Field[]): Lifetime {
  if (definitionsOf(m.state, name)) return "command";
  const alone = fields.length === 1 || (fields.length === 2 && bytesOfField(fields[1]) === "--");
  if (name === "exec" && alone) return "shell";
  if (name === "command" && fields.length === 2 && bytesOfField(fields[1]) === "exec") return "shell";
  if (!m.dialect.language.builtins.has(name) || name === "command") return "child";
  return SPECIAL_BUILTINS.has(name) && (!has(m, "corners") || optionOf(m.state, "posix") !== false)
    ? "special"
    : "command";
}

/** Assignments and redirections with no command. */
function runBare(m: Machine, node: Simple, entry: State | undefined): void {
  for (const assignment of node.assignments) assign(m, prepare(m, assignment));
  const reads = node.redirects.some((redirect) => redirect.kind !== "redirect" || redirect.operator === "<");
  // Shells differ on whether the assignments or the redirections come first.
  if (node.redirects.length > 0 && (hasQuirk(m, "multios") || (node.assignments.length > 0 && !has(m, "corners"))))
    notModelled(m, node);
  // `$(<file)` is the file's contents.
  else if (reads && m.subshell && !/^<\s*\/dev\/null$/.test(textOf(node))) write(m.state, 1, gap(labelOf(node)));
  const finish = (): void => {
    m.state.lastArgument = node.words.length + node.redirects.length === 0 ? EMPTY : undefined;
    // With a redirection bash may fork, and then loses the status of a `$(…)`.
    m.state.status = node.redirects.length > 0 && m.substitutionStatus ? "unknown" : (m.substitutionStatus ?? 0);
  };
  withRedirects(m, node, node.redirects, finish, "child", entry);
}

/** A name that is a gap may be anything; with a slash, it is a program. */
function runUnknown(m: Machine, node: Simple, { text, spread }: Field): Status {
  if (m.state.obscured) return runOpaque(m, node);
  const isPath = !spread && text.some((piece) => piece.kind === "known" && piece.bytes.includes("/"));
  if (isPath) return runOpaque(m, node);
  generaliseDispatch(m, text);
  return runUnseen(m, node);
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

function runWords(
  m: Machine,
  node: Simple,
  words: readonly Expanded[],
  declared: ReadonlyMap<Span, Prepared>,
  entry: State | undefined,
  alias: "none" | "expanded" | "unknown",
): void {
  const fields = fieldsOf(m, words);
  const [first] = fields;
  if (!first) return runBare(m, node, entry);
  const site = m.recorder.siteAt.get(node);
  const aliased = alias === "unknown";
  const pending: Pending | undefined = site &&
    entry && { site, entry, provider: alias === "none" ? "missing" : "alias", recorded: false };
  const name = aliased ? undefined : bytesOfField(first);
  const args = fields.slice(1);
  const run = (): void => {
    if (name !== undefined)
      runNamed(m, { node, name, nameWord: first.word, args, words, skipped: 1, declared, pending }, fields);
    else {
      if (!aliased)
        emit(m, { kind: "command", at: node, fields, runs: "program", destination: destinationOf(m.state, 1) });
      const status = aliased ? runAlias(m, node, labelOf(first.word)) : runUnknown(m, node, first);
      m.state.status = status;
    }
    if (pending && !pending.recorded) recordPending(m, pending, args);
    const last = fields[fields.length - 1];
    const plain = name !== undefined && declared.size === 0 && name !== "exec" && !last?.spread;
    m.state.lastArgument = plain ? last?.text : undefined;
  };
  // Shells differ on whether the redirections see these assignments.
  if (node.redirects.length > 0 && !has(m, "corners"))
    for (const { name: assigned } of node.assignments) if (mentions(node, assigned)) forgetName(m, assigned);
  const remains = node.assignments.length === 0 || name === undefined ? "nothing" : remainsOf(m, name);
  const lifetime = node.redirects.length === 0 || name === undefined ? "child" : lifetimeOf(m, name, fields);
  withRedirects(
    m,
    node,
    node.redirects,
    () => withAssignments(m, node.assignments, remains, entry, run),
    lifetime,
    entry,
  );
}

function declaration(m: Machine, node: Assignment): Prepared {
  const prepared = prepare(m, node);
  const { value } = node;
  // As an argument, it has its braces expanded.
  const braces =
    value.kind === "word" &&
    has(m, "braces") &&
    value.parts.some((part) => part.kind === "literal" && part.made === "unquoted" && part.bytes.includes("{"));
  return braces ? { kind: "text", node, text: gap(labelOf(node)) } : prepared;
}

function forgetUsed(m: Machine, word: Span, names: ReadonlySet<string>): void {
  const text = textOf(word);
  if (text.includes("$")) for (const [name] of text.matchAll(/\w+/g)) if (names.has(name)) forgetName(m, name);
}

function expandAndRun(m: Machine, node: Simple): void {
  const entry = node.redirects.length > 0 || m.recorder.siteAt.has(node) ? copyState(m.state) : undefined;
  const { variables } = m.state;
  const separators = variableOf(m.state, "IFS");
  const words: Expanded[] = [];
  let declared: Map<Span, Prepared> | undefined;
  // bash assigns an array as soon as it has expanded it, and ksh any value.
  let early: Set<string> | undefined;
  const read = wordsAfterAliases(m, node);
  const alias = read === node.words ? "none" : read ? "expanded" : "unknown";
  for (const word of read ?? node.words) {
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
        ? [...known(`${word.name}${word.append ? "+" : ""}=`), ...prepared.text]
        : gap(labelOf(word));
    words.push({ word, segments: [{ kind: "quoted", text, at: word }] });
  }
  // The words are split here all at once, which is not right if one of them has changed IFS.
  if (m.state.variables !== variables && variableOf(m.state, "IFS").value !== separators.value) forgetName(m, "IFS");
  const [first] = words;
  const run = (chosen: readonly Expanded[]): void =>
    runWords(m, node, chosen, declared ?? NO_DECLARATIONS, entry, alias);
  if (!first || !hasChoice(first)) return run(words);
  // A name with a few alternatives runs each of them.
  const runEach = overWordChoices(
    [first],
    (chosen) => (): void => run([...chosen, ...words.slice(1)]),
    (left, right) => (): void => branch(m, left, right),
  );
  runEach();
}

export function executeSimple(m: Machine, node: Simple): void {
  const { command, events } = m;
  m.command = node;
  m.events = [];
  m.substitutionStatus = undefined;
  expandAndRun(m, node);
  m.command = command;
  m.events = events;
}
