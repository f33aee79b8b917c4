import { encloses, type Span } from "../../bytes/source";
import { type Gap, knownLength, type Text } from "../../bytes/text";
import type { Parameter } from "../../syntax/tree";
import { ANY, type FileName, isFresh, nameWithin, spelled, STARTING_FOLDER } from "../state/files-names";
import { MAX_SAMPLES } from "../state/limits";
import { variableOf } from "../state/variables";
import type { Machine } from "./machine";

// Two gaps of one name may hold two values. This works out when a path with gaps is the same as an earlier one.

export const WORKING_FOLDER = /^(\$PWD|\$\(pwd\)|`pwd`)$/;
const VARIABLE = /^\$\{?([A-Za-z_]\w*)\}?$/;
const MENTIONED = /\$\{?[#!]?([A-Za-z_]\w*)/g;
/** Commands that print the same for the same arguments. */
const STEADY = /^(\$\(|`) *(dirname|basename|realpath|readlink|cd|hostname|uname|id|whoami|arch|lsb_release)\b/;
const UNSTEADY = /^\$(S?RANDOM|SECONDS|BASHPID|EPOCH\w+|LINENO|[!?_#])$/;

function isParameter(via: Span | undefined): via is Parameter {
  return via !== undefined && "kind" in via && via.kind === "parameter";
}

/** The value that a gap was taken from, or else the gap, which is like no other. */
function holderOf({ state }: Machine, piece: Gap): unknown {
  const value = isParameter(piece.via) ? variableOf(state, piece.via.name).value : undefined;
  return value?.kind === "scalar" ? value : piece;
}

/** What tells it from other gaps of its name; `undefined` if the name says all. */
function valueOf(m: Machine, piece: Gap): unknown {
  const { name, origin, via, choice, path } = piece;
  if (path !== undefined || isFresh(piece) || name.startsWith("~")) return undefined;
  if (choice) return isParameter(via) && via.operation ? undefined : choice.fork;
  if (origin) return STEADY.test(name) && via?.start === origin.start ? undefined : origin;
  if (!name.startsWith("$") || UNSTEADY.test(name)) return holderOf(m, piece);
  // `$1 of f` is another value in each call.
  return /^\$\d+ |^\$\{?[@*]|^\$\{\d+\W/.test(name) ? m.state.arguments : undefined;
}

/** The paths that it may be, if one of its gaps is a value that the script gave a variable and that was lost since. */
function earlierSpellings(m: Machine, path: Text, index: number, variable: string): string[] {
  const { value } = variableOf(m.state, variable);
  if (value.kind === "unknown" && value.inherited) return [];
  const values = m.recorder.assigned.get(variable)?.values ?? [];
  const earlier = values.flatMap((each) =>
    each.kind === "scalar" && knownLength(each.text) > 0 ? spelled(each.text) : [],
  );
  if (earlier.length > MAX_SAMPLES) earlier.push(ANY);
  return earlier.map((middle) => spelled(path.slice(0, index)) + middle + spelled(path.slice(index + 1)));
}

/** The folder that `$PWD` stands for, which is that of the time when it was expanded. */
function folderFor(m: Machine, { via }: Gap): FileName | undefined {
  const { command } = m.control;
  const isDirect = via && command && encloses(command, via) && (!isParameter(via) || via.name === "PWD");
  const [noted = STARTING_FOLDER, another] = m.learned.files.folders;
  return isDirect ? m.state.files.folders[0] : another ? undefined : noted;
}

/** For a path that has just been expanded. */
export function nameOf(m: Machine, path: Text, within: FileName = m.state.files.folders[0]): FileName {
  const [first, second] = path;
  const values: unknown[] = [];
  const variables: string[] = [];
  const others: string[] = [];
  const isFolder = first?.kind === "gap" && WORKING_FOLDER.test(first.name);
  if (isFolder && (!second || (second.kind === "known" && second.bytes.startsWith("/")))) {
    const folder = folderFor(m, first);
    if (folder) return { ...nameOf(m, [{ kind: "known", bytes: "." }, ...path.slice(1)], folder), path };
    others.push(ANY + spelled(path.slice(1)));
  }
  path.forEach((piece, index) => {
    if (piece.kind === "known") return;
    const value = valueOf(m, piece);
    if (value !== undefined) values.push(value);
    else if (!isFresh(piece)) for (const [, name = ""] of piece.name.matchAll(MENTIONED)) variables.push(name);
    const variable = piece.choice ? undefined : VARIABLE.exec(piece.name)?.[1];
    if (variable !== undefined) others.push(...earlierSpellings(m, path, index, variable));
  });
  return nameWithin(within, path, { values, variables, others });
}
