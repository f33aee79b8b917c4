import { firstCarrier, makerOf, shown } from "../evidence/blame";
import { around, flat, slicerOf } from "../evidence/flat";
import { isData } from "../evidence/gaps";
import type { Preset } from "../levels";
import { type Delivery, type Fault, type Reader, valuesOf } from "./reader";

// Code with values pasted between its quotes: SQL, and scripts for another shell.

interface Language {
  readonly name: string;
  readonly comment: RegExp;
  /** A quote as a value must spell it. */
  readonly escaped: RegExp;
}

const MAX_PIECES = 50;
const ALREADY_ESCAPED = /^\$\{\w+(?:\/\/|@Q)|\bsed\b|%q|escape|quote|base64|\brand\b|uuid|sum\b|\bdate\b/i;

/** The quote that is open at the end of the start of a line. */
function openQuote(start: string, { comment }: Language): string | undefined {
  let open: string | undefined;
  for (let at = 0; at < start.length; at++) {
    const character = start.charAt(at);
    if (character === "\\" && open !== "'") at++;
    else if (open) open = character === open ? undefined : open;
    else if (comment.test(start.slice(at))) return undefined;
    else if (character === "'" || character === '"') open = character;
  }
  return open;
}

function* faultsIn(language: Language, { text, chars, name }: Delivery, preset: Preset): Iterable<Fault> {
  const cut = slicerOf(text);
  let to = 0;
  for (const [index, piece] of text.entries()) {
    const from = to;
    to += piece.kind === "gap" ? 1 : piece.bytes.length;
    if (!piece.via || (piece.kind === "gap" ? preset !== "strict" : !/['"]/.test(piece.bytes))) continue;
    const { before } = around(chars, from, to);
    const quote = openQuote(before, language);
    if (!quote) continue;
    const opening = from - before.length + before.lastIndexOf(quote);
    const [template] = cut(opening, opening + 1).map(firstCarrier);
    if (template === firstCarrier(piece)) continue;
    // A value may be in several pieces, as after `${name//a/b}`.
    const rest = text.slice(index, index + MAX_PIECES);
    const end =
      from +
      flat(
        rest.slice(
          0,
          rest.findIndex((each) => firstCarrier(each) === template),
        ),
      ).length;
    const closing = end + around(chars, end, end).after.indexOf(quote);
    if (closing < Math.max(end, to)) continue;
    const where = `the ${language.name} for ${name}`;
    if (
      piece.kind === "known" &&
      chars
        .slice(opening + 1, closing)
        .replace(language.escaped, "")
        .includes(quote)
    ) {
      const message = (): string =>
        `The ${quote} in this value ends the quotes around it in ${where}: ${shown(cut(opening, closing + 1))}.`;
      yield { from, to, message };
    } else if (piece.kind === "gap" && quote === "'" && isData(piece) && !ALREADY_ESCAPED.test(makerOf(piece)))
      yield { from, to, message: () => `A ' in ${shown([piece])} would end the quotes around it in ${where}.` };
  }
}

const SQL: Language = { name: "SQL", comment: /^(?:--|#|\/\*)/, escaped: /''|""|\\./g };
const SHELL: Language = { name: "script", comment: /^#/, escaped: /'\\''|'"'"'|\\"/g };

export const sql: Reader = {
  rule: "value-breaks-quoting",
  isFile: (path) => path.endsWith(".sql"),
  programs: /^(?:mysql|mariadb|psql|sqlite3?|sqlplus|sqlcmd|duckdb)$/,
  waysInto: (invocation) => [
    "input",
    ...(invocation.name.startsWith("sqlite")
      ? [invocation.args.length - 1]
      : valuesOf(invocation, /^(?:-\w*[ecQ]|--(?:execute|command))$/)),
  ],
  faultsIn: (delivery, preset) => faultsIn(SQL, delivery, preset),
};

export const shellCode: Reader = {
  rule: "value-breaks-quoting",
  isFile: (path, start) =>
    /(?:\.(?:ba|z)?sh|\.(?:bashrc|zshrc|profile|bash_profile))$/.test(path) ||
    /^#!.*\b(?:ba|da|z|k)?sh\b/.test(start()),
  programs: /^(?:(?:ba|da|z|k)?sh|su|ssh)$/,
  waysInto: (invocation) => [
    "input",
    ...(invocation.name === "ssh" ? [invocation.args.length - 1] : valuesOf(invocation, /^-\w*c$/)),
  ],
  faultsIn: (delivery, preset) => faultsIn(SHELL, delivery, preset),
};
