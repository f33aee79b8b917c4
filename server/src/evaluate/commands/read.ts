import { type Bytes, isAscii, isContinuation, isValidUtf8 } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import { bytesOf, EMPTY, known, knownPrefix, originAt, slice, type Text } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { charge, has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { emit } from "../machine/recording";
import { type Effects, note, noteAttributes } from "../state/effects";
import { bytesOfField, type Invocation } from "../state/invocation";
import { optionOf, UNKNOWN } from "../state/state";
import { forgetInputs, inputOf, mayComplain, setInput, UNKNOWN_INPUT } from "../state/streams";
import { localeOf, NAME } from "../state/variables";
import { store } from "../words/assign";
import { newValueOf } from "../words/gap-names";
import { forgetName, indexed, isAssociative, lookUp, markAttribute } from "../words/lookup";
import { BLANKS } from "../words/splitting";
import { separatorsOf } from "../words/stretches";
import { assignTarget, forgetTarget } from "../words/target";
import { noteNames, type Parsed, parseOptions } from "./options";
import { type InputLine, splitLine } from "./read-fields";

interface Request {
  readonly raw: boolean;
  /** Absent with `-N`. */
  readonly delimiter: Bytes | undefined;
  readonly count: number;
  /** The count is of UTF-8 characters. */
  readonly wide: boolean;
  readonly dropsNuls: boolean;
}

interface Taken extends InputLine {
  /** How many bytes of the input it used. */
  readonly used: number;
  readonly atEnd: boolean;
  readonly droppedBackslashes: boolean;
}

/** The value of an option that takes a count or a descriptor. */
export function countOption({ options }: Parsed, letter: string, otherwise: number): number | undefined {
  if (!options.has(letter)) return otherwise;
  const digits = bytesOfField(options.get(letter)) ?? "";
  return /^(0|[1-9]\d{0,8})$/.test(digits) ? Number(digits) : undefined;
}

/** The first byte of the argument of `-d`, which is NUL if it is empty. */
export function delimiterOption({ options }: Parsed): Bytes | undefined {
  const delimiter = options.has("d") ? bytesOfField(options.get("d")) : "\n";
  return delimiter === undefined || !isAscii(delimiter) ? undefined : delimiter.charAt(0) || "\0";
}

/** A here-doc is there to be read at once, so a time limit of a second or more is not met. */
function waitsLongEnough(m: Machine, parsed: Parsed): boolean {
  const fromDocument = m.control.command?.redirects.every(({ kind, descriptor }) => kind !== "redirect" && !descriptor);
  const own = m.control.command !== undefined && m.control.command.redirects.length > 0 && !parsed.options.has("u");
  return isBash5(m) && own && fromDocument === true && (countOption(parsed, "t", 0) ?? 0) > 0;
}

function requestOf(m: Machine, parsed: Parsed): Request | undefined {
  const { options } = parsed;
  const count = countOption(parsed, options.has("N") ? "N" : "n", Infinity);
  const delimiter = delimiterOption(parsed);
  const conflicts = (options.has("N") && options.has("n")) || (options.has("a") && parsed.operands.length > 0);
  if (
    count === undefined ||
    (count === 0 && !isBash5(m)) ||
    delimiter === undefined ||
    conflicts ||
    (options.has("t") && !waitsLongEnough(m, parsed)) ||
    (delimiter === "\\" && !options.has("r"))
  )
    return undefined;
  const corners = isBash5(m);
  return {
    raw: options.has("r"),
    delimiter: options.has("N") ? undefined : delimiter,
    count,
    wide: corners && count > 0 && count !== Infinity && localeOf(m.state) === "utf8",
    dropsNuls: corners && count === Infinity,
  };
}

/** `undefined` if it would have to read into a gap. */
function take(input: Text, { raw, delimiter, count, wide, dropsNuls }: Request): Taken | undefined {
  const available = knownPrefix(input);
  const escaped = new Set<number>();
  let bytes = "";
  let droppedBackslashes = false;
  let used = 0;
  let characters = 0;
  while (characters < count || (wide && isContinuation(available, used))) {
    if (used >= available.length)
      return bytesOf(input) === undefined ? undefined : { bytes, escaped, used, atEnd: true, droppedBackslashes };
    let byte = available.charAt(used++);
    if (byte === delimiter) break;
    if (byte === "\0" && dropsNuls) continue;
    if (byte === "\\" && !raw) {
      if (used === available.length) return undefined;
      byte = available.charAt(used++);
      droppedBackslashes ||= byte !== "\n";
      if (byte === "\n") continue;
      escaped.add(bytes.length);
    }
    bytes += byte;
    if (!wide || !isContinuation(byte, 0)) characters++;
  }
  return { bytes, escaped, used, atEnd: false, droppedBackslashes };
}

/** Shells differ on NUL, on the bytes that they use as marks, and on characters cut in two. */
function isPlain(m: Machine, { bytes, escaped, used, atEnd }: Taken, { count, delimiter, wide }: Request): boolean {
  if (
    /[\x00\x01\x7f]/.test(bytes) ||
    (!isAscii(bytes) && ((count !== Infinity && !wide) || escaped.size > 0 || !isValidUtf8(bytes)))
  )
    return false;
  const hadBackslashes = used > bytes.length + Number(!atEnd);
  // To zsh and ksh, a backslash in IFS joins no lines.
  return isBash5(m) || !hadBackslashes || (delimiter === "\n" && separatorsOf(m)?.includes("\\") === false);
}

function valuesOf(m: Machine, parsed: Parsed, request: Request, taken: Taken): Bytes[] | undefined {
  const { options, operands } = parsed;
  let separators = request.delimiter === undefined ? "" : separatorsOf(m);
  if (operands.length === 0 && !options.has("a")) return has(m, "read-options") ? [taken.bytes] : undefined;
  if (separators === undefined || !isAscii(separators) || /[\v\f\r]/.test(separators)) return undefined;
  if (
    hasQuirk(m, "read-keeps-newlines") &&
    request.delimiter !== "\n" &&
    taken.bytes.includes("\n") &&
    separators.includes("\n")
  ) {
    if (operands.length > 1 || /^\s*\n|\n[ \t]+$/.test(taken.bytes)) return undefined;
    separators = separators.replace("\n", "");
  }
  const odd = [...separators].filter((byte) => !BLANKS.includes(byte) && taken.bytes.includes(byte));
  const escapesSeparator = [...taken.escaped].some((at) => separators.includes(taken.bytes.charAt(at)));
  // zsh keeps a final separator, as ksh may with `-d`, and ksh reads a doubled one in IFS in its own way.
  // dash loses a later word that is made of escaped characters.
  const escapesLater = taken.escaped.size > 0 && [...separators].some((byte) => taken.bytes.trim().includes(byte));
  const differs =
    escapesSeparator ||
    escapesLater ||
    (separators.includes("\\") && !request.raw) ||
    /(.).*\1/s.test(separators) ||
    ((!has(m, "word-splitting") || (hasQuirk(m, "read-keeps-newlines") && request.delimiter !== "\n")) &&
      odd.includes(taken.bytes.trimEnd().slice(-1)));
  return differs && !isBash5(m)
    ? undefined
    : splitLine(taken, separators, options.has("a") ? Infinity : operands.length);
}

function assignAll(
  m: Machine,
  call: Invocation,
  { options, operands }: Parsed,
  values: readonly Bytes[] | undefined,
): boolean {
  const textOf = (bytes: Bytes): Text => known(bytes, originAt(call.node, "computed"));
  const array = options.get("a");
  if (array) {
    const name = bytesOfField(array) ?? "";
    const { attributes } = lookUp(m, name);
    if (!NAME.test(name) || isAssociative(lookUp(m, name)) || /[ilu]/.test(attributes)) {
      if (attributes.includes("i")) notModelled(m, call.node);
      forgetTarget(m, array.text);
      if (NAME.test(name)) markAttribute(m, name, "m");
      return false;
    }
    markAttribute(m, name, "a");
    store(m, name, values ? indexed(values.map(textOf)) : UNKNOWN.value, call.node);
    return true;
  }
  const targets: readonly Field[] = operands.length > 0 ? operands : [{ text: known("REPLY"), word: call.node }];
  return targets
    .map(({ text, word }, index) =>
      assignTarget(
        m,
        text,
        values ? textOf(values[index] ?? "") : newValueOf(m, bytesOf(text) ?? "?", call.node),
        word,
      ),
    )
    .every(Boolean);
}

function lettersOf(m: Machine): string {
  if (has(m, "read-options")) return isBash5(m) ? "ersa:d:i:n:N:p:t:u:" : "ersa:d:n:p:t:u:";
  // In zsh and ksh, `-p` reads from a coprocess.
  return `r${has(m, "read-delimiter") ? "d:" : ""}${m.dialect.language.family === "ash" ? "p:" : ""}`;
}

function readUnmodelled(m: Machine, call: Invocation): Status {
  notModelled(m, call.node);
  forgetInputs(m.state);
  for (const name of ["REPLY", "reply"]) forgetName(m, name);
  for (const [index, { text }] of call.args.entries()) {
    const follows = /^-\w*[pdtnNu]$/.test(bytesOfField(call.args[index - 1]) ?? "");
    if (!follows || bytesOf(text) !== undefined) forgetTarget(m, text);
  }
  return "unknown";
}

export function read(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, lettersOf(m));
  if (!parsed || (parsed.operands.length === 0 && !has(m, "read-delimiter"))) return readUnmodelled(m, call);
  const descriptor = countOption(parsed, "u", 0);
  const request = requestOf(m, parsed);
  const input = descriptor === undefined ? UNKNOWN_INPUT : inputOf(m.state, descriptor);
  const candidate = request && take(input, request);
  const taken = candidate && isPlain(m, candidate, request) ? candidate : undefined;
  charge(m, candidate?.used ?? 0);
  // A here-doc has no NUL, whatever its gaps hold.
  const fromDocument = call.node.redirects.some(({ kind }) => kind !== "redirect") && m.dialect.language.nul !== "kept";
  const atEnd =
    taken?.atEnd ?? (request?.delimiter === "\0" && request.count === Infinity && fromDocument && descriptor === 0);
  emit(m, {
    kind: "read",
    at: call.node,
    raw: parsed.options.has("r"),
    delimiter: parsed.options.get("d"),
    input: taken && knownPrefix(input).slice(0, taken.used),
    droppedBackslashes: taken?.droppedBackslashes ?? false,
    atEnd,
    failureExits: !m.control.tested && optionOf(m.state, "errexit") === true,
  });
  const rest = taken ? (taken.atEnd ? EMPTY : slice(input, taken.used)) : UNKNOWN_INPUT;
  // ksh takes a whole line from a pipe, and keeps what follows the delimiter for itself.
  if (
    taken &&
    rest.length > 0 &&
    hasQuirk(m, "read-keeps-newlines") &&
    (request?.delimiter !== "\n" || m.learned.readAhead.has(input))
  )
    m.learned.readAhead.add(rest);
  if (hasQuirk(m, "read-keeps-newlines")) m.learned.readWith.add(lookUp(m, "IFS").value);
  if (descriptor === undefined) forgetInputs(m.state);
  else setInput(m.state, descriptor, rest);
  if (!taken) mayComplain(m.state);
  const assigned = assignAll(m, call, parsed, taken && request ? valuesOf(m, parsed, request, taken) : undefined);
  if (!assigned) return "unknown";
  return atEnd ? 1 : taken ? 0 : "unknown";
}

export function noteRead(effects: Effects, command: Simple, _: string, args: readonly Word[]): void {
  note(effects, "REPLY", command, "other");
  const names = noteNames(effects, args, /^-\w*[dinNptu]$/);
  if (args.some(({ text }) => /^-\w*a/.test(text))) for (const { text } of names) noteAttributes(effects, text, "a");
}
