import { indexAt } from "../bytes/source";
import { gap, type Text } from "../bytes/text";

/** Why the outer text cannot hold something, as a phrase: `a recipe line cannot hold a newline`. */
export interface Unwritable {
  readonly refused: string;
}

/** Spells text so that its layer decodes it to the same: `$` as `$$`, a newline with the block's indentation. */
export type Writer = (text: string) => string | Unwritable;

/**
 * `copied`: the outer characters, one for one. `decoded`: another spelling of them, as `$$` is of `$`; its text may be
 * empty. `filled`: the value of something that the outer layer expands, as `$(CC)`. `hole`: the same, where the value
 * is not known. `added`: text that the outer file does not spell, as the newline between two lines of a job.
 */
export type Way = "copied" | "decoded" | "filled" | "hole" | "added";

/** A part of a decoded text, and the part of the outer text that it came from. */
export interface Stretch {
  readonly way: Way;
  /** In the decoded text. */
  readonly start: number;
  readonly end: number;
  /** In the outer text. */
  readonly from: number;
  readonly to: number;
  /** For the hover, one sentence each: `make turns $$ into $.` */
  readonly notes: readonly string[];
  /** How new text is spelled here, through every layer. */
  readonly write: Writer;
  /** What stands in a hole. */
  readonly value: Text | undefined;
}

/** Text that was decoded from an outer text, by one layer or several. */
export interface Mapped {
  /** A hole is one private-use character. */
  readonly text: string;
  /** In the order of the decoded text, which they cover. They may lie in any order in the outer text. */
  readonly stretches: readonly Stretch[];
}

/** Decodes one layer. Offsets are those of the text that the layer reads. What is never mentioned is left out. */
export interface Decoder {
  copy(from: number, to: number): Decoder;
  /** `from` to `to` spells `text`. With an empty text it is dropped, and the note says why. */
  replace(from: number, to: number, text: string, note?: string): Decoder;
  /** `from` to `to` is expanded to `text`. A fix keeps it whole, or is not offered. */
  fill(from: number, to: number, text: string, note?: string): Decoder;
  /** `from` to `to` is expanded to what is not known: a gap of that name, or the given text. */
  hole(from: number, to: number, value: string | Text, note?: string): Decoder;
  /** Text that nothing spells. It counts as standing where the last part ended. */
  add(text: string): Decoder;
  /** Text that was decoded on its own from the same outer file. It keeps its own way of writing. */
  append(mapped: Mapped): Decoder;
  done(): Mapped;
}

const FIRST_HOLE = 0xe000;
const LAST_HOLE = 0xf8ff;
const PRIVATE_USE = /[\ue000-\uf8ff]/g;
const NO_NOTES: readonly string[] = [];

export const asIs: Writer = (text) => text;

type DecodedPiece = Omit<Stretch, "start" | "end"> & { readonly text: string };

const startsByText = new WeakMap<Mapped, number[]>();

/** The index of the stretch that holds the character at a decoded offset; at the text's end, of the last one. */
export function stretchAt(mapped: Mapped, offset: number): number {
  let starts = startsByText.get(mapped);
  if (!starts) startsByText.set(mapped, (starts = mapped.stretches.map(({ start }) => start)));
  return indexAt(starts, offset);
}

/** The parts of a decoded text from `from` to `to`, with the dropped ones that lie between them. */
function partsOf(mapped: Mapped, from: number, to: number): DecodedPiece[] {
  const { stretches } = mapped;
  const parts: DecodedPiece[] = [];
  let index = stretchAt(mapped, from);
  while (stretches[index - 1]?.start === from) index--;
  for (let stretch = stretches[index]; stretch && stretch.start <= to; stretch = stretches[++index]) {
    const start = Math.max(from, stretch.start);
    const end = Math.min(to, stretch.end);
    const isDropped = stretch.start === stretch.end && (start < to || to === mapped.text.length);
    if (start >= end && !isDropped) continue;
    const shift = stretch.from - stretch.start;
    const outer = stretch.way === "copied" ? { from: start + shift, to: end + shift } : undefined;
    parts.push({ ...stretch, ...outer, text: mapped.text.slice(start, end) });
  }
  return parts;
}

/** Gives each hole a character that the text does not otherwise hold. */
function assembled(parts: readonly DecodedPiece[]): Mapped {
  const taken = new Set(parts.flatMap((part) => (part.way === "hole" ? [] : (part.text.match(PRIVATE_USE) ?? []))));
  const stretches: Stretch[] = [];
  let text = "";
  let code = FIRST_HOLE;
  for (const { way, from, to, notes, write, ...part } of parts) {
    const start = text.length;
    let { value } = part;
    if (way === "hole") {
      while (code < LAST_HOLE && taken.has(String.fromCharCode(code))) code++;
      if (code === LAST_HOLE) value = gap("one of too many expansions");
      text += String.fromCharCode(code < LAST_HOLE ? code++ : code);
    } else text += part.text;
    const last = stretches.at(-1);
    if (way === "copied" && last?.way === way && last.to === from && last.write === write) {
      stretches[stretches.length - 1] = { ...last, end: text.length, to };
    } else stretches.push({ way, start, end: text.length, from, to, notes, write, value });
  }
  return { text, stretches };
}

/**
 * Starts a layer over the outer file's whole text, or over what an earlier layer made of it. The result always leads
 * back to the outer file. `write` undoes this layer alone.
 */
export function decoder(outer: string | Mapped, write: Writer = asIs): Decoder {
  const parts: DecodedPiece[] = [];
  const writers = new Map<Writer, Writer>([[asIs, write]]);

  function through(earlier: Writer): Writer {
    const both: Writer =
      writers.get(earlier) ??
      ((text): string | Unwritable => {
        const written = write(text);
        return typeof written === "string" ? earlier(written) : written;
      });
    writers.set(earlier, both);
    return both;
  }

  function read(from: number, to: number): DecodedPiece[] {
    if (typeof outer !== "string") return partsOf(outer, from, to).map((p) => ({ ...p, write: through(p.write) }));
    return [{ way: "copied", from, to, notes: NO_NOTES, write, value: undefined, text: outer.slice(from, to) }];
  }

  function add(text: string): Decoder {
    const last = parts.at(-1);
    const at = last?.to ?? (typeof outer === "string" ? 0 : (outer.stretches[0]?.from ?? 0));
    parts.push({
      way: "added",
      from: at,
      to: at,
      notes: NO_NOTES,
      write: last?.write ?? write,
      value: undefined,
      text,
    });
    return self;
  }

  function put(way: Way, from: number, to: number, text: string, note?: string, value?: Text): Decoder {
    const covered = read(from, to);
    const [first] = covered;
    const notes = [...new Set([...covered.flatMap((part) => part.notes), ...(note ? [note] : [])])];
    if (!first) return text ? add(text) : self;
    const isValue = way === "decoded" && covered.some(isExpanded);
    const end = covered.reduce((most, part) => Math.max(most, part.to), first.to);
    parts.push({ way: isValue ? "filled" : way, from: first.from, to: end, notes, write: first.write, value, text });
    return self;
  }

  const self: Decoder = {
    copy(from: number, to: number): Decoder {
      if (from < to) for (const part of read(from, to)) parts.push(part);
      return self;
    },
    replace: (from, to, text, note) => put("decoded", from, to, text, note),
    fill: (from, to, text, note) => put("filled", from, to, text, note),
    hole: (from, to, value, note) => put("hole", from, to, "", note, typeof value === "string" ? gap(value) : value),
    add,
    append(mapped: Mapped): Decoder {
      for (const part of partsOf(mapped, 0, mapped.text.length)) parts.push(part);
      return self;
    },
    done: () => assembled(parts),
  };
  return self;
}

/** A part of a decoded text. */
export function sliced(mapped: Mapped, from: number, to: number = mapped.text.length): Mapped {
  return decoder(mapped).copy(from, to).done();
}

/** The character of each hole, and what stands there. */
export function holesOf({ text, stretches }: Mapped): Map<string, Text> {
  return new Map(stretches.flatMap(({ start, value }) => (value ? [[text.charAt(start), value] as const] : [])));
}

/** Whether the outer layer put a value there, so that the outer text does not spell it. */
export function isExpanded({ way }: Pick<Stretch, "way">): boolean {
  return way === "filled" || way === "hole";
}

/** The same text with a hole in place of each value for which `hide` gives a name; `undefined` if it gives none. */
export function withValuesHidden(
  mapped: Mapped,
  hide: (value: string, stretch: Pick<Stretch, "from" | "to">) => string | undefined,
): Mapped | undefined {
  const parts = partsOf(mapped, 0, mapped.text.length);
  const hidden = parts.map((part): DecodedPiece => {
    const name = part.way === "filled" ? hide(part.text, part) : undefined;
    return name === undefined ? part : { ...part, way: "hole", value: gap(name) };
  });
  return hidden.some((part, index) => part !== parts[index]) ? assembled(hidden) : undefined;
}
