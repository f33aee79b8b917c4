import type { Field } from "../../bytes/field";
import { firstOfEach } from "../../bytes/lists";
import { type Span, textOf } from "../../bytes/source";
import { EMPTY, gap, known, originAt, type Piece, type Text } from "../../bytes/text";
import type { FileRedirect, Part, Simple, Word } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { plainName } from "../../syntax/wrappers";
import { leavesFilesAlone, mayChangeNamed } from "../machine/file-arguments";
import { mayChange, noteWritten, openForWriting } from "../machine/files";
import { charge, type Machine } from "../machine/machine";
import { withWrite } from "../state/files";
import { ANY, lostFolder } from "../state/files-names";
import { definitionsOf } from "../state/functions";
import type { Summary } from "../state/learned";
import type { Definition } from "../state/state";
import { setFiles } from "../state/streams";
import { NAME, variableOf } from "../state/variables";
import { summaryOf } from "./summary";

// What a call that is not followed may do to files, by the text of the function and of those that it calls.

interface Uses {
  readonly targets: FileRedirect[];
  /** The commands other than echo and its harmless kin. */
  readonly commands: Simple[];
  /** The values of its assignments and loops, which its other words may pass on. */
  readonly values: Word[];
  readonly assigned: Set<string>;
}

const usesByDefinition = new WeakMap<Definition, Uses>();

function usesOf(definition: Definition): Uses {
  const kept = usesByDefinition.get(definition);
  if (kept) return kept;
  const uses: Uses = { targets: [], commands: [], values: [], assigned: new Set() };
  walk(definition.body, (node) => {
    if (node.kind === "redirect" && node.operator.includes(">")) {
      if (!/^(\d+-?|-|\/dev\/.*)$/.test(node.target.plain ?? "?")) uses.targets.push(node);
    } else if (node.kind === "assignment") {
      uses.assigned.add(node.name);
      uses.values.push(...(node.value.kind === "word" ? [node.value] : node.value.elements.map(({ value }) => value)));
    } else if (node.kind === "for") {
      uses.assigned.add(node.name.text);
      uses.values.push(...(node.words ?? []));
    } else if (node.kind === "simple" && node.words.length > 0) uses.commands.push(node);
  });
  usesByDefinition.set(definition, uses);
  return uses;
}

/** A word with `ANY` for what the call itself decides. A string is a variable that is read from the caller. */
type Outline = readonly (Piece | string)[];

function outlineOf(parts: readonly Part[], varies: (name: string) => boolean): Outline {
  return parts.flatMap((part, index): Outline => {
    if (part.kind === "double") return outlineOf(part.parts, varies);
    if (part.kind === "literal" && part.made !== "unquoted") return known(part.bytes);
    if (part.kind === "literal") {
      const bytes = part.bytes.replace(/[*?]|[[{].*[\]}]/g, ANY);
      return index === 0 && bytes.startsWith("~/") ? [...gap("~"), ...known(bytes.slice(1))] : known(bytes);
    }
    const isPlain = part.kind === "parameter" && !(part.operation ?? part.index ?? part.prefix) && NAME.test(part.name);
    return !isPlain || varies(part.name) ? known(ANY) : [part.name];
  });
}

/** The different paths that a function and its callees spell. A long script skips one call thousands of times. */
interface Plan {
  readonly targets: readonly (readonly [Outline, FileRedirect])[];
  /** The arguments of its programs; absent if there are too many. */
  readonly given: readonly Outline[] | undefined;
  /** Its other words. */
  readonly passed: readonly Outline[];
}

/** A call whose programs get more different words than this is taken to reach every file. */
const MAX_PATHS = 100;

const plans = new WeakMap<Summary, Plan>();

function planOf(m: Machine, root: Definition): Plan {
  const summary = summaryOf(m, root);
  const kept = plans.get(summary);
  if (kept) return kept;
  const reached = new Set([root]);
  const programs: Simple[] = [];
  const calls: Simple[] = [];
  for (const definition of reached) {
    for (const command of usesOf(definition).commands) {
      const name = plainName(command) ?? "";
      const callees = definitionsOf(m.state, name);
      callees?.forEach((callee) => callee && reached.add(callee));
      if (callees) calls.push(command);
      else if (!leavesFilesAlone(name) && (name === "eval" || !m.dialect.language.builtins.has(name)))
        programs.push(command);
    }
  }
  const all = [...reached].map(usesOf);
  const assigned = new Set(all.flatMap((uses) => [...uses.assigned]));
  const outline = ({ parts }: Word): Outline =>
    outlineOf(parts, (name) => assigned.has(name) || summary.names.has(name));
  const wordsOf = (commands: readonly Simple[]): Word[] =>
    commands.flatMap(({ words }) => words.slice(1).filter((word) => word.kind === "word"));
  const words = firstOfEach(wordsOf(programs), textOf);
  const given = words.length > MAX_PATHS ? undefined : words.map(outline);
  const plan: Plan = {
    targets: firstOfEach(
      all.flatMap(({ targets }) => targets),
      textOf,
    ).map((each) => [outline(each.target), each]),
    given,
    passed: firstOfEach(given ? [...wordsOf(calls), ...all.flatMap(({ values }) => values)] : [], textOf).map(outline),
  };
  plans.set(summary, plan);
  return plan;
}

function isText(outline: Outline): outline is Text {
  return outline.every((each) => typeof each !== "string");
}

function isExact(path: Text): boolean {
  return path.length > 0 && path.every((piece) => piece.kind === "gap" || !piece.bytes.includes(ANY));
}

/** Whether some of the file's own name is known, so that it does not fit every file. */
function isTelling(path: Text): boolean {
  const last = path.at(-1);
  return last !== undefined && (last.kind === "gap" || !last.bytes.endsWith(ANY) || /\w[^/]*$/.test(last.bytes));
}

/** `call` is not followed. `changed` are the variables that it may assign, and with `moves` it may change the folder. */
export function skipFiles(
  m: Machine,
  root: Definition,
  call: { readonly node: Span; readonly args: readonly Field[] },
  changed: (name: string) => boolean,
  moves: boolean,
): void {
  if (moves) m.state.files = { ...m.state.files, folders: [lostFolder()], previous: undefined };
  if (m.state.files.stored.size === 0) return;
  const { targets, given, passed } = planOf(m, root);
  const valueOf = (name: string): Text => {
    if (changed(name)) return known(ANY);
    const { value } = variableOf(m.state, name);
    return value.kind === "scalar" ? value.text : value.kind === "unset" ? EMPTY : gap(`$${name}`);
  };
  const now = (outline: Outline): Text =>
    isText(outline) ? outline : outline.flatMap((each) => (typeof each === "string" ? valueOf(each) : each));
  const output = gap(`what ${root.name} writes`, { origin: originAt(call.node, "computed") });
  const paths = given?.map(now) ?? [];
  for (const [outline, { target, operator }] of targets) {
    const path = now(outline);
    noteWritten(m, path);
    if (!isExact(path)) paths.push(path);
    else {
      const file = openForWriting(m, path, operator.endsWith(">>"), target);
      setFiles(m.state, withWrite(m.state.files, file, output, false));
    }
  }
  if (!given) return mayChange(m, call.node, () => true);
  // A path that it does not spell out comes from its arguments, or from another of its words.
  if (!paths.every(isTelling)) paths.push(...call.args.map(({ text }) => text), ...passed.map(now));
  charge(m, paths.length * 4);
  mayChangeNamed(m, call.node, paths.filter(isTelling));
}
