import { isAscii } from "../bytes/encoding";
import { type Span, textOf } from "../bytes/source";
import { known, type Text } from "../bytes/text";
import type { Dialect } from "../dialects/dialect";
import type { Trace, World } from "../evaluate/interpreter";
import type { Script } from "../syntax/tree";
import { code, counted, joined, type Line, sentence, token } from "./explanation";
import type { Instance } from "./outcome";
import { excerpt, visibleLine } from "./visible";

// What a preview rests on, beyond the script itself.

const MAX_CAVEATS = 3;
const MAX_TRIED = 4;
const CAVEAT_LENGTH = 160;
const VALUE_LENGTH = 24;

export function caveatLines(caveats: readonly string[], full: boolean): Line[] {
  const shown = full ? caveats : caveats.slice(0, MAX_CAVEATS);
  const lines = shown.map((caveat) => `Assumes that ${excerpt(caveat, CAVEAT_LENGTH)}.`);
  if (shown.length < caveats.length) lines.push(`And ${counted(caveats.length - shown.length, "more assumption")}.`);
  return lines.map((line) => [token("footnote", line)]);
}

/** Every preview names them, as a value can decide which branch runs without showing in the bytes. */
export function triedLines({ values, terminal }: World): Line[] {
  const output = token("strong", terminal ? "an xterm with 256 colours" : "a pipe");
  return [...valueLines(values), ...(terminal === undefined ? [] : [sentence`With the output going to ${output}.`])];
}

function valueLines(values: World["values"]): Line[] {
  if (!values?.size) return [];
  const shown = [...values].slice(0, MAX_TRIED).map(([name, value]) => {
    const label = excerpt(/^\w+$/.test(name) ? `$${name}` : name, VALUE_LENGTH);
    return sentence`${code(label)} = ${code(value === "" ? "''" : visibleLine(known(value), VALUE_LENGTH))}`;
  });
  const more = values.size > MAX_TRIED ? ` and ${values.size - MAX_TRIED} more` : "";
  const label = {
    role: "strong",
    text: values.size > 1 ? "With tried values" : "With a tried value",
    highlight: "tried",
  } as const;
  return [sentence`${label}: ${joined(shown, token("text", ", "))}${more}.`];
}

function hasWideSource(text: Text): boolean {
  return text.some(
    (piece) => piece.kind === "known" && !isAscii(piece.bytes) && piece.origin && !isAscii(textOf(piece.origin)),
  );
}

export interface Footing {
  readonly script: Script;
  readonly dialect: Dialect;
  readonly range: Span;
  readonly instances: readonly Instance[];
  readonly assumesUtf8: boolean;
  readonly whyNotRun: ReturnType<Trace["whyNotRun"]>;
}

export function footingLines({ script, dialect, range, instances, assumesUtf8, whyNotRun }: Footing): Line[] {
  const line = script.lines.findLast(({ start }) => start <= range.start);
  const foreign = line?.features.some((feature) => !dialect.syntax.has(feature));
  const supposed = instances.length > 0 && instances.every(({ reach }) => reach === "supposed");
  const wide = assumesUtf8 && instances.some(({ text }) => hasWideSource(text));
  const reasons: readonly (readonly [boolean | undefined, string])[] = [
    [line?.recovered, "The script has a syntax error here or above, so this rests on recovery."],
    [foreign, `Some syntax around this is rejected by ${dialect.name}, or read another way.`],
    [whyNotRun === "dead", `Shown as if it ran: in ${dialect.name} the script never comes here.`],
    [whyNotRun === "uncalled", "Shown as if it ran: nothing in this file calls its function."],
    [supposed && !whyNotRun, "Shown by itself, with gaps for what the code before it would give it."],
    [wide, "Assumes that the file is saved as UTF-8."],
  ];
  return reasons.filter(([holds]) => holds).map(([, text]) => [token("footnote", text)]);
}
