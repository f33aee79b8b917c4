import type { Position, Range } from "vscode-languageserver";
import {
  analyse,
  type Analysis,
  type Host,
  type Memory,
  type Place,
  type Selection,
  type Settings,
  type Source,
} from "../analysis";
import { type OpenBuffer, savedFormOf } from "./buffers";
import type { Saved } from "./encoding";
import { findProject, type Project } from "./project";
import type { EditorSettings } from "./settings";
import { triedValuesOf } from "./tried";
import { uriOfPath } from "./uris";

/** A buffer with its analysis. Its positions are right only until the buffer's next edit. */
export interface Script {
  readonly buffer: OpenBuffer;
  readonly saved: Saved;
  readonly settings: EditorSettings;
  readonly project: Project | undefined;
  readonly analysis: Analysis;
  /** With the values that the user tries. For previews only: never for findings or fixes. */
  readonly withTriedValues: () => Promise<Analysis>;
  /** Analyses other text in the buffer's place. */
  readonly analyseInstead: (text: string) => Promise<Analysis>;
  readonly offsetAt: (position: Position) => number;
  readonly positionAt: (offset: number) => Position;
  readonly selectionOf: (range: Range) => Selection;
  readonly rangeOf: (selection: Selection) => Range;
  /** A place as the client counts it, which is without a hidden byte-order mark; and back. */
  readonly toClient: (place: Place) => Place;
  readonly fromClient: (place: Place) => Place;
}

export interface Surroundings extends Pick<Host, "loadGrammar" | "log"> {
  readonly read: (uri: string) => Source | undefined;
}

function settingsOf(buffer: OpenBuffer, editor: EditorSettings, project: Project | undefined): Settings {
  return {
    shell: buffer.facts.shell,
    defaultShell: project?.shell ?? editor.shell,
    preset: project?.preset ?? editor.preset,
    rules: { ...editor.rules, ...project?.rules },
  };
}

function shifted({ kind, start, end }: Place, by: number): Place {
  return { kind, start: start + by, end: end + by };
}

/** Throws a `Refusal` for a buffer that is not something to analyse. */
export async function loadScript(
  buffer: OpenBuffer,
  settings: EditorSettings,
  world: Surroundings,
  memory: Memory,
): Promise<Script> {
  const { uri, document, facts } = buffer;
  const saved = savedFormOf(buffer);
  const project = findProject(uri, world.read);
  const merged = settingsOf(buffer, settings, project);

  const sourced = new Map<string, Source | undefined>();
  function read(path: string): Source | undefined {
    const file = uriOfPath(uri, path);
    if (file && !sourced.has(path)) sourced.set(path, world.read(file));
    return sourced.get(path);
  }
  const host: Host = { ...world, read };

  const analysis = await analyse(saved.source, merged, host, memory);
  let tried = facts.values?.length ? undefined : Promise.resolve(analysis);
  const offsetAt = (position: Position): number => document.offsetAt(position) + saved.hidden;
  const positionAt = (offset: number): Position => document.positionAt(offset - saved.hidden);
  return {
    buffer,
    saved,
    settings,
    project,
    analysis,
    withTriedValues: () =>
      (tried ??= triedValuesOf(facts).then((values) => analyse(saved.source, { ...merged, values }, host))),
    analyseInstead: (text) => analyse({ ...saved.source, text }, merged, host),
    offsetAt,
    positionAt,
    selectionOf: ({ start, end }) => ({ start: offsetAt(start), end: offsetAt(end) }),
    rangeOf: ({ start, end }) => ({ start: positionAt(start), end: positionAt(end) }),
    toClient: (place) => shifted(place, -saved.hidden),
    fromClient: (place) => shifted(place, saved.hidden),
  };
}
