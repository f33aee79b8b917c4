import type { Bytes } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { encloses } from "../../bytes/source";
import type { Word } from "../../syntax/tree";
import { isInWindowsPath } from "../../rules/evidence/backslashes";
import { leavesOf, type TargetRun, valuesOf } from "../proof/runs";
import type { ValueChunk } from "../writing/chunks";

// What the author meant by a backslash, as far as the text shows it.

export type Meaning = "escapes" | "backslashes" | "unclear";

interface Running {
  readonly runs: readonly TargetRun[];
}

/** The start of a colour code or of another terminal sequence, however it is spelled. */
export const COLOUR_CODE = /\\(?:0?033|x1[bB]|u001[bB]|(?:33|[eE])(?=[[\](]))/;

const COLOUR_WORD =
  "colou?rs?|black|red|green|yellow|blue|magenta|purple|cyan|orange|white|gr[ae]y|bold|dim|underline|reset|normal";
const COLOUR_NAME = new RegExp(
  `(?:^|_)(?:(?:light|bright|dark|bold|txt|bld|no|end|[bl])?(?:${COLOUR_WORD})|nc|endc|clr|rst|fg|bg)(?:_|$)`,
  "i",
);

/** A Windows path or a pattern: its backslashes are data. */
export const NOT_ESCAPES = /(?<![\w\\])[A-Za-z]:\\|\\[(){}.*+?[\]dswDSW]/;

type Value = Pick<ValueChunk, "word" | "part">;

/** It holds a colour code, or is named as colours are and holds nothing else that is in sight. */
export function isColour({ runs }: Running, { word, part }: Value): boolean {
  const { bytes } = valuesOf(runs, word, part);
  return COLOUR_CODE.test(bytes) || (bytes === "" && part.kind === "parameter" && COLOUR_NAME.test(part.name));
}

/** The same, for an argument of printf. */
export function isColourField(call: Running & { readonly args: readonly Word[] }, field: Field): boolean {
  const word = call.args.find((each) => encloses(each, field.word));
  const parts = word?.parts.flatMap((part) => (part.kind === "double" ? part.parts : part)) ?? [];
  return word !== undefined && parts.some((part) => isColour(call, { word, part }));
}

/** It is a colour, or a known value has what look like escapes. */
export function holdsEscapes(call: Running, value: Value): boolean {
  const { backslash, bytes } = valuesOf(call.runs, value.word, value.part);
  return backslash ? !NOT_ESCAPES.test(bytes) : isColour(call, value);
}

const PLAIN_ESCAPE = /^\\(?:[ntra]|c$|b(?![A-Za-z])|0[0-7]{0,3}|[1-3][0-7]{2}|x\p{AHex}{2}|u\p{AHex}{4})/u;
const TEX_COMMAND = /^\\[a-z]{3,}[{[]/;
/** Some echo changes these, and they are as often data. */
const EITHER = /^\\[\\bcefvx]/;
const OF_PATTERN = /^\\[(){}.*+?[\]1-9|dswDSW]/;
const MAX_BACKSLASHES = 200;

/** In the quotes of the text itself, as in `puts("hi\n")`, an escape may be meant for whoever reads that text. */
function isInCode(text: Bytes, at: number): boolean {
  const line = text.slice(text.lastIndexOf("\n", at) + 1, at);
  return line.split('"').length % 2 === 0 || /(?:^|[\s(=])'[^']*$/.test(line);
}

function meaningAt(text: Bytes, at: number): Meaning | undefined {
  const rest = text.slice(at, at + 40);
  if (isInWindowsPath(text, at) || TEX_COMMAND.test(rest)) return "backslashes";
  if (COLOUR_CODE.exec(rest)?.index === 0 || PLAIN_ESCAPE.test(rest)) return isInCode(text, at) ? "unclear" : "escapes";
  if (EITHER.test(rest)) return "unclear";
  return OF_PATTERN.test(rest) ? "backslashes" : undefined;
}

/** Of all the known backslashes that a command is given; `undefined` if none of them tells. */
export function meaningOf({ runs }: Running): Meaning | undefined {
  const texts = runs.map(({ run }) =>
    run.fields
      .map((field) =>
        leavesOf(field.text).reduce((all, piece) => all + (piece.kind === "known" ? piece.bytes : " "), ""),
      )
      .join(" "),
  );
  const meanings = new Set(
    [...new Set(texts)].flatMap((text) =>
      [...text.matchAll(/\\[^]/g)].slice(0, MAX_BACKSLASHES).flatMap(({ index }) => meaningAt(text, index) ?? []),
    ),
  );
  return meanings.size > 1 ? "unclear" : [...meanings][0];
}

export const UNCLEAR = "its backslashes may be meant as escapes or as text, so choose one of its fixes in the editor";
