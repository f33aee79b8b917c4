import type { Gap } from "../../bytes/text";
import { makerOf } from "./blame";

const COLOUR_WORD =
  /^(b|bg|fg|l|light|dark|bright|bold|txt)?(black|red|green|yellow|blue|magenta|purple|cyan|white|gr[ae]y|orange|bold|dim|underline|reset|normal|nc|rst|(no|end)?colou?r|eol|nl)$/;

/** Whether a gap is a terminal code that the author chose, and not data: `$(tput bold)`, or `$RED` from elsewhere. */
function isColourCode(gap: Gap): boolean {
  if (/^(\$\(|`) *tput /.test(makerOf(gap))) return true;
  const name = /^\$\{?(\w+)\}?$/.exec(gap.name)?.[1] ?? "";
  return name
    .toLowerCase()
    .split("_")
    .some((word) => COLOUR_WORD.test(word));
}

const PLAIN = /^\$\{?((BASH|ZSH|KSH)_VERSION|RANDOM|SECONDS|LINENO|E?UID|PPID)\b|[(`|] ?wc( -\w+)? ?[)`<]/;

/** Whether a gap is outside data: no number, no colour code, and no choice among known texts. */
export function isData(gap: Gap): boolean {
  if (gap.integer || isColourCode(gap) || PLAIN.test(makerOf(gap))) return false;
  if (!gap.choice) return true;
  return gap.choice.sides.some((side) => side.some((piece) => piece.kind === "gap" && isData(piece)));
}
