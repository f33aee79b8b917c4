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
