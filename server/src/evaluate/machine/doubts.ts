import type { Status } from "../../bytes/field";
import { encloses, labelOf, lineOf, type Span } from "../../bytes/source";
import { gap, originAt, type Text } from "../../bytes/text";
import type { Command } from "../../syntax/tree";
import { copyState } from "../state/state";
import { complain, forgetInputs, STDOUT, write, writeAnything, writeEverywhere, writeStream } from "../state/streams";
import { forgetAllVariables } from "../state/variables";
import { mayChange } from "./files";
import { hasQuirk, isBash5, type Machine } from "./machine";
import { emit } from "./recording";

// The ways in which a path ends, may end, or stops being known.

const TRAP_OUTPUT = gap("the EXIT trap");

/** Output that is not known, and leads back to the command that writes it. */
export function gapAt(at: Span, name: string = labelOf(at)): Text {
  return gap(name, { origin: originAt(at, "computed") });
}

/** The shell may end here; the present path goes on. */
export function mayExit(m: Machine, status: Status, at: Span | undefined): void {
  let { state } = m;
  if (state.ended) return;
  m.learned.partings++;
  if (state.exitTrap) writeEverywhere((state = copyState(state)), TRAP_OUTPUT);
  const exit = {
    outputs: state.outputs,
    inputs: state.inputs,
    files: state.files,
    status: state.exitTrap ? "unknown" : status,
    at,
  } as const;
  const last = m.control.exits.at(-1);
  if (
    last?.outputs !== exit.outputs ||
    last.inputs !== exit.inputs ||
    last.files !== exit.files ||
    last.status !== exit.status
  )
    m.control.exits.push(exit);
}

/** bash drops the EXIT trap of a forked command only after its expansions. */
export function trapEarlyExits(m: Machine, command: Command): void {
  if (command.kind !== "simple") return;
  m.control.exits = m.control.exits.map((path) => {
    if (!path.at || !encloses(command, path.at)) return path;
    const state = { ...m.state, outputs: path.outputs };
    writeEverywhere(state, TRAP_OUTPUT);
    return { ...path, outputs: state.outputs };
  });
}

export function exit(m: Machine, status: Status, at: Span | undefined): void {
  const { partings } = m.learned;
  mayExit(m, status, at);
  // The end of a subshell, or of the only path, leaves no other behind.
  if (!at || m.control.uncertainty === 0) m.learned.partings = partings;
  m.state.ended = true;
}

/** For some values of a gap, an error ends the shell here. */
export function mayFail(m: Machine, at: Span): void {
  if (m.state.ended) return;
  const { outputs, files } = m.state;
  complain(m.state);
  mayExit(m, "failure", at);
  m.state.outputs = outputs;
  m.state.files = files;
}

/** An error here may make bash skip the rest of the line. */
export function maySkipLine(m: Machine): void {
  m.control.interrupted ??= copyState(m.state);
}

/** What stands at `at` is an error or is not modelled: it may print anything, and may end the shell. */
export function doubt(m: Machine, at: Span, reason: string): Text {
  emit(m, { kind: "doubt", at, reason });
  write(m.state, 1, gapAt(at, `line ${lineOf(at)}: ${reason}`));
  complain(m.state);
  mayExit(m, "unknown", at);
  maySkipLine(m);
  return gap(labelOf(at));
}

/** For a text whose escapes could not all be read. */
export function doubtCharacters(m: Machine, text: Text, at: Span): void {
  if (hasQuirk(m, "bad-character-fails") && text.some((piece) => piece.kind === "known" && /\\[uU]/.test(piece.bytes)))
    doubt(m, at, "a character that the locale lacks ends the shell");
}

/** An error that ends bash at once. Other shells mostly do the same, but not in every context. */
export function fail(m: Machine, at: Span, reason: string): Text {
  if (!isBash5(m) || m.control.supposing) return doubt(m, at, reason);
  emit(m, { kind: "doubt", at, reason });
  complain(m.state);
  exit(m, "failure", at);
  return gap(labelOf(at));
}

export function notModelled(m: Machine, at: Span): Text {
  return doubt(m, at, `${labelOf(at)} is not modelled for ${m.dialect.name}`);
}

/**
 * What stands at `at` may change how the shell works, in a way that is not modelled. Later commands keep their bytes
 * under the assumption that it does not; only the script's whole output is a gap from here.
 */
export function unmodelled(m: Machine, at: Span): Status {
  notModelled(m, at);
  m.state.unmodelled ??= at;
  writeStream(m.state, STDOUT, gapAt(at, `output after ${labelOf(at)}`), true);
  return "unknown";
}

/** Code that can be seen, but is not followed, may have changed any variable or file. */
export function pastLimit(m: Machine, at: Span, limit: string): Status {
  doubt(m, at, `${labelOf(at)} is past the limit on ${limit}`);
  assumeHarmless(m, at);
  forgetAllVariables(m.state);
  mayChange(m, at, () => true);
  return "unknown";
}

/** What a command changes cannot be seen, and is assumed to be nothing that the script relies on. */
export function assumeHarmless(m: Machine, at: Span): void {
  m.state.unseen ??= at;
  if (!m.control.supposing) m.recorder.unseen.add(at);
}

/** Code runs that cannot be seen. It may read and write, and is assumed to change nothing else. */
export function runUnseen(m: Machine, at: Span): Status {
  assumeHarmless(m, at);
  writeAnything(m.state, gapAt(at));
  forgetInputs(m.state);
  return "unknown";
}

/** Another program writes a gap, has an unknown status, and changes no variable. */
export function runOpaque(m: Machine, node: Span, reads = true): Status {
  writeAnything(m.state, gapAt(node));
  if (reads) forgetInputs(m.state);
  return "unknown";
}
