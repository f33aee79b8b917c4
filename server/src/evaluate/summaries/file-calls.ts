import type { Field } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import { EMPTY, gap, known, originAt, type Text } from "../../bytes/text";
import type { FileRedirect, Part, Simple, Word } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { plainName } from "../../syntax/wrappers";
import { leavesFilesAlone, mayChangeNamed } from "../machine/file-arguments";
import { noteWritten, openForWriting } from "../machine/files";
import { charge, type Machine } from "../machine/machine";
import { withWrite } from "../state/files";
import { ANY, lostFolder } from "../state/files-names";
import { definitionsOf } from "../state/functions";
import type { Definition } from "../state/state";
import { setFiles } from "../state/streams";
import { NAME, variableOf } from "../state/variables";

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

/** A word as it would be expanded now, with `ANY` for what the call itself decides. */
function textNow(m: Machine, parts: readonly Part[], varies: (name: string) => boolean): Text {
  return parts.flatMap((part, index): Text => {
    if (part.kind === "double") return textNow(m, part.parts, varies);
    if (part.kind === "literal" && part.made !== "unquoted") return known(part.bytes);
    if (part.kind === "literal") {
      const bytes = part.bytes.replace(/[*?]|[[{].*[\]}]/g, ANY);
      return index === 0 && bytes.startsWith("~/") ? [...gap("~"), ...known(bytes.slice(1))] : known(bytes);
    }
    const isPlain = part.kind === "parameter" && !(part.operation ?? part.index ?? part.prefix) && NAME.test(part.name);
    if (!isPlain || varies(part.name)) return known(ANY);
    const { value } = variableOf(m.state, part.name);
    return value.kind === "scalar" ? value.text : value.kind === "unset" ? EMPTY : gap(`$${part.name}`);
  });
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
  const varies = (name: string): boolean => changed(name) || all.some(({ assigned }) => assigned.has(name));
  const now = ({ parts }: Word): Text => textNow(m, parts, varies);
  const wordsOf = (commands: readonly Simple[]): Word[] =>
    commands.flatMap(({ words }) => words.slice(1).filter((word) => word.kind === "word"));
  const output = gap(`what ${root.name} writes`, { origin: originAt(call.node, "computed") });
  const paths = wordsOf(programs).map(now);
  for (const { target, operator } of all.flatMap(({ targets }) => targets)) {
    const path = now(target);
    noteWritten(m, path);
    if (!isExact(path)) paths.push(path);
    else {
      const file = openForWriting(m, path, operator.endsWith(">>"), target);
      setFiles(m.state, withWrite(m.state.files, file, output, false));
    }
  }
  // A path that it does not spell out comes from its arguments, or from another of its words.
  if (!paths.every(isTelling))
    paths.push(
      ...call.args.map(({ text }) => text),
      ...[...wordsOf(calls), ...all.flatMap(({ values }) => values)].map(now),
    );
  charge(m, paths.length * 4);
  mayChangeNamed(m, call.node, paths.filter(isTelling));
}
