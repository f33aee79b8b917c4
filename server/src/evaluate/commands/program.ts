import type { Bytes } from "../../bytes/encoding";
import type { Field, Status } from "../../bytes/field";
import { joinTexts, overChoices } from "../../bytes/join";
import { labelOf } from "../../bytes/source";
import { bytesOf, EMPTY, gap, known, knownLength, type Text } from "../../bytes/text";
import { type Filtered, isFilter, runFilter } from "../../filters/filters";
import { echoProgram, printfProgram } from "../../printing/programs";
import { runOpaque } from "../machine/doubts";
import { charge, has, type Machine } from "../machine/machine";
import { emit } from "../machine/recording";
import { bytesOfField, type Invocation, shifted } from "../state/invocation";
import { joinStatuses } from "../state/join";
import { folderText, pathOf } from "../state/paths";
import { descriptorOf, inputOf, mayComplain, setInput, UNKNOWN_INPUT, write } from "../state/streams";
import { localeOf, NAME, variableOf } from "../state/variables";
import { attributesOf } from "../words/declarations";
import { likelyValues, lookUp } from "../words/lookup";
import { runPrinter } from "./print";

/** Programs that read no input, so that a loop over known lines can go on around them. */
const DEAF =
  /^(mkdir|rmdir|touch|chmod|chown|sleep|date|uname|id|whoami|hostname|ls|stat|tput|mktemp|readlink|realpath|which|dirname|basename|expr|seq)$/;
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

function joinFiltered(
  a: Filtered | undefined,
  b: Filtered | undefined,
  joining: Parameters<typeof joinTexts>[2],
): Filtered | undefined {
  if (!a || !b) return undefined;
  const readsInput = a.readsInput === b.readsInput ? a.readsInput : "some";
  return { ...a, output: joinTexts(a.output, b.output, joining), status: joinStatuses(a.status, b.status), readsInput };
}

/** `cat <(…) <(…)`. */
function concatenated(m: Machine, args: readonly Field[]): Filtered | undefined {
  const outputs = args.map(({ text }) => (text.length === 1 && text[0] ? m.learned.processes.get(text[0]) : undefined));
  if (args.length === 0 || outputs.includes(undefined)) return undefined;
  return { output: outputs.flatMap((output) => output ?? EMPTY), status: 0, readsInput: "none" };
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

function filtered(m: Machine, name: string, call: Invocation): Filtered | undefined {
  if (name === "printenv") return call.skipped === 1 ? environmentValues(m, call.args) : undefined;
  const special = name === "cat" ? concatenated(m, call.args) : located(name, call);
  if (special ?? !isFilter(name)) return special;
  // Which files tee writes matters little to what it passes on, if they are plainly files.
  const args = call.args.map(
    (field) => bytesOfField(field) ?? (name === "tee" && !field.spread && field.text.length > 1 ? "file" : undefined),
  );
  if (!args.every((arg) => arg !== undefined) || args.some((arg) => arg.includes("\0"))) return undefined;
  const input = m.learned.readAhead.has(inputOf(m.state, 0)) ? UNKNOWN_INPUT : inputOf(m.state, 0);
  charge(m, 100 + knownLength(input));
  const pipe =
    m.control.stage?.command === call.node && m.control.stage.piped.includes(0) && call.node.redirects.length === 0;
  const context = { locale: localeOf(m.state, true), gnu: has(m, "gnu"), pipe };
  return overChoices([input], (texts) => runFilter(name, args, texts[0] ?? input, context), joinFiltered);
}

function runWrapper(m: Machine, name: string, call: Invocation): Status | undefined {
  const skips = name === "env" ? /^(?!L[AC]|PATH=|POSIXLY)\w+=/ : /^-[EHn]+$/;
  const inner = shifted(
    call,
    call.args.findIndex((field) => !skips.test(bytesOfField(field) ?? "")),
  );
  if (!inner || inner.name.startsWith("-") || inner.name.includes("=")) return undefined;
  const status = runProgram(m, inner);
  return name === "sudo" ? "unknown" : status;
}

export function runProgram(m: Machine, call: Invocation): Status {
  const name = standardName(m, call.name) ?? "";
  if (call.pending && call.name !== "print") call.pending.provider = "program";
  const printer = PRINTING_PROGRAMS.get(name);
  if (printer) return runPrinter(m, call, printer, "program");
  const wrapped = name === "env" || name === "sudo" ? runWrapper(m, name, call) : undefined;
  if (wrapped !== undefined) return wrapped;
  const result = filtered(m, name, call);
  // A filter may have worked for long before it gave up.
  if (!result && name === "sed" && bytesOf(inputOf(m.state, 0)) !== undefined) m.budget.steps += 100;
  if (!result) return runOpaque(m, call.node, !DEAF.test(name));
  const { output, status, readsInput, note } = result;
  charge(m, knownLength(output));
  if (readsInput !== "none") setInput(m.state, 0, readsInput === "all" ? EMPTY : UNKNOWN_INPUT);
  if (note !== undefined) emit(m, { kind: "note", at: call.node, text: note });
  // Even with nothing to write, a program may object to a descriptor that is not open in the right way.
  const isOpen =
    descriptorOf(m.state, 1).kind === "output" && (readsInput === "none" || descriptorOf(m.state, 0).kind === "input");
  const delivered = write(m.state, 1, output) && isOpen;
  if (status !== 0 || !delivered) mayComplain(m.state);
  return delivered ? status : "unknown";
}
