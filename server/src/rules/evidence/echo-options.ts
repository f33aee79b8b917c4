import { textOf } from "../../bytes/source";
import type { Field } from "../../bytes/field";
import type { Run } from "../../evaluate/interpreter";

/** Whether the author meant an argument such as `-n` as an option of echo, and not as text. */
export function isMeantAsOption(field: Field, { fields, call }: Run): boolean {
  const word = textOf(field.word);
  const last = fields.at(-1);
  const hasMoreWords = last !== undefined && last.word.start !== field.word.start;
  if (!field.text.some((piece) => piece.via)) return hasMoreWords || word.startsWith("-");
  // `echo $flags text` and `echo "${flags[@]}" text`
  if (hasMoreWords) {
    if (word.includes('"')) return word.includes("[@]");
    return !/^\$\{?\d/.test(word) || textOf(last.word).includes('"');
  }
  // `say -n text`, where say is `echo "$@"`
  return call !== undefined && fields.length > 1 && /^"?\$\{?[@*]\}?"?$/.test(word);
}
