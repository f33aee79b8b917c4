import {
  analyse,
  type Analysis,
  counted,
  type Host,
  Refusal,
  type Settings,
  type Source,
  whyNotShell,
} from "../analysis";
import { causeOf } from "../files/cause";
import { loadGrammar } from "../files/grammar";
import { readerWithin } from "../files/script";
import type { Input } from "./input";
import { placeOf } from "./location";
import { clearProgress, showProgress } from "./progress";
import { settingsFor } from "./settings";
import { complain, note } from "./terminal";

export async function readShell(input: Input): Promise<Source> {
  const source = await input.read();
  const cause = whyNotShell(source);
  if (cause) throw new Refusal(cause);
  return source;
}

export function analyseInput(input: Input, source: Source, flags: Settings): Promise<Analysis> {
  return analyse(source, settingsFor(input, flags), hostFor(input, note));
}

export function hostFor({ name, folder }: Input, tell: (line: string) => void): Host {
  return { read: readerWithin([".", folder]), loadGrammar, log: (message) => tell(`${name}: ${message}`) };
}

/** Silence about a statement that was not read would pass for approval. */
export function unreadNotes({ name }: Input, { problems }: Analysis): string[] {
  const [first] = problems;
  if (!first) return [];
  const more = problems.length > 1 ? ` (and ${counted(problems.length - 1, "more place")})` : "";
  return [`${placeOf(name, first)}: not read: ${first.message}${more}`];
}

export function noteUnread(input: Input, analysis: Analysis): void {
  for (const message of unreadNotes(input, analysis)) note(message);
}

export function causeFor({ name }: Input, error: unknown): string {
  // Node gives a name that is not UTF-8 with its bytes replaced, and then cannot open it.
  const isMisnamed = name.includes("\ufffd") && !(error instanceof Refusal);
  return causeOf(error) + (isMisnamed ? "; a file's name must be valid UTF-8" : "");
}

/** One file's fault costs only that file: it is named, `failed` hears the cause, and the others are still done. */
export async function forEachInput<Each extends Input>(
  inputs: readonly Each[],
  work: (input: Each) => Promise<void>,
  failed?: (input: Each, cause: string) => Promise<void> | void,
): Promise<void> {
  for (const [index, input] of inputs.entries()) {
    showProgress(index, inputs.length, input.name);
    try {
      await work(input);
    } catch (error) {
      const cause = causeFor(input, error);
      complain(`${input.name}: ${cause}`);
      await failed?.(input, cause);
    }
  }
  clearProgress();
}
