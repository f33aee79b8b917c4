import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { type GrammarFiles, type Memory, newMemory, Refusal, type Source } from "../analysis";
import type { Buffers, OpenBuffer } from "./buffers";
import type { Client } from "./client";
import { createPause, type Idle, type Pause } from "./idle";
import { projectCandidates } from "./project";
import { loadScript, type OpenScript } from "./open-script";
import type { SettingsStore } from "./settings";
import { foldersAbove, pathOf, uriOfPath } from "./uris";
import type { Workspace } from "./workspace";

/** The analyses of other open scripts are dropped, and made again on need. */
const MAX_KEPT_ANALYSES = 8;
/** Each round fetches, from the client, one more level of sourced files. */
const MAX_FETCH_ROUNDS = 16;
/** After an answer, background work waits this long for the next question. */
const PAUSE_AFTER_ANSWER_MS = 30;

/** All that an answer rests on: a state of the buffer, the settings, and the stamps of the files that were read. */
export interface Basis {
  readonly buffer: OpenBuffer;
  readonly stamps: ReadonlyMap<string, string>;
}

interface Entry extends Basis {
  readonly stamps: Map<string, string>;
  script?: Promise<OpenScript> | undefined;
  /** It passes from each entry of a buffer to the next. */
  memory: Memory;
}

export interface Question<Answer> {
  readonly uri: string;
  readonly token?: CancellationToken;
  readonly answer: (script: OpenScript, pause: Pause) => Answer | Promise<Answer>;
  /** The answer for a buffer that is refused, or whose analysis fails. Otherwise it is `null`. */
  readonly refused?: (message: string) => Answer;
}

export interface Settled<Answer> {
  readonly answer: Answer | null;
  readonly basis: Basis;
}

export interface Scripts {
  /** Answers at once. Fails with `ContentModified` if an edit comes first, as its positions are then wrong. `null` if the buffer is not open. */
  readonly ask: <Answer>(question: Question<Answer>) => Promise<Answer | null>;
  /** The same in idle time, a slice at a turn. */
  readonly askWhenIdle: <Answer>(question: Question<Answer>) => Promise<Answer | null>;
  readonly settleWhenIdle: <Answer>(question: Question<Answer>) => Promise<Settled<Answer> | undefined>;
  /** The same object for as long as earlier answers hold. */
  readonly basisOf: (uri: string) => Basis | undefined;
  readonly forget: (uri: string) => void;
  readonly forgetAll: () => void;
}

export interface ScriptSources {
  readonly client: Client;
  readonly buffers: Buffers;
  readonly workspace: Workspace;
  readonly settings: SettingsStore;
  readonly idle: Idle;
  readonly loadGrammar: () => Promise<GrammarFiles>;
}

function stopIfCancelled(token: CancellationToken | undefined): void {
  if (token?.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "cancelled");
}

export function createScripts({ client, buffers, workspace, settings, idle, loadGrammar }: ScriptSources): Scripts {
  const entries = new Map<string, Entry>();
  /** The buffers that have an analysis, the least recently used first. */
  const kept = new Set<string>();
  let lastInLine = Promise.resolve();

  function entryOf(uri: string): Entry | undefined {
    const buffer = buffers.get(uri);
    if (!buffer) return undefined;
    const old = entries.get(uri);
    if (old?.buffer === buffer && [...old.stamps].every(([file, stamp]) => workspace.stamp(file) === stamp)) return old;
    const entry: Entry = { buffer, stamps: new Map(), memory: old?.memory ?? newMemory() };
    entries.set(uri, entry);
    return entry;
  }

  async function load({ buffer, stamps, memory }: Entry): Promise<OpenScript> {
    const [editorSettings] = await Promise.all([
      settings.of(buffer.uri),
      workspace.fetch(projectCandidates(buffer.uri)),
    ]);
    function read(uri: string): Source | undefined {
      if (!stamps.has(uri)) stamps.set(uri, workspace.stamp(uri));
      return workspace.read(uri);
    }
    const holds = (uri: string): boolean =>
      workspace.holds(uri, uriOfPath(buffer.uri, foldersAbove(pathOf(buffer.uri) ?? "")[0] ?? ""));
    const log = (message: string): void => client.log(`${buffer.uri}: ${message}`);
    // An entry that has been overtaken must not void the analysis of the one that followed it.
    const isLatest = entries.get(buffer.uri)?.stamps === stamps;
    const world = { read, whyUnreadable: workspace.whyUnreadable, holds, loadGrammar, log };
    return loadScript(buffer, editorSettings, world, isLatest ? memory : newMemory());
  }

  function scriptOf(entry: Entry): Promise<OpenScript> {
    kept.delete(entry.buffer.uri);
    kept.add(entry.buffer.uri);
    entry.script ??= load(entry);
    for (const uri of [...kept].slice(0, -MAX_KEPT_ANALYSES)) {
      kept.delete(uri);
      const old = entries.get(uri);
      if (old) Object.assign(old, { script: undefined, memory: newMemory() });
    }
    return entry.script;
  }

  /** Gives a function that throws once the question is cancelled, or the text is no longer what it is now. */
  function guardOf(uri: string, token: CancellationToken | undefined): () => void {
    const document = buffers.get(uri)?.document;
    const version = document?.version;
    return () => {
      stopIfCancelled(token);
      if (buffers.get(uri)?.document === document && document?.version === version) return;
      throw new ResponseError(LSPErrorCodes.ContentModified, "the text has changed");
    };
  }

  async function attempt<Answer>(
    entry: Entry,
    { uri, token, answer, refused }: Question<Answer>,
  ): Promise<Answer | null> {
    try {
      const script = await scriptOf(entry);
      stopIfCancelled(token);
      return buffers.get(uri) === entry.buffer ? await answer(script, createPause(guardOf(uri, token))) : null;
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      if (error instanceof Refusal) return refused?.(error.message) ?? null;
      client.log(`${uri}: ${(error instanceof Error && error.stack) || String(error)}`);
      return refused?.("a fault in shellbytes, which its log describes") ?? null;
    }
  }

  async function settle<Answer>(question: Question<Answer>): Promise<Settled<Answer> | undefined> {
    let rounds = 0;
    const stopIfOld = guardOf(question.uri, question.token);
    for (let entry = entryOf(question.uri); entry;) {
      stopIfOld();
      const answer = await attempt(entry, question);
      const wanted = [...entry.stamps.keys()].filter(workspace.awaitsFetch);
      if (wanted.length > 0 && rounds++ < MAX_FETCH_ROUNDS) await workspace.fetch(wanted);
      const latest = entryOf(question.uri);
      if (latest === entry) return { answer, basis: entry };
      entry = latest;
    }
    return undefined;
  }

  async function settleWhenIdle<Answer>(question: Question<Answer>): Promise<Settled<Answer> | undefined> {
    const { uri, token } = question;
    const stopIfOld = guardOf(uri, token);
    const step = <Result>(part: Question<Result>): Promise<Settled<Result> | undefined> =>
      idle.run(() => {
        stopIfOld();
        return settle(part);
      });

    async function work(): Promise<Settled<Answer> | undefined> {
      const shells = await step({ uri, token, answer: ({ analysis }) => analysis.targets.shells });
      for (const shell of shells?.answer ?? []) {
        const slice: Question<boolean> = { uri, token, answer: ({ analysis }) => analysis.prepare(shell) };
        while ((await step(slice))?.answer === false);
      }
      const settled = await step(question);
      stopIfOld();
      return settled;
    }
    // One question at a time: more scripts than are kept would drop each other's unfinished analyses, for ever.
    const result = lastInLine.then(work);
    lastInLine = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  return {
    async ask<Answer>(question: Question<Answer>): Promise<Answer | null> {
      const settled = await settle(question);
      idle.postpone(PAUSE_AFTER_ANSWER_MS);
      return settled?.answer ?? null;
    },
    askWhenIdle: async (question) => (await settleWhenIdle(question))?.answer ?? null,
    settleWhenIdle,
    basisOf: entryOf,
    forget: (uri) => void entries.delete(uri),
    forgetAll: () => entries.clear(),
  };
}
