import { decoder, type Mapped } from "../embedded/fragment";

function written(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

const MEANINGS: Readonly<Record<string, string>> = {
  n: "a newline",
  t: "a tab",
  r: "a carriage return",
  "\\": "one backslash",
};

/** The text of a valid JSON string, whose quotes are at `start` and just before `end`. */
export function jsonString(outer: string | Mapped, start: number, end: number): Mapped {
  const text = typeof outer === "string" ? outer : outer.text;
  const out = decoder(outer, written);
  let at = start + 1;
  for (const { 0: escape, index } of text.slice(at, end - 1).matchAll(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g)) {
    const from = start + 1 + index;
    const meaning = MEANINGS[escape.charAt(1)] ?? (/[ubf]/.test(escape) ? "its character" : undefined);
    out.copy(at, from);
    at = from + escape.length;
    out.replace(from, at, JSON.parse(`"${escape}"`) as string, meaning && `JSON turns ${escape} into ${meaning}.`);
  }
  return out.copy(at, end - 1).done();
}
