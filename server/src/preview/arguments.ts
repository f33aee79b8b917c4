import { encloses, type Span } from "../bytes/source";
import type { Field } from "../bytes/field";
import type { Event, Run } from "../evaluate/interpreter";
import type { CommandSite, Word } from "../syntax/tree";
import { listing, type Look, quiet, shortTable } from "./body";
import { type Block, joined, type Line, token } from "./explanation";
import { oneLine, widthOf } from "./layout";
import { keyOf } from "./outcome";

type Conversion = Event & { readonly kind: "conversion" };

const CONVERSION_WIDTH = 12;
const INLINE_WIDTH = 64;
const ARGUMENT_WIDTH = 24;
/** More rows than any table shows, so that a long list costs little. */
const MAX_ROWS = 200;

/** As in `"say "hi there""`, where a quote meant as text ends the quoting. */
function mixesQuoting({ parts }: Word): boolean {
  const bare = parts.filter((part) => part.kind === "literal" && part.made === "unquoted");
  return (
    bare.length > 0 &&
    parts.some((part) => part.kind === "double" || (part.kind === "literal" && part.made === "single-quoted"))
  );
}

/** Whether the arguments are not simply the words that the eye sees. */
function areReshaped({ name, command }: CommandSite, { fields, events }: Run): boolean {
  const words = command.words.filter(({ start }) => start > name.start);
  if (words.length !== fields.length || events.some(({ kind }) => kind === "split")) return true;
  return words.length > 1 && words.some((word) => word.kind === "word" && mixesQuoting(word));
}

function argumentRows(fields: readonly Field[], { marker }: Look): Line[][] {
  const firstSpread = fields.findIndex(({ spread }) => spread);
  return fields.map(({ text, spread }, at) => [
    quiet(spread ? "any number:" : firstSpread >= 0 && at > firstSpread ? "then:" : `${at + 1}:`),
    at < MAX_ROWS ? oneLine(text, marker) : [],
  ]);
}

function conversionRow(
  { typed, field, stars, output }: Conversion,
  cursor: Span | undefined,
  { marker }: Look,
): Line[] {
  const given = [...stars, ...(field ? [field] : [])];
  const pointed = cursor && given.some(({ word }) => encloses(word, cursor));
  const values = given.flatMap(({ text }) => [...quiet(" "), ...oneLine(text, marker, ARGUMENT_WIDTH)]);
  const changed = !field || stars.length > 0 || keyOf(field.text) !== keyOf(output);
  return [
    oneLine(typed, () => (pointed ? "cursor" : undefined), CONVERSION_WIDTH),
    [...quiet("←"), ...values, ...(field ? [] : quiet(" (none left)"))],
    changed ? [...quiet("gives "), ...oneLine(output, marker)] : [],
  ];
}

/** Which argument fills which conversion, or the arguments themselves where splitting or quoting changed them. */
export function argumentBlocks(
  site: CommandSite,
  run: Run,
  cursor: Span | undefined,
  look: Look,
  first: boolean,
): Block[] {
  const which = first ? ", in the first run" : "";
  const conversions = run.events.filter((event) => event.kind === "conversion");
  const reshaped = areReshaped(site, run);
  // One argument that fills one %s as it is needs no table.
  const plain = conversions.slice(0, 1).every(({ field, output }) => field && keyOf(field.text) === keyOf(output));
  // The events of alternatives follow each other, and would read as one long list.
  const once = run.events.filter(({ kind }) => kind === "format").length === 1;
  if (once && conversions.length > 0 && (conversions.length > 1 || !plain || reshaped)) {
    const rows = conversions.map((event, at) => (at < MAX_ROWS ? conversionRow(event, cursor, look) : []));
    return listing(shortTable(rows, "conversion", look.full && rows.length <= MAX_ROWS), `Conversions${which}`);
  }
  if (!reshaped) return [];
  const rows = argumentRows(run.fields, look);
  const inline = joined(
    rows.slice(0, MAX_ROWS).map((row) => joined(row, token("text", " "))),
    token("text", "   "),
  );
  if (rows.length > 0 && widthOf(inline) < INLINE_WIDTH) return listing([inline], `Arguments${which}`, true);
  return listing(shortTable(rows, "argument", look.full && rows.length <= MAX_ROWS), `Arguments${which}`);
}
