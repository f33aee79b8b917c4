import { textOf, type Span } from "../bytes/source";
import { bytesOf, known, type Text } from "../bytes/text";
import type { Field } from "../bytes/field";
import type { Event } from "../evaluate/interpreter";
import { code, counted, type Line, sentence, type Token } from "./explanation";
import { nameOf } from "./glyphs";
import { excerpt, visibleLine } from "./visible";

// Why the bytes are what they are, told from the interpreter's events.

export interface Note {
  readonly line: Line;
  /** The author very likely meant something else, so the site earns an inlay hint. */
  readonly surprising: boolean;
}

const QUOTED_LENGTH = 24;
const MAX_LISTED = 3;

export function surprise(line: Line): Note {
  return { line, surprising: true };
}

export function remark(line: Line): Note {
  return { line, surprising: false };
}

function typedAt(span: Span): Token {
  return code(excerpt(textOf(span), QUOTED_LENGTH));
}

function quoted(text: Text): Token {
  return code(text.length === 0 ? "''" : visibleLine(text, QUOTED_LENGTH));
}

/** `a, b and c`, of the first few. */
export function listed(items: readonly Line[]): Line {
  const shown = items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED), sentence`more`] : items;
  return shown.flatMap((item, at) => sentence`${at === 0 ? "" : at === shown.length - 1 ? " and " : ", "}${item}`);
}

function carrierOf({ text }: Field): Span | undefined {
  return text.find(({ via }) => via)?.via;
}

const NUL_LOSERS = { substitution: "$(…)", "$'": "$'…'", variable: "a variable", read: "read" } as const;
const BAD_FORMATS = {
  option: "is taken for an option of printf",
  unfinished: "is an unfinished conversion",
  conversion: "is not a conversion of this printf",
} as const;

function splitNote({ at, fields }: Event & { kind: "split" }): Note {
  if (fields === 0) return remark(sentence`Unquoted, ${typedAt(at)} gives no argument.`);
  if (fields === 1) return remark(sentence`Unquoted, ${typedAt(at)} loses its outer blanks.`);
  return remark(sentence`Unquoted, ${typedAt(at)} is split into ${fields} arguments.`);
}

function formatNote({ passes, operands, unused }: Event & { kind: "format" }): Note | undefined {
  if (unused.length > 0) {
    return surprise(sentence`The format has no conversion, so it ignores ${counted(unused.length, "argument")}.`);
  }
  if (passes <= 1 || operands.some(({ spread }) => spread)) return undefined;
  return remark(sentence`The format is used ${passes} times, to take all ${operands.length} arguments.`);
}

/** `definite`: the arguments are one list, of known length. */
function noteOf(event: Event, shell: string, definite: boolean): Note | undefined {
  switch (event.kind) {
    case "option": {
      const carrier = carrierOf(event.field);
      // Unquoted, as in `echo $flags text`, it is meant as one.
      const note = textOf(event.field.word).startsWith('"') ? surprise : remark;
      return (
        carrier && note(sentence`${typedAt(carrier)} gives ${quoted(event.field.text)}, which is taken for an option.`)
      );
    }
    case "option-printed":
      return surprise(sentence`In ${shell}, ${quoted(event.field.text)} is not an option here, and is printed.`);
    case "escape-unknown":
      return remark(sentence`${quoted(event.typed)} is not an escape here in ${shell}.`);
    case "cut":
      return remark(sentence`${quoted(event.typed)} ends the output: nothing after it is printed.`);
    case "format":
      return formatNote(event);
    case "conversion":
      // A width with nothing in it is how printf draws blanks.
      if (event.typed.some((piece) => piece.kind === "gap" || /[\d*]/.test(piece.bytes))) return undefined;
      return event.field || !definite ? undefined : surprise(sentence`No argument is left for ${quoted(event.typed)}.`);
    case "bad-format":
      return surprise(sentence`${quoted(event.typed)} ${BAD_FORMATS[event.why]}.`);
    case "bad-number": {
      const fault = event.why === "range" ? "is out of range" : "is not a valid number";
      return surprise(sentence`${quoted(event.field.text)} ${fault}, and gives ${quoted(event.output)}.`);
    }
    case "octal-number":
      return surprise(sentence`The leading zero makes ${quoted(event.field.text)} octal: ${quoted(event.output)}.`);
    case "split":
      return splitNote(event);
    case "glob":
      return remark(sentence`Unquoted, ${quoted(event.pattern)} is matched against file names.`);
    case "newlines-stripped":
      // To lose one is what everyone expects.
      return event.count > 1 ? remark(sentence`${typedAt(event.at)} loses ${event.count} final newlines.`) : undefined;
    case "nul-dropped":
      return surprise(
        sentence`A NUL is lost in ${NUL_LOSERS[event.by]}${event.cut ? ", with all that follows it" : ""}.`,
      );
    case "lost-variable":
      return surprise(sentence`What a pipeline assigned to ${code(event.name)} was lost with its subshell.`);
    case "doubt":
      return remark(sentence`Not worked out: ${excerpt(event.reason, 160)}.`);
    case "note":
      return remark(sentence`${excerpt(event.text, 160).replace(/\.?$/, ".")}`);
    default:
      return undefined;
  }
}

const RESULTS: ReadonlyMap<string, string> = new Map([
  ["\n", "a newline"],
  ["\t", "a tab"],
]);

function resultOf(bytes: string): Line {
  if (bytes === "") return sentence`nothing`;
  const name = RESULTS.get(bytes) ?? (bytes.length === 1 && bytes < " " ? nameOf(bytes) : undefined);
  return name === undefined ? [quoted(known(bytes))] : sentence`${name}`;
}

/** Escapes are what a printf format is for, and only those of echo and print need a word. */
export function escapeNote(events: readonly Event[], shell: string, command: string): Note[] {
  const turns = new Map<string, Line>();
  for (const event of events) {
    if (event.kind !== "escape" || event.context !== "echo" || turns.size > MAX_LISTED) continue;
    turns.set(bytesOf(event.typed) ?? "", sentence`${quoted(event.typed)} into ${resultOf(event.bytes)}`);
  }
  if (turns.size === 0) return [];
  const what = listed([...turns.values()]);
  const asked = events.some((event) => event.kind === "option" && bytesOf(event.field.text)?.includes("e"));
  return [remark(asked ? sentence`${code("-e")} turns ${what}.` : sentence`In ${shell}, ${command} turns ${what}.`)];
}

export function eventNotes(events: readonly Event[], shell: string): Note[] {
  const formats = events.filter((event) => event.kind === "format");
  const definite = formats.length === 1 && formats.every(({ operands }) => !operands.some(({ spread }) => spread));
  const perKind = new Map<Event["kind"], number>();
  return events.flatMap((event) => {
    const count = perKind.get(event.kind) ?? 0;
    const note = count < MAX_LISTED ? noteOf(event, shell, definite) : undefined;
    if (note) perKind.set(event.kind, count + 1);
    return note ?? [];
  });
}

/** Each once, with the surprises first. */
export function distinctNotes(notes: readonly Note[]): Note[] {
  const byText = new Map(notes.map((note) => [note.line.map(({ text }) => text).join(""), note]));
  return [...byText.values()].sort((a, b) => Number(b.surprising) - Number(a.surprising));
}
