import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { likelyTargetCount } from "../analysis";
import { type Checked, checkFile, type Terms } from "./checking";
import { tuneForFiles } from "./engine";
import { type FormatName, FORMATS } from "./formats/formats";
import { fileInput, type Input } from "./input";
import { firstLineOf } from "./walk";

// Several threads check the files of one run. Each takes the next file that no other has taken.

interface Job {
  readonly name: string;
  readonly terms: Terms;
}

/** What every thread is given. */
interface Work {
  readonly format: FormatName;
  readonly jobs: readonly Job[];
  /** The number of jobs taken, in memory that the threads share. */
  readonly taken: Int32Array;
}

/** A thread takes as long to start as this much text takes to check. */
const BYTES_FOR_A_THREAD = 60_000;
/** Each has a heap of its own. */
const MAX_THREADS = 4;
/** A longer run is done in order, so that its report comes as it goes. */
const MAX_REORDERED = 50;

/** `undefined` for what only the main thread should read, such as a pipe. */
function sizeOf({ path, isPiped }: Input): number | undefined {
  try {
    const stats = path === undefined || isPiped ? undefined : statSync(path);
    return stats?.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

interface SizedInput {
  readonly input: Input;
  readonly size: number;
}

/** In this order the threads end at about the same time. A script is evaluated once for each of its targets. */
function costliestFirst(files: readonly SizedInput[]): SizedInput[] {
  return files
    .map((file) => ({ ...file, cost: file.size * likelyTargetCount(firstLineOf(file.input.name)) }))
    .sort((a, b) => b.cost - a.cost);
}

/** Does the next job, and gives its number and result; `undefined` if none is left. */
async function doNext({ format, jobs, taken }: Work): Promise<readonly [number, Checked] | undefined> {
  const index = Atomics.add(taken, 0, 1);
  const job = jobs[index];
  return job && [index, await checkFile(fileInput(job.name), job.terms, FORMATS[format]())];
}

/** The life of a thread other than the main one. */
export async function serveThread(): Promise<void> {
  const work = workerData as Work;
  tuneForFiles(work.jobs.length);
  for (let done = await doNext(work); done; done = await doNext(work)) parentPort?.postMessage(done);
}

export interface Threads {
  /** `undefined` for a file that was not shared out, or whose thread has died: the caller checks it. */
  readonly resultOf: (input: Input) => Promise<Checked | undefined>;
  readonly stop: () => void;
}

export function shareOut(inputs: readonly Input[], termsOf: (input: Input) => Terms, format: FormatName): Threads {
  const files = inputs.flatMap((input) => {
    const size = sizeOf(input);
    return size === undefined ? [] : { input, size };
  });
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const count = Math.min(availableParallelism(), MAX_THREADS, files.length, Math.floor(bytes / BYTES_FOR_A_THREAD));
  if (count < 2) {
    tuneForFiles(inputs.length);
    return { resultOf: () => Promise.resolve(undefined), stop: () => undefined };
  }

  const ordered = files.length <= MAX_REORDERED ? costliestFirst(files) : files;
  const numbers = new Map(ordered.map(({ input }, index) => [input, index]));
  const jobs = ordered.map(({ input }) => ({ name: input.name, terms: termsOf(input) }));
  const work: Work = { format, jobs, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const results = new Map<number, Checked>();
  const running = new Set<Worker>();
  let wake: (() => void) | undefined;

  function startThread(): void {
    const worker = new Worker(new URL(import.meta.url), { workerData: work });
    running.add(worker);
    worker.on("message", ([index, result]: readonly [number, Checked]) => {
      results.set(index, result);
      wake?.();
    });
    // Its file is checked again by the caller, who then meets the cause.
    worker.on("error", () => undefined);
    worker.on("exit", () => {
      running.delete(worker);
      wake?.();
    });
  }

  async function resultOf(input: Input): Promise<Checked | undefined> {
    const index = numbers.get(input);
    if (index === undefined) return undefined;
    // Messages arrive only between turns of the event loop.
    for (await setImmediate(); !results.has(index); await setImmediate()) {
      const done = await doNext(work);
      if (done) results.set(...done);
      else if (running.size === 0) break;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    const result = results.get(index);
    results.delete(index);
    return result;
  }

  for (let started = 1; started < count; started++) startThread();
  return { resultOf, stop: () => running.forEach((worker) => void worker.terminate()) };
}
