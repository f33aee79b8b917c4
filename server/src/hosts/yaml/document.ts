import { type Document, isAlias, isMap, isScalar, isSeq, type Node, type Scalar, visit } from "yaml";
import type { HostLanguage, Mapped } from "../../embedded/fragment";
import { lineEndOf, lineStartOf, skipBlankLines } from "../../syntax/scanning";
import { parseLeniently } from "./parsing";
import { decodeScalar } from "./scalars";

/** A YAML value, with its aliases followed and its `<<` keys merged. An alias is the same object as its anchor. */
export interface Yaml {
  /** Where its key stands; without one, where it starts. */
  readonly at: number;
  /** It as typed. */
  readonly typed: string;
  readonly tag: string | undefined;
  /** Empty unless it is a mapping. */
  readonly entries: ReadonlyMap<string, Yaml>;
  readonly items: readonly Yaml[] | undefined;
  /** Absent unless it is a scalar. */
  readonly text: string | undefined;
  /** A scalar's text with its positions; `undefined` if a syntax error may have cut it. */
  readonly read: () => Mapped | undefined;
}

const NO_ENTRIES: ReadonlyMap<string, Yaml> = new Map();
/** An action of Helm or Jinja where YAML expects a key or a value. */
const TEMPLATE_ACTION = /^[ \t]*(?:- +)*(?:[\w.-]+: +)?\{[{%]/gm;
const TEMPLATE_WORDS = /(?<!\$)\{\{-? *(?:\$?\.(?:Values|Release|Chart)\b|(?:include|template) "|cookiecutter\.)/;
const MAX_DEPTH = 100;

export function child(node: Yaml | undefined, ...keys: readonly string[]): Yaml | undefined {
  return keys.reduce<Yaml | undefined>((parent, key) => parent?.entries.get(key), node);
}

/** The items of a list; a single value counts as a list of one. */
export function listOf(node: Yaml | undefined): readonly Yaml[] {
  return node ? (node.items ?? [node]) : [];
}

/** The texts of a list of scalars; `undefined` if one cannot be read. */
export function wordsOf(node: Yaml | undefined): Mapped[] | undefined {
  const words = (node?.items ?? []).map((item) => item.read());
  return (!node || node.items) && words.every((word) => word !== undefined) ? words : undefined;
}

/** Whether every YAML reader takes it as it is typed. `1.10`, `010` and `True` may be respelled. */
function readsAsTyped({ type, value, source = "" }: Scalar): boolean {
  return (
    type !== "PLAIN" ||
    typeof value === "string" ||
    (value !== null && /^(?:true|false|0|-?[1-9]\d{0,14})$/.test(source))
  );
}

function converted(file: string, root: unknown, errors: readonly number[]): Yaml {
  const anchors = new Map<string, Yaml>();

  /** An error on the next line may be a line of the scalar that has lost its indentation. */
  function isIntact(from: number, to: number): boolean {
    const end = lineEndOf(file, skipBlankLines(file, file[to - 1] === "\n" ? to : lineEndOf(file, to)));
    return !errors.some((error) => lineStartOf(file, from) <= error && error <= end);
  }

  function entriesOf(node: unknown, depth: number): ReadonlyMap<string, Yaml> {
    if (!isMap(node)) return NO_ENTRIES;
    const entries = new Map<string, Yaml>();
    for (const { key, value } of node.items) {
      const name = isScalar(key) ? (key.source ?? "") : "";
      const entry = convert(value, depth + 1, isScalar(key) ? key.range?.[0] : undefined);
      if (name !== "<<") entries.set(name, entry);
      else {
        for (const [merged, inherited] of listOf(entry).flatMap((base) => [...base.entries]))
          if (!entries.has(merged)) entries.set(merged, inherited);
      }
    }
    return entries;
  }

  function convert(given: unknown, depth: number, key?: number): Yaml {
    const anchored = isAlias(given) && anchors.get(given.source);
    if (anchored) return anchored;
    const node = depth < MAX_DEPTH ? (given as Node | null) : null;
    const [from = key ?? 0, to = from] = node?.range ?? [];
    const scalar = isScalar(node) && readsAsTyped(node) ? node : undefined;
    let mapped: Mapped | undefined;
    const yaml: Yaml = {
      at: key ?? from,
      typed: file.slice(from, to),
      tag: node?.tag,
      entries: entriesOf(node, depth),
      items: isSeq(node) ? node.items.map((item) => convert(item, depth + 1)) : undefined,
      text: scalar?.source,
      read: () => (mapped ??= scalar && isIntact(from, to) ? decodeScalar(file, scalar) : undefined),
    };
    if (node?.anchor) anchors.set(node.anchor, yaml);
    return yaml;
  }

  return convert(root, 0);
}

/** A template has none. */
function parseUnlessTemplate(file: string): Document.Parsed[] {
  if (TEMPLATE_WORDS.test(file)) return [];
  const documents = parseLeniently(file);
  let actions = [...file.matchAll(TEMPLATE_ACTION)].map(({ 0: text, index }) => index + text.length - 1);
  for (const document of actions.length > 0 ? documents : []) {
    visit(document, {
      Scalar(_, { type, range }): void {
        if (type !== "PLAIN" && range) actions = actions.filter((at) => at < range[0] || at >= range[1]);
      },
    });
  }
  return actions.length > 0 ? [] : documents;
}

let latest: { readonly file: string; readonly documents: Document.Parsed[] } | undefined;

/** A file is asked for its scripts and then for its first mistake, and is parsed once for both. */
function parsedDocuments(file: string): Document.Parsed[] {
  if (latest?.file !== file) latest = { file, documents: parseUnlessTemplate(file) };
  return latest.documents;
}

/** The documents of a YAML file, as far as they can be read. */
export function documentsOf(file: string): Yaml[] {
  return parsedDocuments(file).map(({ contents, errors }) =>
    converted(
      file,
      contents,
      errors.map(({ pos }) => pos[0]),
    ),
  );
}

export function inYaml(extract: HostLanguage["extract"]): HostLanguage {
  return {
    comment: ["# ", ""],
    extract,
    mistakeIn(text: string): { at: number; message: string } | undefined {
      const [first] = parsedDocuments(text).flatMap(({ errors }) => errors);
      return first && { at: first.pos[0], message: `invalid YAML: ${first.message}` };
    },
  };
}
