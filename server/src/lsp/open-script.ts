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
  whyNotShell,
} from "../analysis";
import { lineEndsOf, type OpenBuffer, savedFormOf } from "./buffers";
import { asSaved, type Saved } from "./encoding";
import { findProject, type Project } from "./project";
import type { EditorSettings } from "./settings";
import { triedValuesOf } from "./tried";
import { pathOf, uriOfPath } from "./uris";

/** A buffer with its analysis. Its positions are right only until the buffer's next edit. */
export interface OpenScript {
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
  /** A place as the client counts it, which is in the buffer's text; and back. */
  readonly toClient: (place: Place) => Place;
  readonly fromClient: (place: Place) => Place;
}

export interface Surroundings extends Pick<Host, "loadGrammar" | "log"> {
  readonly read: (uri: string) => Source | undefined;
  readonly whyUnreadable: (uri: string) => string | undefined;
  /** Whether a file is in the workspace, or beside the script. */
  readonly holds: (uri: string) => boolean;
}

function settingsOf(buffer: OpenBuffer, editor: EditorSettings, project: Project | undefined): Settings {
  return {
    shell: buffer.facts.shell,
    languageId: buffer.document.languageId,
    defaultShell: project?.shell ?? editor.shell,
    defaultShellFrom: project?.shell ? "project" : "setting",
    hosts: { ...editor.hosts, ...project?.hosts },
    preset: project?.preset ?? editor.preset,
    rules: { ...editor.rules, ...project?.rules },
  };
}

/** A file of another kind gets nothing, not even a refusal for its size. */
function isForeign({ uri, document }: OpenBuffer): boolean {
  return whyNotShell({ text: document.getText(), path: pathOf(uri) }, document.languageId) !== undefined;
}

/** Throws a `Refusal` for a buffer that is not something to analyse. */
export async function loadScript(
  buffer: OpenBuffer,
  settings: EditorSettings,
  world: Surroundings,
  memory: Memory,
): Promise<OpenScript> {
  const { uri, document, facts } = buffer;
  const foreign = isForeign(buffer);
  const saved = foreign ? asSaved("", undefined, { told: undefined, sniffed: undefined }) : savedFormOf(buffer);
  const project = findProject(uri, world);
  const merged = settingsOf(buffer, settings, project);

  const sourced = new Map<string, Source | undefined>();
  function read(path: string, named?: boolean): Source | undefined {
    const file = uriOfPath(uri, path);
    if (!file || !(named === true || world.holds(file))) return undefined;
    if (!sourced.has(path)) sourced.set(path, world.read(file));
    return sourced.get(path);
  }
  const host: Host = { ...world, read };

  const whole = await analyse(saved.source, merged, host, memory);
  const analysis = foreign ? { ...whole, hasShell: false } : whole;
  const { terminal } = facts;
  let tried = facts.values?.length || terminal !== undefined ? undefined : Promise.resolve(analysis);
  // Lines and columns are the same in the buffer and in the saved file, whatever their line ends.
  const lines = lineEndsOf(buffer) ?? document;
  const offsetAt = (position: Position): number => lines.offsetAt(position) + saved.hidden;
  const positionAt = (offset: number): Position => lines.positionAt(offset - saved.hidden);
  const moved = ({ kind, start, end }: Place, move: (offset: number) => number): Place => ({
    kind,
    start: move(start),
    end: move(end),
  });
  return {
    buffer,
    saved,
    settings,
    project,
    analysis,
    withTriedValues: () =>
      (tried ??= triedValuesOf(facts).then((values) => analyse(saved.source, { ...merged, values, terminal }, host))),
    analyseInstead: (text) => analyse({ ...saved.source, text }, merged, host),
    offsetAt,
    positionAt,
    selectionOf: ({ start, end }) => ({ start: offsetAt(start), end: offsetAt(end) }),
    rangeOf: ({ start, end }) => ({ start: positionAt(start), end: positionAt(end) }),
    toClient: (place) => moved(place, (offset) => document.offsetAt(positionAt(offset))),
    fromClient: (place) => moved(place, (offset) => offsetAt(document.positionAt(offset))),
  };
}
