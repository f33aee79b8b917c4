import type { Bytes } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { encloses, type Span } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import { isInWindowsPath } from "../../rules/evidence/backslashes";
import type { Word } from "../../syntax/tree";
import { leavesOf, type TargetRun, valuesOf } from "../proof/runs";
import type { ValueChunk } from "../writing/chunks";
import { programWords } from "../writing/commands";

// What the author meant by a backslash, as far as the text shows it.

export type Meaning = "escapes" | "backslashes" | "unclear";

interface Running {
  readonly runs: readonly TargetRun[];
}

interface Backslash {
  readonly meaning: Meaning;
  readonly isColour: boolean;
  /** The expansion that brought it. */
  readonly via: Span | undefined;
}

/** The start of a colour code or of another terminal sequence, however it is spelled. */
export const COLOUR_CODE = /\\(?:0?033|x1[bB]|u001[bB]|(?:33|[eE])(?=[[\](]))/;

const COLOUR_WORD =
  "colou?rs?|black|red|green|yellow|blue|magenta|purple|cyan|orange|white|gr[ae]y|bold|dim|underline|reset|normal";
const COLOUR_NAME = new RegExp(
  `^c_|(?:^|_)(?:(?:light|bright|dark|bold|txt|bld|no|end|[bl])?(?:${COLOUR_WORD})|nc|endc|clr|rst|fg|bg|esc|csi|ansi)(?:_|$)`,
  "i",
);

/** A Windows path or a pattern: its backslashes are data. */
export const NOT_ESCAPES = /(?<![\w\\])[A-Za-z]:\\|\\[(){}.*+?[\]dswDSW]/;

const PLAIN_ESCAPE = /^\\(?:[ntra]|c$|b(?![A-Za-z])|0[0-7]{0,3}|[1-3][0-7]{2}|x\p{AHex}{2}|u\p{AHex}{4})/u;
const TEX_COMMAND =
  /^\\(?:[a-z]{3,}[{[]|(?:new(?:page|line)|no(?:indent|number|rmalsize)|tableofcontents|t(?:iny|oprule)|r(?:elax|aggedright)|appendix)\b)/;
/** An escape whose last letter would hide the start of a path, as in `\tC:\new`. */
const BEFORE_DRIVE = /\\(?:[nt]|\w{1,5}\[[\d;]{0,20}m)(?=[A-Z]:\\)/g;
/** Quotes in prose may hold a coloured name. Those of an assignment or a call hold code. */
const OPENS_CODE = /(?:[=(]\s*\$?|\b(?:echo|printf?|puts)\b.*)["']/;
const SERVER_PATH = /^\\\\[\w.-]{2,}\\\w/;
const IN_JSON_STRING = /"\s*:\s*"(?:[^"\\]|\\.)*$/;
/** Some echo changes these, and they are as often data. */
const EITHER = /^\\[\\bcefvx]/;
const OF_PATTERN = /^\\[(){}.*+?[\]1-9|dswDSW]/;
const MAX_BACKSLASHES = 200;
const MAX_CONTEXT = 400;

/** In the quotes of the text itself, as in `puts("hi\n")`, an escape may be meant for whoever reads that text. */
function isInCode(line: Bytes): boolean {
  return line.split('"').length % 2 === 0 || /(?:^|[\s(=])'[^']*$/.test(line);
}

/** Every backslash of a word that starts as a path belongs to it, but for a `\n` at its end. */
function isInPath(text: Bytes, at: number, line: Bytes): boolean {
  const earlier = /\\[^\s"']*$/.exec(line)?.[0];
  const goesOn = earlier !== undefined && !/^\\n(?![\w\\])/.test(text.slice(at, at + 3));
  return isInWindowsPath(text, at) || (goesOn && isInWindowsPath(text, at - earlier.length));
}

function meaningAt(text: Bytes, at: number): Meaning | undefined {
  const rest = text.slice(at, at + 40);
  const line = text.slice(Math.max(text.lastIndexOf("\n", at) + 1, at - MAX_CONTEXT), at);
  if (isInPath(text, at, line) || SERVER_PATH.test(rest) || TEX_COMMAND.test(rest)) return "backslashes";
  if (/^\\["\\/bfnrtu]/.test(rest) && IN_JSON_STRING.test(line)) return "backslashes";
  if (COLOUR_CODE.exec(rest)?.index === 0) return isInCode(line) && OPENS_CODE.test(line) ? "unclear" : "escapes";
  if (PLAIN_ESCAPE.test(rest)) return isInCode(line) ? "unclear" : "escapes";
  if (EITHER.test(rest)) return "unclear";
  return OF_PATTERN.test(rest) ? "backslashes" : undefined;
}

/** The known backslashes of some words that tell anything. */
function backslashesIn(words: readonly Text[]): Backslash[] {
  const vias = new Map<number, Span | undefined>();
  let text = "";
  for (const word of words) {
    for (const top of word) {
      for (const piece of leavesOf([top])) {
        const bytes = piece.kind === "known" ? piece.bytes : " ";
        for (let at = bytes.indexOf("\\"); at >= 0 && vias.size < 2 * MAX_BACKSLASHES; at = bytes.indexOf("\\", at + 1))
          vias.set(text.length + at, top.via);
        text += bytes;
      }
    }
    text += " ";
  }
  text = text.slice(0, -1);
  const parted = text.replace(BEFORE_DRIVE, (escape) => " ".repeat(escape.length));
  return [...text.matchAll(/\\[^]/g)].slice(0, MAX_BACKSLASHES).flatMap(({ index }) => {
    const meaning = meaningAt(parted[index] === "\\" ? parted : text, index);
    const isColour = COLOUR_CODE.exec(text.slice(index, index + 8))?.index === 0;
    return meaning ? [{ meaning, isColour, via: vias.get(index) }] : [];
  });
}

const backslashesByRuns = new WeakMap<Running["runs"], readonly Backslash[]>();

function backslashesOf({ runs }: Running): readonly Backslash[] {
  const found =
    backslashesByRuns.get(runs) ?? runs.flatMap(({ run }) => backslashesIn(run.fields.map(({ text }) => text)));
  backslashesByRuns.set(runs, found);
  return found;
}

/** Every backslash that an expansion brings is part of a path, a pattern or JSON. */
function isData(call: Running, part: Span): boolean {
  const own = backslashesOf(call).filter(({ via }) => via && encloses(part, via));
  return own.length > 0 && own.every(({ meaning }) => meaning === "backslashes");
}

/** A value that is all data gets a `%s` of its own, and so has no say in the rest. */
function decisive(call: Running): readonly Backslash[] {
  const all = backslashesOf(call);
  const others = new Set(all.flatMap(({ meaning, via }) => (meaning === "backslashes" ? [] : [via?.start])));
  const rest = all.filter(({ via }) => !via || others.has(via.start));
  return rest.length > 0 ? rest : all;
}

/** Of the known backslashes that a command is given; `undefined` if none of them tells. */
export function meaningOf(call: Running): Meaning | undefined {
  const meanings = new Set(decisive(call).map(({ meaning }) => meaning));
  return meanings.size > 1 ? "unclear" : [...meanings][0];
}

/** Escapes and data stand together where no conversion can part them. A typed colour code can be told from the data. */
export function mixesMeanings(call: Running): boolean {
  const all = decisive(call);
  const data = new Set(all.flatMap(({ meaning, via }) => (meaning === "backslashes" ? [via?.start] : [])));
  return all.some(({ meaning, isColour, via }) => meaning === "escapes" && data.has(via?.start) && (!isColour || via));
}

export function holdsData(texts: readonly Text[]): boolean {
  return texts.some((text) => backslashesIn([text]).some(({ meaning }) => meaning === "backslashes"));
}

/** A colour code is typed in the command, and is not part of its data. */
export function typesColour(call: Running): boolean {
  return backslashesOf(call).some(({ meaning, isColour, via }) => isColour && !via && meaning === "escapes");
}

type Value = Pick<ValueChunk, "word" | "part">;

/** It holds a colour code, or is named as colours are and holds nothing else that is in sight. */
export function isColour(call: Running, { word, part }: Value): boolean {
  const { bytes } = valuesOf(call.runs, word, part);
  if (bytes !== "") return COLOUR_CODE.test(bytes) && !isData(call, part);
  if (part.kind === "substitution") return COLOUR_NAME.test(programWords(part.body[0])[0] ?? "");
  return part.kind === "parameter" && COLOUR_NAME.test(part.name);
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
  return backslash ? !NOT_ESCAPES.test(bytes) && !isData(call, value.part) : isColour(call, value);
}

export const UNCLEAR = "its backslashes may be meant as escapes or as text, so choose one of its fixes in the editor";
