import { type Bytes, decodeUtf8 } from "../../bytes/encoding";
import type { Status } from "../../bytes/field";
import { alternativesOf } from "../../bytes/join";
import { labelOf, type Span } from "../../bytes/source";
import { bytesOf, gap, interleave, known, knownLength, type Text } from "../../bytes/text";
import { sourceDirective } from "../../syntax/directives";
import type { Script, Simple, Word } from "../../syntax/tree";
import { assumeHarmless, doubt, exit, mayFail, pastLimit, runOpaque, runUnseen } from "../machine/doubts";
import { mayChangeNamed } from "../machine/file-arguments";
import { writtenCode } from "../machine/files";
import { branch, inFrame } from "../machine/jumps";
import { charge, has, isBash, isBash5, type Machine } from "../machine/machine";
import { argumentsOf, UNKNOWN_ARGUMENTS } from "../state/arguments";
import { type Effects, mentionedIn, note } from "../state/effects";
import { bytesOfField, type Invocation } from "../state/invocation";
import { MAX_DEPTH, MAX_SOURCED_FILES } from "../state/limits";
import { folderOf, normalise, pathOf } from "../state/paths";
import { addSites } from "../state/recorder";
import { optionOf } from "../state/state";
import { inputOf, STANDARD_DESCRIPTORS, writeEverywhere } from "../state/streams";
import { isForgotten, variableOf } from "../state/variables";
import { noteTrap } from "../summaries/entries";
import { mayCallMentioned } from "../summaries/unseen-calls";
import { forgetMentioned, runUnmodelled } from "../words/lookup";

// The builtins that take code: `eval`, `source` and `trap`.

function skipDashes({ args }: Invocation): Invocation["args"] {
  return bytesOfField(args[0]) === "--" ? args.slice(1) : args;
}

/** Whatever the gaps in some code hold, the text around them shows some of what it assigns, calls and writes to. */
function runPartlySeen(m: Machine, at: Span, code: Text): Status {
  forgetMentioned(m, code.map((piece) => (piece.kind === "known" ? piece.bytes : "$_")).join(""));
  mayCallMentioned(m, code);
  mayChangeNamed(m, at, [code]);
  return runUnseen(m, at);
}

/** Code that the script has put together, and runs `at`. */
function parsed(m: Machine, at: Span, bytes: Bytes): Script {
  charge(m, 100 + bytes.length * 2);
  const script = m.learned.evaluated.get(bytes) ?? m.world.parse({ text: decodeUtf8(bytes) });
  m.learned.evaluated.set(bytes, script);
  if (!m.learned.entered.has(script.source)) m.learned.entered.set(script.source, at);
  return script;
}

function evaluateText(m: Machine, at: Span, text: Text): Status {
  const bytes = bytesOf(text);
  if (bytes === undefined) return runPartlySeen(m, at, text);
  if (m.control.depth > MAX_DEPTH) return pastLimit(m, at, "call depth");
  if (m.control.evaluating > 0 && m.budget.steps > m.budget.deadline) return pastLimit(m, at, "steps");
  const script = parsed(m, at, bytes);
  if (script.lines.length === 0) return 0;
  // Shells differ on `set -e` inside an eval whose status is tested.
  if (m.control.tested && !isBash5(m) && m.state.options.get("errexit")) doubt(m, at, "eval is tested under set -e");
  m.control.evaluating++;
  m.runner.lines(m, script.lines, false);
  m.control.evaluating--;
  return m.state.status;
}

export function evalBuiltin(m: Machine, call: Invocation): Status {
  const first = bytesOfField(call.args[0]);
  const hasOption = first?.startsWith("-") === true && (first !== "--" || !isBash5(m));
  // ksh runs nothing if the first argument is empty.
  if (hasOption || (first === "" && call.args.length > 1 && !isBash5(m))) return runUnmodelled(m, call);
  const code = interleave(
    skipDashes(call).map(({ text }) => text),
    known(" "),
  );
  const runFrom = ([text = code, ...others]: readonly Text[]): void => {
    const run = (): void => {
      const status = evaluateText(m, call.node, text);
      m.state.status = status;
    };
    if (others.length > 0) branch(m, run, () => runFrom(others));
    else run();
  };
  runFrom(knownLength(code) > 10_000 ? [code] : alternativesOf(code));
  return m.state.status;
}

function scriptOf(m: Machine, { node }: Invocation): Script | undefined {
  if (node.source === m.script.source) return m.script;
  return [...m.learned.sourced.values()].find((script) => script?.source === node.source);
}

interface Located {
  readonly path: string;
  /** By a `source=` directive, by a path that can be worked out, or on the guess that it lies beside the script. */
  readonly how: "named" | "certain" | "guessed";
}

function locate(m: Machine, call: Invocation, text: Text): Located | undefined {
  const owner = scriptOf(m, call);
  const directive = owner && sourceDirective(owner, call.node);
  const own = call.node.source.path;
  if (directive !== undefined) {
    const path = directive.startsWith("/") ? directive : own && normalise(`${folderOf(own)}/${directive}`);
    return path === undefined ? undefined : { path, how: "named" };
  }
  // A name with no slash is looked for on PATH, and only by bash in the working folder too.
  const isBare = bytesOf(text)?.includes("/") === false;
  const certain = isBare ? undefined : pathOf(text, m.state.directory);
  if (certain !== undefined) return { path: certain, how: "certain" };
  const { path: script } = m.script.source;
  const mayBeBeside = script !== undefined && (!isBare || (isBash(m) && optionOf(m.state, "posix") === false));
  const guess = mayBeBeside && !hasMoved(m) ? pathOf(text, m.state.directory ?? folderOf(script)) : undefined;
  return guess === undefined ? undefined : { path: guess, how: "guessed" };
}

/** The script has gone to a folder that is not known. */
function hasMoved({ state }: Machine): boolean {
  return state.directory === undefined && isForgotten(variableOf(state, "OLDPWD"));
}

function load(m: Machine, path: string, named: boolean): Script | undefined {
  if (!m.learned.sourced.has(path)) {
    const source = m.world.read?.(path, named);
    const script = source && m.world.parse(source);
    m.learned.sourced.set(path, script);
    if (script) addSites(m.recorder, script);
    m.budget.deadline += (source?.text.length ?? 0) >> 3;
  }
  return m.learned.sourced.get(path);
}

/** The text of standard input, or of a `<(…)`, where some of it is known. */
function streamedCode(m: Machine, path: Text): Text | undefined {
  const code = bytesOf(path) === "/dev/stdin" ? inputOf(m.state, 0) : path[0] && m.learned.processes.get(path[0]);
  return code && knownLength(code) > 0 ? code : undefined;
}

function sourceUnseen(m: Machine, { node }: Invocation, code?: Text): Status {
  // A file that is missing ends a POSIX shell.
  if (!has(m, "errors-skip-line") || optionOf(m.state, "posix") !== false) mayFail(m, node);
  return code ? runPartlySeen(m, node, code) : runUnseen(m, node);
}

export function source(m: Machine, call: Invocation): Status {
  const [file] = skipDashes(call);
  const streamed = file && streamedCode(m, file.text);
  if (!file || streamed) return sourceUnseen(m, call, streamed);
  const located = locate(m, call, file.text);
  const written = writtenCode(m, file.text, located?.path);
  const bytes = written && bytesOf(written);
  if (bytes !== undefined && !bytes.includes("\0")) return runFile(m, call, bytes, parsed(m, call.node, bytes));
  if (written || !located) return sourceUnseen(m, call, written);
  const { path, how } = located;
  if (!m.learned.sourced.has(path) && m.learned.sourced.size >= MAX_SOURCED_FILES)
    return pastLimit(m, call.node, "sourced files");
  const script = load(m, path, how === "named");
  if (!script) return sourceUnseen(m, call);
  if (!m.learned.entered.has(script.source)) m.learned.entered.set(script.source, call.node);
  if (how === "named") m.learned.named.add(path);
  if (how === "guessed") {
    m.learned.guessed.set(script.source, call.node);
    assumeHarmless(m, call.node);
  }
  return runFile(m, call, path, script);
}

/** `path` tells the file from others. */
function runFile(m: Machine, call: Invocation, path: string, script: Script): Status {
  const args = skipDashes(call).slice(1);
  // A file that guards itself ends a cycle on its second reading.
  const readings = m.control.sourcing.filter((open) => open === path).length;
  if (readings > 1 || m.control.depth > MAX_DEPTH) return pastLimit(m, call.node, "call depth");
  if (m.control.sourcing.length > 0 && m.budget.steps > m.budget.deadline) return pastLimit(m, call.node, "steps");
  const outer = m.state.arguments;
  // dash ignores arguments here.
  const given =
    args.length === 0
      ? outer
      : has(m, "source-arguments")
        ? argumentsOf(args, outer, " of the sourced file")
        : UNKNOWN_ARGUMENTS;
  const { call: caller } = m.control;
  m.state.arguments = given;
  m.control.sourcing.push(path);
  m.control.call = { name: call.name, at: call.node, caller };
  if (script.lines.length === 0) m.state.status = 0;
  inFrame(
    m,
    { scope: m.control.frame?.scope, function: undefined },
    () => m.runner.lines(m, script.lines, false),
    (state) => {
      if (args.length > 0) state.arguments = state.arguments === given ? outer : UNKNOWN_ARGUMENTS;
    },
  );
  m.control.call = caller;
  m.control.sourcing.pop();
  return m.state.status;
}

/** The traps that fire without a signal, anywhere in the script. */
const CONSTANT_TRAPS = /^(SIG)?(ERR|ZERR|DEBUG|RETURN|CHLD)$/i;
const SIGNALS =
  /^((SIG)?(HUP|INT|QUIT|ILL|TRAP|ABRT|BUS|FPE|USR[12]|SEGV|PIPE|ALRM|TERM|TSTP|CONT|WINCH)|[1-8]|1[0-5])$/;

export function trap(m: Machine, call: Invocation): Status {
  const [action, ...signals] = skipDashes(call);
  const code = bytesOfField(action);
  if (!action || signals.length === 0 || /^-./.test(code ?? "")) return runOpaque(m, call.node, false);
  const names = signals.map(bytesOfField);
  const resets = code === "-" || code === "";
  const onExit = names.some((name) => name === undefined || /^(0|(SIG)?EXIT)$/i.test(name));
  const isCertain = names.includes("EXIT") || names.includes("0");
  const isPlain = isCertain && (m.control.frame === undefined || isBash(m) || m.dialect.language.family === "ash");
  if (onExit && resets) m.state.exitTrap = !isCertain && m.state.exitTrap !== false;
  else if (onExit) m.state.exitTrap = isPlain ? (code ?? true) : true;
  if (!resets) {
    noteTrap(m, action.text);
    // In zsh and ksh, an EXIT trap that a function sets may run when it returns.
    const anywhere =
      names.some((name) => name === undefined || CONSTANT_TRAPS.test(name)) ||
      (onExit && m.control.frame !== undefined && !isBash(m));
    if (anywhere) {
      runUnseen(m, call.node);
      writeEverywhere(m.state, gap(labelOf(call.node)), true);
    }
  }
  if (
    names.every(
      (name) =>
        name === "EXIT" || name === "0" || (SIGNALS.test(name ?? "") && (isBash(m) || !name?.startsWith("SIG"))),
    )
  )
    return 0;
  if (!names.every((name) => CONSTANT_TRAPS.test(name ?? "") && isBash(m)))
    doubt(m, call.node, "a trap's signal may not be known");
  return "unknown";
}

export function noteCode(effects: Effects, _: Simple, name: string, args: readonly Word[]): void {
  effects.evaluates = true;
  for (const word of args) for (const mentioned of mentionedIn(word.text)) note(effects, mentioned, word, "other");
  effects.arguments ||= args.some(({ text }) => /\b(set|shift)\b/.test(text));
  if (name !== "eval") return;
  if (args.every(({ plain }) => plain !== undefined))
    return void effects.texts.add(args.map(({ plain }) => plain).join(" "));
  for (const { text } of args) {
    for (const word of text.split(/[^\w.:$-]+/)) effects.mentioned.add(word);
    for (const [, variable = ""] of text.matchAll(/\$\{?([A-Za-z_]\w*)/g)) effects.evaluated.add(variable);
  }
}

/** Ends the shell, after the code of its EXIT trap where that is known. */
export function finish(m: Machine, status: Status, at: Span | undefined): void {
  const { state, control } = m;
  const { exitTrap } = state;
  // Inside a call or a redirection, shells differ on what has been undone by then.
  const isAtTop =
    !control.frame && !control.subshell && !control.supposing && state.descriptors === STANDARD_DESCRIPTORS;
  if (typeof exitTrap === "string" && isAtTop && !state.ended && !control.tested && control.evaluating === 0) {
    state.exitTrap = false;
    state.status = status;
    const { loop, command } = control;
    control.loop = undefined;
    evaluateText(m, at ?? { source: m.script.source, start: 0, end: 0 }, known(exitTrap));
    Object.assign(control, { loop, command });
  }
  exit(m, status, at);
}
