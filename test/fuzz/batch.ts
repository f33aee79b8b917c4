import { availableParallelism } from "node:os";
import { type LiveShell, runShell } from "../support/shells";

export interface Job {
  readonly shell: LiveShell;
  readonly script: string;
  readonly env: Readonly<Record<string, string>>;
  readonly args: readonly string[];
}

export interface Outcome {
  readonly stdout: string;
  /** What the script wrote to the file `log`. */
  readonly log: string;
  readonly clean: boolean;
}

const COMMANDS: Record<LiveShell, string> = {
  bash: "bash",
  "bash-posix": "bash --posix",
  dash: "dash",
  busybox: "busybox sh",
  zsh: "zsh -f",
  ksh: "ksh93",
};

const MAX_SECONDS = 2;
const MAX_FILE_BYTES = 4 * 2 ** 20;
const LANES = availableParallelism();
/** The limit on processes counts all of the user's, so it is set from the number that the machine has now. */
const LIMITS = `set -e; IFS=' /' read -r _ _ _ _ tasks _ </proc/loadavg
ulimit -p $((tasks + 16 * ${LANES})); ulimit -c 0; ulimit -t ${MAX_SECONDS}; ulimit -f ${MAX_FILE_BYTES / 512}; ulimit -v 131072; set +e`;
const STREAMS = ["status", "times", "stdout", "stderr", "log"];

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The streams are files, so all writers append: opening /dev/stdout with `>` would erase what was written. */
function launch({ shell, env, args }: Job, index: number): string {
  const variables = Object.entries(env).map(([name, value]) => `${name}=${quoted(value)}`);
  const command = [...variables, COMMANDS[shell], `../${index}.sh`, ...args.map(quoted)].join(" ");
  const run = `${command} >>../${index}.stdout 2>>../${index}.stderr; echo $? >../${index}.status`;
  return `cd ${index}; unset OLDPWD; : >log; times >../${index}.times; ${run}; times >>../${index}.times; cd ..`;
}

/** The processor time of a job, from what `times` printed before and after it. */
function secondsIn(times: string): number {
  const all = [...times.matchAll(/(\d+)m([\d.]+)s/g)].map(
    ([, minutes, seconds]) => Number(minutes) * 60 + Number(seconds),
  );
  return all.reduce((sum, each, index) => (index < all.length / 2 ? sum - each : sum + each), 0);
}

/**
 * Runs each job in a folder of its own, with limits on processes, processor time, file size and memory. One shell starts them
 * all, which costs a fraction of starting each from Node. A job that a signal or a limit ended, or the whole batch if it hangs, gives nothing.
 */
export function runBatch(jobs: readonly Job[]): (Outcome | undefined)[] {
  if (jobs.length === 0) return [];
  const paths = jobs.flatMap((_, index) =>
    STREAMS.map((name) => (name === "log" ? `${index}/log` : `${index}.${name}`)),
  );
  const launches = jobs.map(launch);
  const driver = [
    LIMITS,
    `mkdir ${jobs.map((_, index) => index).join(" ")}`,
    ...Array.from(
      { length: LANES },
      (_, lane) => `{ :\n${launches.filter((_, index) => index % LANES === lane).join("\n")}\n} &`,
    ),
    "wait",
    `stat -c %s ${paths.join(" ")} && cat ${paths.join(" ")}`,
  ];
  const files = {
    "library.sh": "unused=1\n",
    ...Object.fromEntries(jobs.map(({ script }, index) => [`${index}.sh`, script])),
  };
  const { stdout, stderr, status, killed } = runShell("dash", driver.join("\n"), { files, timeoutMs: 120_000 });
  if (killed) return jobs.map(() => undefined);
  if (status !== 0) throw new Error(`the batch failed: ${stderr}`);
  const sizes = stdout.split("\n", paths.length);
  let at = sizes.join("\n").length + 1;
  const contents = sizes.map((size) => stdout.slice(at, (at += Number(size))));
  return jobs.map((_, index) => {
    const [ended = "", times = "", output = "", errors = "", log = ""] = contents.slice(index * STREAMS.length);
    const signalled = Number(ended) > 128 && Number(ended) < 160;
    // A limit may also end a subshell alone, after which the script goes on.
    const limited =
      secondsIn(times) > 0.9 * MAX_SECONDS ||
      [output, errors, log].some(({ length }) => length >= MAX_FILE_BYTES) ||
      /alloc: .*cannot allocate/.test(errors);
    return signalled || limited ? undefined : { stdout: output, log, clean: Number(ended) === 0 && errors === "" };
  });
}
