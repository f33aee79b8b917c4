import type { Bytes } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, known, knownLength, knownPrefix, originAt } from "../../bytes/text";
import { type Filtered, isFilter } from "../../filters/filters";
import { echoProgram, printfProgram } from "../../printing/programs";
import { isWrapper, unwrap, type Unwrapped } from "../../syntax/wrappers";
import { runOpaque } from "../machine/doubts";
import { mayChangeGiven } from "../machine/file-arguments";
import { charge, has, type Machine } from "../machine/machine";
import { emit } from "../machine/recording";
import { isFresh } from "../state/files-names";
import { definitionsOf } from "../state/functions";
import { bytesOfField, type Invocation, shifted } from "../state/invocation";
import {
  complain,
  descriptorOf,
  destinationOf,
  forgetInputs,
  inputOf,
  mayComplain,
  mayComplainOfWrite,
  setInput,
  UNKNOWN_INPUT,
  write,
} from "../state/streams";
import { likelyValues, lookUp } from "../words/lookup";
import { changeFiles, changesFiles } from "./file-programs";
import { isWriter, runWriter } from "./file-writers";
import { runPrinter } from "./print";
import { filtered, passingOf } from "./program-filters";
import { isFed, noteStep, type Program } from "./program-steps";
import { runTput } from "./terminal";

/** Programs that read no input, so that a loop over known lines can go on around them. */
const DEAF =
  /^(mkdir|rmdir|touch|chmod|chown|sleep|date|uname|id|whoami|hostname|ls|stat|tput|mktemp|readlink|realpath|which|dirname|basename|expr|seq)$/;
/** bash's builtins that are programs nowhere, so that other shells say "not found" and go on. */
const ONLY_BUILTIN = /^(source|let|declare|typeset|shopt|pushd|popd|mapfile|readarray|disown)$/;
const PRINTING_PROGRAMS = new Map([
  ["echo", echoProgram],
  ["printf", printfProgram],
]);

/** The name of a standard program, if `name` certainly runs it. */
function standardName(m: Machine, name: Bytes): string | undefined {
  if (lookUp(m, "POSIXLY_CORRECT").value.kind === "scalar") return undefined;
  if (name.includes("/"))
    return (has(m, "gnu") ? /^(?:\/usr)?\/bin\/([\w-]+)$/ : /^\/bin\/(echo|cat)$/).exec(name)?.[1];
  const paths = likelyValues(m, "PATH");
  const finds = (path: Bytes | undefined): boolean => path === undefined || /(?:^|:)\/usr\/bin(?::|$)/.test(path);
  return paths.length > 0 && paths.every(finds) ? name : undefined;
}

/** These print nothing unless an option tells them to, and leave the script's other descriptors alone. */
const SILENT = /^(mkdir|rmdir|touch|chmod|chown|chgrp|sleep|sync|rm|mv|cp|ln|install|truncate)$/;

function isSilent({ name, call }: Program): boolean {
  const tellsNothing = ({ text, spread }: Field): boolean => {
    const [first] = text;
    if (first?.kind === "gap") return isFresh(first);
    const start = knownPrefix(text);
    return (
      !spread &&
      !/^\/(dev|proc)\//.test(start) &&
      (!start.startsWith("-") || /^-([^-cv]+|-)$/.test(bytesOf(text) ?? ""))
    );
  };
  return SILENT.test(name) && call.args.every(tellsNothing);
}

function runUnmodelled(m: Machine, program: Program): Status {
  const { name, call } = program;
  const reads = !DEAF.test(name);
  // A filter may have worked for long before it gave up.
  if (name === "sed" && bytesOf(inputOf(m.state, 0)) !== undefined) m.budget.steps += 100;
  if (reads && isFed(m) && !SILENT.test(name)) noteStep(m, program, passingOf(m, name, call, undefined));
  changeFiles(m, program);
  const silent = isSilent(program);
  if (!silent && reads && !isFilter(name)) return runOpaque(m, call.node);
  const output = gap(labelOf(call.node), { origin: originAt(call.node, "computed") });
  if (!silent) write(m.state, 1, output);
  if (silent) mayComplain(m.state);
  else if (descriptorOf(m.state, 2) !== descriptorOf(m.state, 1)) write(m.state, 2, output);
  if (reads) forgetInputs(m.state);
  return "unknown";
}

function deliver(m: Machine, program: Program, result: Filtered): Status {
  const { name, call } = program;
  const { output, status, readsInput, note } = result;
  charge(m, knownLength(output));
  if (readsInput !== "none" && isFed(m)) noteStep(m, program, passingOf(m, name, call, result));
  if (readsInput !== "none") setInput(m.state, 0, readsInput === "all" ? EMPTY : UNKNOWN_INPUT);
  if (note !== undefined) emit(m, { kind: "note", at: call.node, text: note });
  // Even with nothing to write, a program may object to a descriptor that is not open in the right way.
  const isOpen =
    descriptorOf(m.state, 1).kind === "output" && (readsInput === "none" || descriptorOf(m.state, 0).kind === "input");
  const delivered = write(m.state, 1, output) && isOpen;
  const onlyWriteFails = status === 0 && isOpen && destinationOf(m.state, 1).kind === "file";
  if (status !== 0 || !delivered) (onlyWriteFails ? mayComplainOfWrite : mayComplain)(m.state);
  return delivered ? status : "unknown";
}

/** `fields` start with the command's name. */
function unwrapFields(fields: readonly Field[]): Unwrapped {
  const labelAt = (index: number): string =>
    (fields[index]?.text ?? EMPTY).map((piece) => (piece.kind === "known" ? piece.bytes : piece.name)).join("");
  return unwrap(fields.map(bytesOfField), labelAt);
}

/** Whether the command behind the wrappers runs as it would without them. */
function isTransparent(
  { index, wrappers, assignments, moves, clears, elevated }: Unwrapped,
  fields: readonly Field[],
): boolean {
  const startOf = (at: number): string => knownPrefix(fields[at]?.text ?? EMPTY);
  // Through a shell, or in the background.
  const isIndirect =
    elevated && fields.slice(0, index).some((_, at) => /^(-[A-Za-t]*[sb]|--shell|--background)/.test(startOf(at)));
  return (
    !moves &&
    !isIndirect &&
    (elevated || !clears) &&
    !wrappers.some((name) => /^(command|builtin|exec|busybox|setsid)$/.test(name)) &&
    !assignments.some((at) => /^(L[AC]|PATH=|POSIXLY)/.test(startOf(at)))
  );
}

function runWrapped(m: Machine, call: Invocation, { index, wrappers, assumed }: Unwrapped): Status | undefined {
  const inner = shifted(call, index - 1);
  if (!inner || inner.name.includes("=")) return undefined;
  const status = runPlain(m, { name: standardName(m, inner.name) ?? "", call: inner, assumed });
  if (wrappers.includes("time")) complain(m.state);
  return wrappers.every((name) => name === "env") ? status : "unknown";
}

function runPlain(m: Machine, program: Program): Status {
  const { name, call } = program;
  if (call.pending && call.name !== "print") call.pending.provider = "program";
  if (ONLY_BUILTIN.test(name)) {
    complain(m.state);
    return 127;
  }
  const printer = PRINTING_PROGRAMS.get(name);
  if (printer) return runPrinter(m, call, printer, "program");
  const status = name === "tput" ? runTput(m, call) : runWriter(m, program);
  if (status !== undefined) return status;
  const result = name === "tee" ? undefined : filtered(m, name, call);
  return result ? deliver(m, program, result) : runUnmodelled(m, program);
}

export function runProgram(m: Machine, call: Invocation): Status {
  const program = { name: standardName(m, call.name) ?? "", call, assumed: undefined };
  if (!isWrapper(program.name)) return runPlain(m, program);
  const fields = [{ text: known(program.name), word: call.nameWord }, ...call.args];
  const unwrapped = unwrapFields(fields);
  return (isTransparent(unwrapped, fields) ? runWrapped(m, call, unwrapped) : undefined) ?? runPlain(m, program);
}

/**
 * A command whose name is a gap. One such as `$SUDO`, before a program that is modelled, is taken for a wrapper;
 * any other may change the files that it is given, and the result is `undefined`.
 */
export function runBehindGap(m: Machine, call: Invocation, fields: readonly Field[]): Status | undefined {
  const unwrapped = unwrapFields(fields);
  const { index, assumed } = unwrapped;
  const name = bytesOfField(fields[index]) ?? "";
  const isModelled =
    PRINTING_PROGRAMS.has(name) || isWriter(name) || isFilter(name) || changesFiles(name) || SILENT.test(name);
  if (assumed === undefined || !isModelled || definitionsOf(m.state, name) || !isTransparent(unwrapped, fields)) {
    mayChangeGiven(m, call.node, call.args);
    return undefined;
  }
  emit(m, { kind: "note", at: call.node, text: `Assumes that ${assumed}.` });
  const { kind } = destinationOf(m.state, 1);
  if (kind !== "file" && !changesFiles(name)) write(m.state, 1, gap(labelOf(call.nameWord), { caveats: [assumed] }));
  return runWrapped(m, call, unwrapped);
}
