import { decodeUtf8 } from "../../bytes/encoding";
import { alternativesOf } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, gap, interleave, known, knownLength, knownSuffix, type Text } from "../../bytes/text";
import { sourceDirective } from "../../syntax/directives";
import type { Script } from "../../syntax/tree";
import { doubt, mayFail, obscure, pastLimit, runUnseen } from "../machine/doubts";
import type { Status } from "../../bytes/field";
import { argumentsOf, inFrame } from "../flow/calls";
import { forgetMentioned } from "../words/effects";
import { noteTrap } from "../summaries/entries";
import { bytesOfField, type Invocation } from "../machine/invocation";
import { branch } from "../machine/jumps";
import { executeLines } from "../flow/lines";
import { runOpaque } from "./program";
import { mayCallMentioned } from "../summaries/unseen-calls";
import { MAX_DEPTH, MAX_SOURCED_FILES } from "../state/limits";
import { charge, has, type Machine } from "../machine/machine";
import { folderOf, normalise, pathOf } from "../state/paths";
import { addSites } from "../machine/recorder";
import { optionOf, UNKNOWN_ARGUMENTS } from "../state/state";
import { inputOf, writeEverywhere } from "../state/streams";
import { forgetAllVariables } from "../state/variables";

// The builtins that take code: `eval`, `source` and `trap`.

function skipDashes({ args }: Invocation): Invocation["args"] {
  return bytesOfField(args[0]) === "--" ? args.slice(1) : args;
}

function evaluateText(m: Machine, call: Invocation, text: Text): Status {
  const bytes = bytesOf(text);
  if (bytes === undefined) {
    // Whatever its gaps hold, the text around them shows some of what it assigns.
    forgetMentioned(m, text.map((piece) => (piece.kind === "known" ? piece.bytes : "$_")).join(""));
    mayCallMentioned(m, text);
    return runUnseen(m, call.node);
  }
  charge(m, 100 + bytes.length * 2);
  if (m.depth > MAX_DEPTH) return pastLimit(m, call.node, "call depth");
  if (m.evaluating > 0 && m.steps > m.deadline) return pastLimit(m, call.node, "steps");
  const script = m.evaluated.get(bytes) ?? m.world.parse({ text: decodeUtf8(bytes) });
  m.evaluated.set(bytes, script);
  if (script.lines.length === 0) return 0;
  // Shells differ on `set -e` inside an eval whose status is tested.
  if (m.tested && !has(m, "corners") && m.state.options.get("errexit"))
    doubt(m, call.node, "eval is tested under set -e");
  m.evaluating++;
  executeLines(m, script.lines, false);
  m.evaluating--;
  return m.state.status;
}

export function evalBuiltin(m: Machine, call: Invocation): Status {
  const first = bytesOfField(call.args[0]);
  if (first?.startsWith("-") && (first !== "--" || !has(m, "corners"))) return obscure(m, call.node);
  // ksh runs nothing if the first argument is empty.
  if (first === "" && call.args.length > 1 && !has(m, "corners")) return obscure(m, call.node);
  const code = interleave(
    skipDashes(call).map(({ text }) => text),
    known(" "),
  );
  const runFrom = ([text = code, ...others]: readonly Text[]): void => {
    const run = (): void => {
      const status = evaluateText(m, call, text);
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
  return [...m.sourced.values()].find((script) => script?.source === node.source);
}

/** A relative path depends on the working folder, so it is followed only after a `cd` that is known. */
function sourcedPath(m: Machine, call: Invocation, text: Text): string | undefined {
  const owner = scriptOf(m, call);
  const directive = owner && sourceDirective(owner, call.node);
  const own = call.node.source.path;
  if (directive !== undefined)
    return directive.startsWith("/") ? directive : own && normalise(`${folderOf(own)}/${directive}`);
  // A name with no slash is looked for on PATH.
  return bytesOf(text)?.includes("/") === false ? undefined : pathOf(text, m.state.directory);
}

function isWritten(m: Machine, path: string): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return name !== "" && m.writtenFiles.has(name);
}

function load(m: Machine, path: string): Script | undefined {
  if (isWritten(m, path)) return undefined;
  if (!m.sourced.has(path)) {
    const source = m.world.read?.(path);
    const script = source && m.world.parse(source);
    m.sourced.set(path, script);
    if (script) addSites(m.recorder, script);
    m.deadline += (source?.text.length ?? 0) >> 3;
  }
  return m.sourced.get(path);
}

/** Standard input, or a `<(…)`, with text that is known in part. */
function isStream(m: Machine, path: Text): boolean {
  const code = bytesOf(path) === "/dev/stdin" ? inputOf(m.state, 0) : path[0] && m.processes.get(path[0]);
  return knownLength(code ?? []) > 0;
}

function sourceUnseen(m: Machine, { node }: Invocation, path: Text | undefined): Status {
  // A file that is missing ends a POSIX shell.
  if (!has(m, "errors-skip-line") || optionOf(m.state, "posix") !== false) mayFail(m, node);
  // The script has written this code itself, so it is no stranger's that leaves the script alone.
  if (path && (isWritten(m, decodeUtf8(knownSuffix(path))) || isStream(m, path))) {
    doubt(m, node, "the script sources code that it has made");
    forgetAllVariables(m.state);
  }
  return runUnseen(m, node);
}

export function source(m: Machine, call: Invocation): Status {
  const [file, ...args] = skipDashes(call);
  const path = file && !isStream(m, file.text) ? sourcedPath(m, call, file.text) : undefined;
  if (path === undefined) return sourceUnseen(m, call, file?.text);
  if (!m.sourced.has(path) && m.sourced.size >= MAX_SOURCED_FILES) return pastLimit(m, call.node, "sourced files");
  const script = load(m, path);
  if (!script) return sourceUnseen(m, call, file?.text);
  // A file that guards itself ends a cycle on its second reading.
  const readings = m.sourcing.filter((open) => open === path).length;
  if (readings > 1 || m.depth > MAX_DEPTH) return pastLimit(m, call.node, "call depth");
  if (m.sourcing.length > 0 && m.steps > m.deadline) return pastLimit(m, call.node, "steps");
  const outer = m.state.arguments;
  // dash ignores arguments here.
  const given = args.length === 0 ? outer : has(m, "arrays") ? argumentsOf(args) : UNKNOWN_ARGUMENTS;
  const { call: caller } = m;
  m.state.arguments = given;
  m.sourcing.push(path);
  m.call = { name: call.name, at: call.node, caller };
  if (script.lines.length === 0) m.state.status = 0;
  inFrame(
    m,
    { scope: m.frame?.scope, function: undefined },
    () => executeLines(m, script.lines, false),
    (state) => {
      if (args.length > 0) state.arguments = state.arguments === given ? outer : UNKNOWN_ARGUMENTS;
    },
  );
  m.call = caller;
  m.sourcing.pop();
  return m.state.status;
}

/** The traps that fire without a signal, anywhere in the script. */
const CONSTANT_TRAPS = /^(SIG)?(ERR|ZERR|DEBUG|RETURN|CHLD|PIPE)$/i;
const SIGNALS = /^((SIG)?(HUP|INT|QUIT|ILL|TRAP|ABRT|BUS|FPE|USR[12]|SEGV|ALRM|TERM|TSTP|CONT|WINCH)|[1-8]|1[0-245])$/;

export function trap(m: Machine, call: Invocation): Status {
  const [action, ...signals] = skipDashes(call);
  const code = bytesOfField(action);
  if (!action || signals.length === 0 || /^-./.test(code ?? "")) return runOpaque(m, call.node, false);
  const names = signals.map(bytesOfField);
  const resets = code === "-" || code === "";
  const onExit = names.some((name) => name === undefined || /^(0|(SIG)?EXIT)$/i.test(name));
  if (onExit) m.state.exitTrap = !resets || (m.state.exitTrap && !names.includes("EXIT") && !names.includes("0"));
  if (!resets) {
    noteTrap(m, action.text);
    // In zsh and ksh, an EXIT trap that a function sets may run when it returns.
    const anywhere =
      names.some((name) => name === undefined || CONSTANT_TRAPS.test(name)) ||
      (onExit && m.frame !== undefined && !has(m, "declare"));
    if (anywhere) {
      runUnseen(m, call.node);
      writeEverywhere(m.state, gap(labelOf(call.node)), true);
    }
  }
  if (
    names.every(
      (name) =>
        name === "EXIT" ||
        name === "0" ||
        (SIGNALS.test(name ?? "") && (has(m, "declare") || !name?.startsWith("SIG"))),
    )
  )
    return 0;
  if (!names.every((name) => CONSTANT_TRAPS.test(name ?? "") && has(m, "declare")))
    doubt(m, call.node, "a trap's signal may not be known");
  return "unknown";
}
