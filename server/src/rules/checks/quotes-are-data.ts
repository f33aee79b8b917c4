import { type Span, textOf } from "../../bytes/source";
import type { Piece, Text } from "../../bytes/text";
import type { Field } from "../../bytes/field";
import { blameIn, originOf, shown } from "../evidence/blame";
import { flat, GAP, slicerOf } from "../evidence/flat";
import { programOf, SHELL_PROGRAM, typedInvocationOf } from "../evidence/invocations";
import type { View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

/** Commands that read their arguments as code, store them, or only look at them. */
const TAKES_QUOTES =
  /^(eval|ssh|watch|parallel|alias|trap|set|test|\[|:|declare|typeset|local|export|readonly|let|expr|logger|echo|printf|jq|[gm]?awk)$/;
/** A quote at the start of an argument or of an option's value. A compiler's -DNAME="text" wants its own. */
const OPENING = /^(?!-D)(?:-\w|[-\w.]{1,80}[=:])?(["'])/;
/** A helper from a file that is not in sight. */
const LOGS = /(?:^|_)(?:log|warn|error|info|debug|die|msg)(?:$|_|print)/i;
const QUOTE = /["']/;
const TAKES_PATHS = /^(cat|cd|cp|ls|mkdir|mv|rm|touch)$/;

interface Quoted {
  readonly field: Field;
  readonly quote: Text;
  /** How many arguments the quoted text was split into. */
  readonly count: number;
}

function quotedIn(fields: readonly Field[], takesPaths: boolean): Quoted | undefined {
  let open: { field: Field; quote: Text; index: number } | undefined;
  for (const [index, field] of fields.entries()) {
    if (open?.field.word.start !== field.word.start) open = undefined;
    let bytes = flat(field.text);
    const opening = open ? undefined : OPENING.exec(bytes)?.[0];
    if (opening) {
      const quote = slicerOf(field.text)(opening.length - 1, opening.length);
      if (quote[0]?.via) open = { field, quote, index };
      bytes = bytes.slice(opening.length);
    }
    if (!open || !bytes.endsWith(flat(open.quote))) continue;
    const count = index - open.index + 1;
    // In "$value" the author asked for one argument, exactly as it is.
    if (count > 1 || takesPaths || !textOf(field.word).includes('"'))
      return { field: open.field, quote: open.quote, count };
    open = undefined;
  }
  return undefined;
}

const bringsQuote = (piece: Piece): boolean =>
  piece.kind === "known" && piece.via !== undefined && QUOTE.test(piece.bytes);

/** A word such as `"*.log"` matches no file, for its quotes, and so stays as it is. */
function quotedPatterns(view: View): Map<Span | undefined, Text> {
  const patterns = new Map<Span | undefined, Text>();
  for (const { event } of view.happenings("glob"))
    if (QUOTE.test(flat(event.pattern))) patterns.set(event.at, event.pattern);
  return patterns;
}

function* check(view: View): Iterable<Report> {
  const patterns = quotedPatterns(view);
  const unglobbed = ({ text, spread }: Field): Text => (spread && patterns.get(text[0]?.via)) || text;
  const holdsQuote = (field: Field): boolean => unglobbed(field).some(bringsQuote);
  const suspects = view
    .happenings("command")
    .filter(({ event }) => event.runs !== "function" && event.fields.some(holdsQuote));
  for (const { event, call } of suspects) {
    const command = event.at;
    const name = programOf(event.fields);
    // In `$command`, even echo was meant to get its arguments without the quotes.
    const takesQuotes =
      LOGS.test(name) ||
      (TAKES_QUOTES.test(name) && (/^(eval|ssh)$/.test(name) || typedInvocationOf(command).name === name));
    if (name.includes(GAP) || takesQuotes) continue;
    const fields = event.fields.map((field) => ({ ...field, text: unglobbed(field) }));
    const quoted = quotedIn(fields, TAKES_PATHS.test(name));
    if (!quoted || (SHELL_PROGRAM.test(name) && quoted.count === 1)) continue;
    const { field, quote, count } = quoted;
    const split = count > 1 ? `, and the quoted text becomes ${count} arguments` : "";
    yield {
      ...blameIn(field.word, quote, call),
      command,
      oncePer: originOf(quote),
      message: (who) =>
        `Quotes in a value do not quote: ${who("hand")} ${shown(field.text)} to ${shown(name)}${split}. Use an array or a function.`,
    };
  }
}

export const quotesAreData = {
  id: "quotes-are-data",
  summary: "Quotes inside a known value reach a command as text.",
  level: "warning",
  preset: "default",
  shellcheck: [2089, 2090],
  check: inEachShell(check),
} as const satisfies Rule;
