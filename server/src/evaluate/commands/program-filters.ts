import type { Bytes } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { joinTexts, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bounded, bytesOf, EMPTY, gap, known, knownLength, knownPrefix, originAt, type Text } from "../../bytes/text";
import { type FilterContext, type Filtered, isFilter, runFilter } from "../../filters/filters";
import { readFile } from "../machine/files";
import { charge, has, type Machine } from "../machine/machine";
import type { Step } from "../state/destination";
import { bytesOfField, type Invocation } from "../state/invocation";
import { joinStatuses } from "../state/join";
import { folderText, pathOf } from "../state/paths";
import { localeOf, NAME, variableOf } from "../state/variables";
import { attributesOf } from "../words/declarations";
import { isPath } from "./file-operands";
import { withOrigins } from "./program-origins";
import { inputFor } from "./program-steps";

// The programs whose output follows from their arguments and their input.

function joinFiltered(
  a: Filtered | undefined,
  b: Filtered | undefined,
  joining: Parameters<typeof joinTexts>[2],
): Filtered | undefined {
  if (!a || !b) return undefined;
  const readsInput = a.readsInput === b.readsInput ? a.readsInput : "some";
  return { ...a, output: joinTexts(a.output, b.output, joining), status: joinStatuses(a.status, b.status), readsInput };
}

/** What a filter reads from an operand, where that is known: a `<(…)`, or a file that the script has written. */
function operandText(m: Machine, field: Field): Text | undefined {
  const [piece] = field.text;
  const process = piece && field.text.length === 1 ? m.learned.processes.get(piece) : undefined;
  return (
    process ?? (isPath(m, field) && !knownPrefix(field.text).startsWith("-") ? readFile(m, field.text) : undefined)
  );
}

/** `cat a - b`, where some of them are known. */
function concatenated(m: Machine, { node, args }: Invocation): Filtered | undefined {
  const isInput = (field: Field): boolean => bytesOfField(field) === "-";
  const inputs = args.filter(isInput).length;
  if (inputs === args.length || inputs > 1) return undefined;
  const texts = args.map((field) => (isInput(field) ? inputFor(m) : operandText(m, field)));
  // A gap may be an option, or a name for the input.
  const isFile = ({ text, spread }: Field): boolean => !spread && /^(?!\/dev\/|\/proc\/)[^-]/.test(knownPrefix(text));
  if (texts.every((text) => !text) || args.some((field, index) => !texts[index] && !isFile(field))) return undefined;
  const unknown = (field: Field): Text => gap(`cat ${labelOf(field.word)}`, { origin: originAt(node, "computed") });
  const output = args.flatMap((field, index) => texts[index] ?? unknown(field));
  return {
    output: bounded(output),
    status: texts.includes(undefined) ? "unknown" : 0,
    readsInput: inputs ? "all" : "none",
  };
}

/** `printenv NAME`, where the script's own environment is known. */
function environmentValues(m: Machine, args: readonly Field[]): Filtered | undefined {
  const lines: Text[] = [];
  for (const name of args.map((field) => bytesOfField(field) ?? "")) {
    const { value, local } = variableOf(m.state, name);
    const letters = NAME.test(name) ? attributesOf(m, name) : undefined;
    // A local may let an exported variable of that name show through.
    const exported = letters?.includes("x") === true && value.kind === "scalar";
    if (letters === undefined || /[naA]/.test(letters) || (local && !exported)) return undefined;
    if (exported) lines.push([...value.text, ...known("\n")]);
  }
  return args.length > 0
    ? { output: lines.flat(), status: Number(lines.length < args.length), readsInput: "none" }
    : undefined;
}

/** The programs by which a script finds its own folder. */
function located(name: string, { node, args }: Invocation): Filtered | undefined {
  const text = args.at(-1)?.text ?? EMPTY;
  const resolved = text[0]?.kind === "gap" && text[0].path !== undefined ? pathOf(text, undefined) : undefined;
  if (resolved === undefined) return undefined;
  const options = args.slice(0, -1).map(bytesOfField);
  const follows =
    (name === "realpath" || (name === "readlink" && options.length > 0)) &&
    options.every((option) => /^(--|-[fem])$/.test(option ?? ""));
  const path =
    name === "dirname" && options.every((option) => option === "--")
      ? folderText(text, labelOf(node))
      : follows
        ? gap(labelOf(node), { path: resolved })
        : undefined;
  return path && { output: [...path, ...known("\n")], status: 0, readsInput: "none" };
}

function contextOf(m: Machine, { node }: Invocation): FilterContext {
  const { stage } = m.control;
  const pipe = stage?.command === node && stage.piped.includes(0) && node.redirects.length === 0;
  const { sh = "" } = m.world;
  const applets = sh === "busybox" || (sh.includes("busybox") && m.dialect.name === "busybox");
  return { locale: localeOf(m.state, true), gnu: has(m, "gnu"), applets, pipe };
}

/** What a filter makes of `input`. */
export function filterText(
  m: Machine,
  name: string,
  call: Invocation,
  input: Text,
  isFile = true,
): Filtered | undefined {
  const args = call.args.map(bytesOfField);
  if (!args.every((arg) => arg !== undefined) || args.some((arg) => arg.includes("\0"))) return undefined;
  charge(m, 100 + knownLength(input));
  const context = isFile ? { ...contextOf(m, call), pipe: false } : contextOf(m, call);
  const run = ([text = input]: readonly Text[]): Filtered | undefined => {
    const result = runFilter(name, args, text, context);
    return result && { ...result, output: withOrigins(result.output, text, name, call.node) };
  };
  return overChoices([input], run, joinFiltered);
}

/** Given one file, these write what they would for the same bytes on their input. */
const TAKES_FILE = /^(base64|cat|cut|grep|head|hexdump|od|rev|sed|sort|tac|tail|uniq|wc|xxd)$/;

function filteredFile(m: Machine, name: string, call: Invocation): Filtered | undefined {
  const file = call.args.at(-1);
  const args = call.args.slice(0, -1);
  // With these, the file's name shows, or the file is changed.
  const tells = (word: Bytes = "-"): boolean =>
    word === "-" || (/^(grep|head|tail|sed)$/.test(name) && /^-\w*[HLlr]|^--/.test(word));
  const mayBeKnown = m.state.files.stored.size + m.learned.processes.size > 0 && TAKES_FILE.test(name);
  const input = file && mayBeKnown && !args.map(bytesOfField).some(tells) ? operandText(m, file) : undefined;
  const result = input && filterText(m, name, { ...call, args }, input);
  if (!file || !result || name !== "wc") return result && { ...result, readsInput: "none" };
  const count = /^\d+(?=\n$)/.exec(bytesOf(result.output) ?? "")?.[0];
  if (count === undefined || !/^[\w./-]+$/.test(bytesOf(file.text) ?? "")) return undefined;
  const origin = originAt(call.node, "computed");
  return {
    ...result,
    output: [...known(`${count} `, origin), ...file.text, ...known("\n", origin)],
    readsInput: "none",
  };
}

export function filtered(m: Machine, name: string, call: Invocation): Filtered | undefined {
  if (name === "printenv") return call.skipped === 1 ? environmentValues(m, call.args) : undefined;
  const special = name === "cat" ? concatenated(m, call) : located(name, call);
  if (special ?? !isFilter(name)) return special;
  return filterText(m, name, call, inputFor(m), false) ?? filteredFile(m, name, call);
}

/**
 * What becomes of a program's input, also where a gap in it or in an argument hides the `result`.
 * Nothing, if it reads a file instead.
 */
export function passingOf(
  m: Machine,
  name: string,
  call: Invocation,
  result: Filtered | undefined,
): Step["passes"] | undefined {
  const args = call.args.map(({ text }) => text.map((piece) => (piece.kind === "known" ? piece.bytes : "p")).join(""));
  const isQuiet = name === "grep" && args.some((arg) => /^(-\w*q|--quiet|--silent)/.test(arg));
  if (isQuiet || name === "xargs" || !isFilter(name)) return "unknown";
  const reads = (words: string[]): boolean =>
    (runFilter(name, words, EMPTY, contextOf(m, call))?.readsInput ?? "none") !== "none";
  if (!result && !reads(args))
    return TAKES_FILE.test(name) && /^[^-]/.test(args.at(-1) ?? "") && reads(args.slice(0, -1)) && !args.includes("-")
      ? undefined
      : "unknown";
  return name === "cat" && args.every((arg) => !/^-[^u]/.test(arg)) ? "same" : "changed";
}
