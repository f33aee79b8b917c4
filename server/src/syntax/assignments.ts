import type * as Bash from "unbash";
import { endOf, type TextFrame, startOf } from "./frame";
import { wordOf } from "./literals";
import { bareText, noteBrackets } from "./lookalikes";
import { QUOTING } from "./quoting";
import { fault, type Reading, unread } from "./reading";
import { skipBlankLines } from "./scanning";
import type { ArrayValue, Assignment, Word } from "./tree";
import { lowerWord, readWord } from "./words";

type Element = ArrayValue["elements"][number];

/** The offset of the `]` that closes the subscript with which an element starts, or -1. */
function subscriptEnd(text: string, element: Bash.Word): number {
  const opaque = (element.parts ?? []).filter((part) => part.type !== "Literal" && part.type !== "Glob");
  let next = 0;
  let open = 0;
  for (let at = element.pos; at < element.end; at++) {
    const part = opaque[next];
    if (part && part.pos <= at) {
      at = part.end - 1;
      next++;
    } else if (text[at] === "\\") at++;
    else if (text[at] === "[") open++;
    else if (text[at] === "]" && --open === 0) return at;
  }
  return -1;
}

function lowerSubscript(reading: Reading, frame: TextFrame, from: number, to: number, word: Bash.Word): Word {
  const subscript = readWord(reading, frame, from, to, QUOTING.subscript, word);
  const spaced = subscript.parts.some(
    (part) => part.kind === "literal" && part.made === "double-quoted" && /[\s()<>|&;]/.test(part.bytes),
  );
  if (spaced) reading.features.add("spaced-subscript");
  return subscript;
}

function lowerElement(reading: Reading, frame: TextFrame, element: Bash.Word): Element {
  const { text } = frame;
  const close = text[element.pos] === "[" ? subscriptEnd(text, element) : -1;
  const append = close >= 0 && text.startsWith("+=", close + 1);
  if (close < 0 || (!append && text[close + 1] !== "=")) {
    if (text[element.pos] === "[" && (close < 0 || element.text.includes("="))) reading.features.add("misread");
    return { key: undefined, append: false, value: lowerWord(reading, frame, element) };
  }
  reading.features.add("array-key");
  const key = lowerSubscript(reading, frame, element.pos + 1, close, element);
  const value = lowerWord(reading, frame, { pos: close + (append ? 3 : 2), end: element.end, parts: element.parts });
  return { key, append, value };
}

function lowerArray(reading: Reading, frame: TextFrame, array: Bash.ArrayValue): ArrayValue {
  const { text } = frame;
  const elements: Element[] = [];
  // unbash passes over operators between the elements.
  let at = skipBlankLines(text, array.pos + 1);
  for (const element of array.elements) {
    if (at !== element.pos) break;
    elements.push(lowerElement(reading, frame, element));
    at = skipBlankLines(text, element.end);
  }
  if (at !== array.end - 1) fault(reading, frame, Math.min(at, array.end - 1), "unexpected token in an array");
  noteBrackets(reading, frame, array.pos, array.end, at !== array.end - 1);
  const keyed = elements.filter(({ key }) => key).length;
  const mixed = (keyed > 0 && keyed < elements.length) || elements.some(({ append }) => append);
  const compound = /^(?:[\w.]+(?:\[.*\])?\+?=|(?:typeset|export|readonly|integer|float)$)/.test(
    array.elements[0]?.text ?? "",
  );
  if (mixed || compound) reading.features.add("mixed-array");
  const { source } = reading;
  return { kind: "array", source, start: startOf(frame, array.pos), end: endOf(frame, array.end), elements };
}

function lowerScalar(reading: Reading, frame: TextFrame, node: Bash.Word): Word {
  const word = readWord(reading, frame, node.pos, node.end, QUOTING.word, node);
  if (!word.text.includes("(")) return word;
  if (word.parts.some((part) => part.kind === "process")) reading.features.add("embedded-process");
  const bare = bareText(word);
  if (bare.startsWith("(")) {
    reading.features.add("misread");
    return wordOf(reading, frame, node.pos, node.end, [
      unread(reading, frame, node.pos, node.end, "text after an array", word.parts),
    ]);
  }
  if (bare.includes("(")) reading.features.add("extglob");
  return word;
}

export function lowerAssignment(reading: Reading, frame: TextFrame, node: Bash.Assignment): Assignment {
  const { source, features } = reading;
  const { name, index, value } = node;
  const append = node.append === true;
  if (append) features.add("append");
  if (index || value.type === "ArrayValue") features.add("array");
  if (index && (index.text === "" || value.type === "ArrayValue")) features.add("deferred-error");
  if (!frame.text.startsWith(name, node.pos)) features.add("split-token");
  return {
    kind: "assignment",
    source,
    start: startOf(frame, node.pos),
    end: endOf(frame, node.end),
    name,
    index: index && lowerSubscript(reading, frame, index.pos, index.end, index),
    append,
    value: value.type === "ArrayValue" ? lowerArray(reading, frame, value) : lowerScalar(reading, frame, value),
  };
}
