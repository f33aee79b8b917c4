import { encodeUtf8 } from "./bytes/encoding";
import type { Source } from "./bytes/source";
import type { Answers } from "./embedded/answers";
import { hostAnswers, NO_HOST } from "./embedded/host-file";
import { scriptAnswers } from "./embedded/script";
import { evaluate, type Memory, recall, type World } from "./evaluate/interpreter";
import { type HostId, hostOf, loadHost, shellOfImage } from "./hosts/hosts";
import type { RuleSettings } from "./rules/findings";
import { parseScript } from "./syntax/parse";
import { type GrammarFiles, loadedRecovery, loadRecovery } from "./syntax/recovery";
import { type Kept, parseRest, withKept } from "./syntax/reparse";
import { detectTargets, type TargetSettings } from "./syntax/targets";
import type { Script } from "./syntax/tree";

export * from "./bytes/encoding";
export * from "./bytes/source";
export { SHELL_NAMES, type ShellName } from "./dialects/dialect";
export { type Memory, newMemory } from "./evaluate/interpreter";
export * from "./fixes/fixes";
export { whyNotShell } from "./hosts/foreign";
export { HOST_IDS, type HostId, hostOf, mayBeHost } from "./hosts/hosts";
export * from "./preview/previews";
export * from "./rules/findings";
export type { GrammarFiles } from "./syntax/recovery";
export * from "./syntax/targets";

export const MAX_FILE_BYTES = 10 * 1024 * 1024;

export interface Settings
  extends TargetSettings, RuleSettings, Pick<World, "values" | "emptyEnvironment" | "terminal" | "findingsOnly"> {
  /** The editor's name for the file's language, which may tell its host where its path does not. */
  readonly languageId?: string | undefined;
  /** `false` turns a host off. */
  readonly hosts?: Readonly<Partial<Record<string, boolean>>> | undefined;
}

/** All that the analysis takes from outside. */
export interface Host extends Pick<World, "read"> {
  /** Called on the first syntax error. */
  readonly loadGrammar?: (() => Promise<GrammarFiles>) | undefined;
  /** Hears of a fault in one rule or fix, which is then left out. */
  readonly log?: ((message: string) => void) | undefined;
}

/** Offsets, spans and edits are the file's own, also for shell that is written inside something else. */
export interface Analysis extends Answers {
  /** The language around the shell; absent for a script. */
  readonly host: HostId | undefined;
  /** If not, it is a host file with no shell in it, or one whose host is turned off. */
  readonly hasShell: boolean;
}

/** The input is not something to analyse; the message names the cause. */
export class Refusal extends Error {}

export function refuseIfTooLarge(size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  throw new Refusal(`the file has ${size.toLocaleString("en")} bytes, and the limit is 10 MB`);
}

async function parseWithRecovery(
  source: Source,
  { loadGrammar, log }: Host,
  kept?: Kept,
): Promise<[Script, World["parse"]]> {
  const loaded = loadGrammar && loadedRecovery();
  const script = (kept && parseRest(source, kept)) ?? parseScript(source, loaded);
  if (loaded) return [script, (other: Source): Script => parseScript(other, loaded)];
  if (script.problems.length === 0 || !loadGrammar) return [script, parseScript];
  try {
    const recovery = await loadRecovery(loadGrammar);
    const parse = (other: Source): Script => parseScript(other, recovery);
    return [parse(source), parse];
  } catch (error) {
    log?.(`recovery from syntax errors is not available: ${String(error)}`);
    return [script, parseScript];
  }
}

/** With a `memory`, it reuses the work of the last analysis that had the same one. That analysis is then void. */
export async function analyse(
  given: Source,
  settings: Settings = {},
  host: Host = {},
  memory?: Memory,
): Promise<Analysis> {
  if (given.text.length * 3 > MAX_FILE_BYTES) refuseIfTooLarge(encodeUtf8(given.text).length);
  const { values, emptyEnvironment, terminal, findingsOnly, shell } = settings;
  const outside = { values, emptyEnvironment, terminal, findingsOnly, read: host.read };
  const surroundings = { settings, shell, world: { ...outside, parse: parseScript }, log: host.log, shellOfImage };
  const id = hostOf(given, settings.languageId);
  if (id) {
    const language = settings.hosts?.[id] === false ? NO_HOST : await loadHost(id);
    const { text } = given;
    if (
      !text.includes("\n") &&
      text.trimEnd().includes("\r") &&
      id !== "npm" &&
      language.extract({ ...given, text: text.replaceAll("\r", "\n") }).length > 0
    )
      throw new Refusal("its lines end in CR alone; save it with LF line ends");
    return Object.assign(hostAnswers(given, language, surroundings), { host: id });
  }
  const { source, kept } = memory ? recall(memory, given) : { source: given, kept: undefined };
  const [parsed, parse] = await parseWithRecovery(source, host, kept);
  const script = kept ? withKept(parsed, kept) : parsed;
  if (memory) memory.script = script;
  const isPlain = !values && !emptyEnvironment && terminal === undefined;
  const relay = memory && isPlain ? { checkpoints: memory.checkpoints, edited: kept?.lines.length ?? 0 } : undefined;
  const evaluation = evaluate(script, detectTargets(script, settings), { ...outside, parse }, relay);
  return { ...scriptAnswers(evaluation, surroundings), host: undefined, hasShell: true };
}
