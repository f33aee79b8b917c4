import { type Bytes, encodeUtf8 } from "../../server/src/bytes/encoding";
import { type LiveShell, runShell } from "../support/shells";

/** `FUZZ_SEED=7 FUZZ_SCALE=50 npx vitest run FILE` tries other cases, and more of them. */
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEPARATOR = "@@next@@";

export interface Random {
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
  /** From none to `most` results of `make`. */
  some<Item>(most: number, make: () => Item): Item[];
}

export interface Trial {
  readonly script: Bytes;
  /** What the model says that it prints; `undefined` if the model does not say. */
  readonly predicted: Bytes | undefined;
}

function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    some: (most, make) => Array.from({ length: below(most + 1) }, make),
  };
}

/** The space-separated words of a text, as bytes. */
export function words(text: string): Bytes[] {
  return encodeUtf8(text).split(" ");
}

export function quote(bytes: Bytes): Bytes {
  return `'${bytes.replaceAll("'", "'\\''")}'`;
}

/** Runs all of the predicted trials in one shell. `share` is how many of the trials had a prediction. */
export function compare(shell: LiveShell, count: number, make: (random: Random) => Trial, prelude = "") {
  const random = seeded(SEED);
  const all = Array.from({ length: count * SCALE }, () => make(random));
  const trials = all.filter((trial) => trial.predicted !== undefined);
  const script = `${prelude}\n${trials.map((trial) => `${trial.script}\nprintf ${SEPARATOR}\n`).join("")}`;
  const outputs = runShell(shell, Buffer.from(script, "latin1"), { timeoutMs: 90_000 + 10_000 * SCALE }).stdout.split(
    SEPARATOR,
  );
  const wrong = trials
    .map((trial, index) => ({ ...trial, actual: outputs[index] }))
    .slice(0, outputs.length)
    .filter((trial) => trial.actual !== trial.predicted)
    .sort((a, b) => a.script.length - b.script.length);
  return { wrong: wrong.slice(0, 10).map((trial) => JSON.stringify(trial)), share: trials.length / all.length };
}
