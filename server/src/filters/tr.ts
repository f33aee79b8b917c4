import { type Bytes, CONTROL_LETTERS, isAscii } from "../bytes/encoding";
import { bytesOf, gap, known, type Piece, type Text } from "../bytes/text";
import { CLASSES, inClass } from "../matching/classes";
import { type FilterCall, withOptions } from "./options";

const USAGE = {
  letters: "cCdst",
  gnuOnly: "t",
  long: { complement: "c", delete: "d", "squeeze-repeats": "s" },
  ordered: true,
};
const ALL_BYTES = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
const MEMBERS = new Map<string, Bytes>();
const CHARACTER = String.raw`\\[0-7]{1,3}|\\[^]|[^]`;
const ELEMENT = new RegExp(String.raw`\[:([a-z]+):\]|(${CHARACTER})(?:-(${CHARACTER}))?`, "g");
const MAX_SET_LENGTH = 1024;

interface ByteSet {
  readonly bytes: Bytes;
  /** Each class, by the offset at which it begins. */
  readonly classes: ReadonlyMap<number, string>;
}

function membersOf(name: string): Bytes {
  const members = MEMBERS.get(name) ?? ALL_BYTES.filter((_, code) => code < 0x80 && inClass(name, code)).join("");
  MEMBERS.set(name, members);
  return members;
}

/** Above 255 for what tr warns about. */
function codeOf(character: Bytes): number {
  if (character === "\\") return Infinity;
  if (/^\\[0-7]/.test(character)) return parseInt(character.slice(1), 8);
  const last = character.slice(-1);
  return (character.length > 1 ? (CONTROL_LETTERS.get(last) ?? last) : last).charCodeAt(0);
}

function parseSet(typed: Bytes): ByteSet | undefined {
  // Equivalence classes and `[a*3]`.
  if (typed.length > MAX_SET_LENGTH || /\[=|\[(?:\\[0-7]+|\\?[^])\*.*\]/s.test(typed)) return undefined;
  let bytes = "";
  const classes = new Map<number, string>();
  for (const { 1: name, 2: low = "", 3: high = low, index } of typed.matchAll(ELEMENT)) {
    if (name !== undefined) {
      if (!CLASSES.has(name)) return undefined;
      classes.set(bytes.length, name);
      bytes += membersOf(name);
    } else if (typed.startsWith("[:", index) || codeOf(low) > codeOf(high) || codeOf(high) > 0xff) return undefined;
    else bytes += ALL_BYTES.slice(codeOf(low), codeOf(high) + 1).join("");
  }
  return { bytes, classes };
}

function complementOf({ bytes }: ByteSet): ByteSet {
  return { bytes: ALL_BYTES.filter((byte) => !bytes.includes(byte)).join(""), classes: new Map() };
}

function translation(from: ByteSet, to: ByteSet, truncates: boolean): Map<Bytes, Bytes> | undefined {
  // The second set may hold only a case class, opposite one in the first.
  const isCase = (name: string | undefined): boolean => name === "upper" || name === "lower";
  const aligned = [...to.classes].every(
    ([at, name]) => isCase(name) && isCase(from.classes.get(at)) && name !== from.classes.get(at),
  );
  if (!aligned || to.bytes === "" || (to.classes.size > 0 && from.bytes.length > to.bytes.length)) return undefined;
  const sources = (truncates ? from.bytes.slice(0, to.bytes.length) : from.bytes).split("");
  return new Map(sources.map((byte, at) => [byte, to.bytes[at] ?? to.bytes.slice(-1)]));
}

interface Plan {
  readonly replacements: ReadonlyMap<Bytes, Bytes>;
  readonly squeezed: ReadonlySet<Bytes>;
}

function planOf({ options, operands }: FilterCall): Plan | undefined {
  const [typed, second] = operands.map(parseSet);
  const deletes = options.has("d");
  const squeezes = options.has("s");
  const needed = deletes === squeezes ? [2] : deletes ? [1] : [1, 2];
  if (!typed || !needed.includes(operands.length) || (operands.length === 2 && !second)) return undefined;
  const complements = options.has("c") || options.has("C");
  const first = complements ? complementOf(typed) : typed;
  const squeezed = new Set(squeezes ? (second ?? first).bytes : "");
  if (deletes) return { replacements: new Map(Array.from(first.bytes, (byte) => [byte, ""])), squeezed };
  if (!second) return { replacements: new Map(), squeezed };
  if (complements && typed.classes.size > 0 && (second.bytes.length > 1 || options.has("t"))) return undefined;
  const replacements = translation(first, second, options.has("t"));
  return replacements && { replacements, squeezed };
}

function apply({ replacements, squeezed }: Plan, input: Bytes): Bytes {
  const output: Bytes[] = [];
  for (const byte of input) {
    const replaced = replacements.get(byte) ?? byte;
    if (replaced !== "" && !(replaced === output.at(-1) && squeezed.has(replaced))) output.push(replaced);
  }
  return output.join("");
}

/** Without `-s` each byte is treated alone, so the known ones stay known. */
function applyToPiece(plan: Plan, piece: Piece): Text {
  if (piece.kind === "gap") return gap(`${piece.name} through tr`, { caveats: piece.caveats });
  const bytes = apply(plan, piece.bytes);
  return bytes === piece.bytes ? [piece] : known(bytes);
}

export const tr = withOptions(USAGE, (call, input) => {
  const plan = planOf(call);
  const bytes = bytesOf(input);
  if (!plan || (bytes === undefined && (plan.squeezed.size > 0 || !call.gnu))) return undefined;
  const ascii = isAscii((bytes ?? "") + call.operands.join(""));
  if (call.locale === "unknown" && (!ascii || bytes === undefined || !call.gnu)) return undefined;
  const output =
    plan.squeezed.size > 0 ? known(apply(plan, bytes ?? "")) : input.flatMap((piece) => applyToPiece(plan, piece));
  const note = ascii || call.locale === "c" ? undefined : "GNU's tr works on bytes, and BSD's on characters.";
  return { output, status: 0, readsInput: "all", note };
});
