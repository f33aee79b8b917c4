/** A `$` and what make reads with it: `$$`, `$@`, `$(NAME)`, `${name args}`. */
export interface Reference {
  readonly from: number;
  readonly to: number;
  /** Without the dollar and the brackets. */
  readonly name: string;
}

/** Make counts only brackets of the kind that opened. One that is never closed takes the rest. */
function closeOf(text: string, open: number): number {
  const close = text[open] === "(" ? ")" : "}";
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === text[open]) depth++;
    else if (text[at] === close && --depth === 0) return at;
  }
  return text.length;
}

export function* referencesIn(text: string): Generator<Reference> {
  for (let from = text.indexOf("$"); from >= 0 && from + 1 < text.length;) {
    const isBracketed = "({".includes(text.charAt(from + 1));
    const last = isBracketed ? closeOf(text, from + 1) : from + 1;
    yield {
      from,
      to: Math.min(last + 1, text.length),
      name: isBracketed ? text.slice(from + 2, last) : text.charAt(last),
    };
    from = text.indexOf("$", last + 1);
  }
}

/** The same length of text with each reference blotted out, so that the marks inside them are not found. */
export function withoutReferences(text: string): string {
  let [result, at] = ["", 0];
  for (const { from, to } of referencesIn(text)) {
    result += text.slice(at, from) + "$".repeat(to - from);
    at = to;
  }
  return result + text.slice(at);
}

/** Parts a function's arguments at the commas outside brackets of the kind that `opening` is. */
export function argumentsIn(text: string, opening: string, most = Infinity): string[] {
  const closing = opening === "(" ? ")" : "}";
  const args: string[] = [];
  let [from, depth] = [0, 0];
  for (let at = 0; at < text.length && args.length < most - 1; at++) {
    if (text[at] === opening) depth++;
    else if (text[at] === closing) depth--;
    else if (text[at] === "," && depth === 0) {
      args.push(text.slice(from, at));
      from = at + 1;
    }
  }
  return [...args, text.slice(from)];
}

/** Outside a recipe, and inside any reference, a backslash at a line's end and the blanks around it are one space. */
export const CONTINUATION = /(?:(?<![ \t])[ \t]*\\\r?\n[ \t]*|\\\r?\n[ \t]*)+/g;

export function oneLine(text: string): string {
  return text.replace(CONTINUATION, " ");
}
