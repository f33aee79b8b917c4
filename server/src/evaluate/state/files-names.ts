import { type Bytes, encodeUtf8 } from "../../bytes/encoding";
import { alternativesOf, hasChoice } from "../../bytes/join";
import { gap, type Gap, known, type Text } from "../../bytes/text";

// Files are told apart by their paths as expanded. A path is spelled as one string, with each gap's name between NULs.

export interface FileName {
  /** Equal keys are one file, if their `values` are the same too. */
  readonly key: string;
  /** For a person: with the folder that the script had moved to. */
  readonly path: Text;
  /** What tells the values in its gaps from others of the same name. */
  readonly values: readonly unknown[];
  /** The variables that its gaps are named after: once one is assigned, the key may mean another file. */
  readonly variables: readonly string[];
  /** The other keys that it may really have. `ANY` in one stands for any text. */
  readonly others: readonly string[];
}

export const ANY = "\0*\0";
export const STARTING_FOLDER: FileName = { key: ".", path: [], values: [], variables: [], others: [] };

const FRESH = /^(\$\(|`) *(mktemp|tempfile)\b/;
const NEEDS_TIDYING = /(?:^|\/)\.\.?(?:\/|$)|\/\/|\/$/;
const numbers = new WeakMap<object, number>();
let count = 0;

/** The gap is a name that was made for the purpose, so it is no other's. */
export function isFresh({ name, origin }: Gap): boolean {
  return origin !== undefined && FRESH.test(name);
}

function numberOf(value: object): number {
  if (!numbers.has(value)) numbers.set(value, ++count);
  return numbers.get(value) ?? 0;
}

function spelledGap(piece: Gap, next: Bytes): string {
  if (piece.path !== undefined && /^(\/|$)/.test(next)) return encodeUtf8(piece.path);
  if (piece.origin && isFresh(piece)) return `\0${numberOf(piece.origin)}\0`;
  // A choice is named after the last variable that held it.
  const sides = piece.choice?.sides.map(spelled).join("|");
  const variable = sides === undefined ? /^\$(?:(\w+)|\{(\w+)\})$/.exec(piece.name) : undefined;
  if (variable) return `\0%36${variable[1] ?? variable[2] ?? ""}\0`;
  const name = sides ?? (piece.name === "~" ? "$HOME" : piece.name);
  return `\0${name.replace(/\W/g, (character) => `%${character.charCodeAt(0)}`)}\0`;
}

export function spelled(text: Text): string {
  let spelling = "";
  for (let index = text.length - 1, piece = text[index]; piece; piece = text[--index])
    spelling = (piece.kind === "known" ? piece.bytes : spelledGap(piece, spelling)) + spelling;
  return spelling;
}

/** A gap at the start is taken to say where the file is, wherever the script has moved to. */
function isRooted(spelling: string): boolean {
  return /^(\/|\0|[a-z][\w+.-]*:\/\/)/i.test(spelling);
}

/** The key for a spelling. A `..` undoes a gap only if `loosely`, since the gap may be several folders. */
export function keyOf(spelling: string, folder: string, loosely = false): string {
  const whole = isRooted(spelling) || (folder === "." && spelling !== "") ? spelling : `${folder}/${spelling}`;
  if (!NEEDS_TIDYING.test(whole)) return whole;
  const segments: string[] = [];
  for (const segment of whole.split("/")) {
    const last = segments.at(-1) ?? "..";
    if (segment === ".." && last !== ".." && (loosely || !last.includes("\0"))) segments.pop();
    else if (segment !== "." && segment !== "") segments.push(segment);
  }
  return (whole.startsWith("/") ? "/" : "") + segments.join("/") || ".";
}

function shownWithin(folder: FileName, path: Text, key: string): Text {
  if (folder.key === "." || isRooted(spelled(path))) return path;
  const isKnown = [...folder.path, ...path].every(({ kind }) => kind === "known");
  return isKnown ? known(key) : [...folder.path, ...known("/"), ...path];
}

/** The name of the file at `path`. `told` is what is known of the gaps in it; its `others` are spellings. */
export function nameWithin(folder: FileName, path: Text, told: Omit<FileName, "key" | "path">): FileName {
  const spelling = spelled(path);
  const key = keyOf(spelling, folder.key);
  const spellings = [spelling, ...told.others, ...(hasChoice(path) ? alternativesOf(path).map(spelled) : [])];
  const around = spellings.every(isRooted) ? STARTING_FOLDER : folder;
  const folders = [around.key, ...around.others];
  const others = new Set(spellings.flatMap((each) => folders.map((start) => keyOf(each, start, true))));
  others.delete(key);
  return {
    key,
    path: shownWithin(folder, path, key),
    values: [...around.values, ...told.values],
    variables: [...around.variables, ...told.variables],
    others: [...others].slice(0, 16),
  };
}

/** A working folder that may be any. */
export function lostFolder(): FileName {
  const path = gap("the working folder");
  return { key: spelled(path), path, values: [path], variables: [], others: [ANY] };
}

export function isLost({ others }: FileName): boolean {
  return others.includes(ANY);
}

export function sameValues(a: FileName, b: FileName): boolean {
  return a.values.length === b.values.length && a.values.every((value, index) => value === b.values[index]);
}

export function sameFile(a: FileName, b: FileName): boolean {
  return a === b || (a.key === b.key && sameValues(a, b));
}

export function joinFolders(a: FileName, b: FileName): FileName {
  if (sameFile(a, b) || isLost(a)) return a;
  const others = [...new Set([a, b].flatMap((folder) => [folder.key, ...folder.others]))];
  return others.length > 4 ? lostFolder() : { ...lostFolder(), others };
}

/** Whether a key fits a spelling that may hold `ANY`. */
export function fits(pattern: string, key: string): boolean {
  // Most differ in their last character.
  if (pattern.at(-1) !== key.at(-1) && !pattern.endsWith(ANY)) return false;
  if (!pattern.includes(ANY)) return pattern === key;
  // Any folder may be the one that the script started in.
  if (pattern.startsWith(`${ANY}/`) && fits(pattern.slice(ANY.length + 1), key)) return true;
  const [first = "", ...parts] = pattern.split(ANY);
  const last = parts.pop() ?? "";
  let at = key.startsWith(first) ? first.length : Infinity;
  for (const part of parts) at = key.includes(part, at) ? key.indexOf(part, at) + part.length : Infinity;
  return at <= key.length - last.length && key.endsWith(last);
}

/** Whether two names with different keys may still be one file. */
export function mayBeSame(a: FileName, b: FileName): boolean {
  const meets = (one: FileName, other: FileName): boolean =>
    one.others.some((pattern) => fits(pattern, other.key) || other.others.some((key) => fits(pattern, key)));
  return meets(a, b) || meets(b, a);
}

export function isInside(name: FileName, folder: FileName): boolean {
  return folder.key === "." ? !isRooted(name.key) : name.key.startsWith(`${folder.key}/`);
}

/** A device, or a setting of the kernel: what is written to it is not what it then holds. */
export function isSpecial({ key }: FileName): boolean {
  return /^\/(dev|proc|sys)\/(?!shm\/)/.test(key);
}
