import { type Document, isScalar, parseAllDocuments, type Scalar, visit } from "yaml";
import { quotedText } from "./scalars";

const MAX_MENDS = 8;
const QUOTED = /(?:'(?:[^']|'')*'|"(?:[^"\\]|\\[^])*")(?=[ \t]*(?:\r?\n|$| #))/y;
/** A line that is more likely the next entry than more of a string, which is then one that is being typed. */
const ENTRY = /\n[ \t]*(?:- |[\w.-]+:(?:\s|$))/;

function parsed(text: string): Document.Parsed[] {
  return parseAllDocuments(text, { uniqueKeys: false, prettyErrors: false, logLevel: "silent" });
}

function quotedScalars(documents: readonly Document.Parsed[]): Scalar[] {
  const scalars: Scalar[] = [];
  for (const document of documents) {
    visit(document, (_, node) => {
      if (isScalar(node) && node.type?.startsWith("QUOTE")) scalars.push(node);
    });
  }
  return scalars;
}

/** The first string that the parser cut short at a line with too little indentation. */
function cutString(text: string, documents: readonly Document.Parsed[]): [from: number, to: number] | undefined {
  const error = documents.flatMap(({ errors }) => errors).find(({ message }) => /closing .quote/.test(message));
  const [from] = (error && quotedScalars(documents).find(({ range }) => range?.[1] === error.pos[0])?.range) ?? [];
  if (from === undefined) return undefined;
  QUOTED.lastIndex = from;
  const typed = QUOTED.exec(text)?.[0];
  return typed === undefined || ENTRY.test(typed) ? undefined : [from, from + typed.length];
}

/** The standard wants each line of a quoted string indented. The hosts' own parsers do not, and so neither does this. */
export function parseLeniently(file: string): Document.Parsed[] {
  const mended = new Set<number>();
  let [text, documents] = [file, parsed(file)];
  for (let cut = cutString(text, documents); cut && mended.size < MAX_MENDS; cut = cutString(text, documents)) {
    const [from, to] = cut;
    if (mended.has(from)) break;
    mended.add(from);
    text = text.slice(0, from) + text.slice(from, to).replace(/[\r\n]/g, " ") + text.slice(to);
    documents = parsed(text);
  }
  for (const scalar of mended.size > 0 ? quotedScalars(documents) : [])
    if (mended.has(scalar.range?.[0] ?? -1)) scalar.source = quotedText(file, scalar).text;
  return documents;
}
