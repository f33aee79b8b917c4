import type { Field, Status } from "../../bytes/field";
import { bytesOf, EMPTY, knownPrefix, slice, type Text } from "../../bytes/text";
import { runFilter } from "../../filters/filters";
import { flatten, sliceFlat } from "../../printing/flat";
import { mayBeOutput, numberOfFile, openOutputFile } from "../machine/file-descriptors";
import { recordWrite } from "../machine/files";
import { has, type Machine } from "../machine/machine";
import { closeStream } from "../machine/subshell";
import type { FileDestination } from "../state/destination";
import { bytesOfField, type Invocation } from "../state/invocation";
import { complain, descriptorOf, destinationOf, mayComplain, setInput, write, writeTo } from "../state/streams";
import { isPath, operandsOf } from "./file-operands";
import { inputFor, noteStep, type Program } from "./program-steps";

// The programs that save their input in a file.

interface Saving {
  readonly targets: readonly Field[];
  readonly append: boolean;
  /** It writes its input to standard output too. */
  readonly echoes?: boolean;
  /** It reports on standard error. */
  readonly reports?: boolean;
}

function tee(m: Machine, { args }: Invocation): Saving | undefined {
  const isOption = (field: Field): boolean => knownPrefix(field.text).startsWith("-");
  const targets = args.filter((field) => !isOption(field));
  const words = args.map((field) => (isOption(field) ? (bytesOfField(field) ?? "-?") : "file"));
  // An unquoted gap before another operand may well be an option.
  const arePaths = targets.every(
    (field, index) => isPath(m, field) && (!field.spread || field.text.length > 1 || index === targets.length - 1),
  );
  if (!arePaths || !runFilter("tee", words, EMPTY, { locale: "c", gnu: has(m, "gnu") })) return undefined;
  // A second copy on the same descriptor may be mixed into the first.
  if (
    targets.some(
      ({ text }) => descriptorOf(m.state, numberOfFile(text)) === descriptorOf(m.state, 1) && mayBeOutput(text),
    )
  )
    return undefined;
  return { targets, append: words.some((word) => /^(-i*a|--append)/.test(word)), echoes: true };
}

function dd(m: Machine, { args }: Invocation): Saving | undefined {
  const [target, another] = args.filter(({ text }) => knownPrefix(text).startsWith("of="));
  const others = args.filter((field) => field !== target).map((field) => bytesOfField(field) ?? "");
  const append = others.includes("oflag=append") && others.includes("conv=notrunc");
  const isKnown = (word: string): boolean =>
    /^(bs=\d+[kKMG]?|status=(none|noxfer|progress)|conv=f(data)?sync|if=\/dev\/stdin)$/.test(word) ||
    (append && /^(oflag=append|conv=notrunc)$/.test(word));
  if (!target || another || !isPath(m, target) || !others.every(isKnown)) return undefined;
  const targets = [{ ...target, text: slice(target.text, "of=".length) }];
  return { targets, append, reports: !others.includes("status=none") };
}

function sponge(m: Machine, { args }: Invocation): Saving | undefined {
  const parsed = operandsOf(m, args, "a");
  return parsed?.operands.length === 1 ? { targets: parsed.operands, append: parsed.letters.includes("a") } : undefined;
}

function copying(letters: string): (m: Machine, call: Invocation) => Saving | undefined {
  return (m, { args }) => {
    const [from, to, another] = operandsOf(m, args, letters)?.operands ?? [];
    const isInput = from !== undefined && numberOfFile(from.text) === 0;
    return isInput && to && !another && !bytesOf(to.text)?.endsWith("/") ? { targets: [to], append: false } : undefined;
  };
}

/** `sh -c 'cat >file'`, which is how sudo gets to open the file. */
function sh(m: Machine, { args }: Invocation): Saving | undefined {
  const [option, code, another] = args;
  if (!code || another || code.spread || bytesOfField(option) !== "-c") return undefined;
  const flat = flatten(code.text);
  const [, head = "", operator, , path] =
    /^( *cat *(?:- *)?(>>?) *(["']?))([\w./+@:\u0100-]+)\3 *$/.exec(flat.chars) ?? [];
  const target =
    path === undefined ? undefined : { ...code, text: sliceFlat(flat, head.length, head.length + path.length) };
  return target && isPath(m, target) ? { targets: [target], append: operator === ">>" } : undefined;
}

const SAVERS = new Map(
  Object.entries({ tee, dd, sponge, sh, bash: sh, install: copying("CDTcg:m:o:p"), cp: copying("Tf") }),
);

export function isWriter(name: string): boolean {
  return SAVERS.has(name);
}

export function runWriter(m: Machine, program: Program): Status | undefined {
  const { name, call, assumed } = program;
  const saving = SAVERS.get(name)?.(m, call);
  if (!saving) return undefined;
  const { targets, append, echoes, reports } = saving;
  const { files: before } = m.state;
  const first = m.control.streams;
  const opened = targets.map(({ text, word }) => ({ word, descriptor: openOutputFile(m, text, append, word) }));
  const input: Text = inputFor(m);
  const isOpen = descriptorOf(m.state, 0).kind === "input" && descriptorOf(m.state, 1).kind === "output";
  setInput(m.state, 0, EMPTY);
  let delivered = (!echoes || write(m.state, 1, input)) && isOpen;
  const files: FileDestination[] = [];
  for (const { descriptor } of opened) {
    if (input.length > 0) writeTo(m.state, descriptor, 1, input);
    delivered &&= descriptor.kind === "output" && descriptor.destination.kind === "discarded";
  }
  for (const { word, descriptor } of opened) {
    if (descriptor.kind !== "output") continue;
    const { stream, destination } = descriptor;
    if (stream >= first) closeStream(m.state, stream);
    if (destination.kind !== "file") continue;
    files.push(destination);
    recordWrite(m, word, call.node, destination, before);
    if (assumed !== undefined && destination.file) m.learned.files.assumed.set(destination.file.key, assumed);
  }
  const [only] = opened;
  const own = only?.descriptor.kind === "output" ? only.descriptor.destination : ({ kind: "unknown" } as const);
  noteStep(m, program, "same", echoes ? files : [], echoes ? destinationOf(m.state, 1) : own);
  if (reports) complain(m.state);
  else if (!delivered) mayComplain(m.state);
  return delivered ? 0 : "unknown";
}
