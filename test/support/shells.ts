import { spawnSync } from "node:child_process";
import { accessSync, chmodSync, constants, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import type { Bytes } from "../../server/src/bytes/encoding";
import type { ShellName } from "../../server/src/dialects/dialect";

interface Launch {
  readonly command: readonly [program: string, ...flags: string[]];
  /** Succeeds in the release that the dialect stands for: `bash` on a Mac is not the `bash` dialect. */
  readonly isRelease: string;
}

const BASH_5_2 = "case $BASH_VERSION in 5.2.*) ;; *) exit 1 ;; esac";

const LAUNCHES = {
  bash: { command: ["bash"], isRelease: BASH_5_2 },
  "bash-posix": { command: ["bash", "--posix"], isRelease: BASH_5_2 },
  // dash has no version to ask for. 0.5.12 is told from older releases by \e, and from newer ones by $'…'.
  dash: { command: ["dash"], isRelease: String.raw`[ "$(echo '\e')" != '\e' ] && [ $'a' != a ]` },
  busybox: { command: ["busybox", "sh"], isRelease: "case $(busybox) in *' v1.35.'*) ;; *) exit 1 ;; esac" },
  zsh: { command: ["zsh", "-f"], isRelease: "[[ $ZSH_VERSION = 5.9* ]]" },
  ksh: { command: ["ksh93"], isRelease: "[[ $KSH_VERSION = *93u+m/1.0.* ]]" },
} as const satisfies Partial<Record<ShellName, Launch>>;

/** The shells that tests can run. The macOS pair is known only by its recordings. */
export type LiveShell = keyof typeof LAUNCHES;

export const LIVE_SHELLS = Object.keys(LAUNCHES) as LiveShell[];

export interface RunOptions {
  readonly args?: readonly string[];
  /** Added to an environment that has only `PATH` and `LC_ALL=C.UTF-8`. */
  readonly env?: Readonly<Record<string, string>>;
  /** Files to put in the script's working folder, by relative path. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  readonly timeoutMs?: number;
}

export interface ShellResult {
  readonly stdout: Bytes;
  readonly stderr: Bytes;
  /** `null` if a signal ended it. */
  readonly status: number | null;
  /** Status 0, and nothing on standard error. */
  readonly clean: boolean;
  /** It ran out of time or wrote too much, and was killed. */
  readonly killed: boolean;
}

const NOBODY = 65534;
const UNPRIVILEGED = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
/** So that no subshell or background job outlives the run. */
const OWN_GROUP = { detached: true };
const SYSTEM_PATH = "/usr/bin:/bin";

function locate(program: string): string | undefined {
  const folders = [...SYSTEM_PATH.split(":"), ...(process.env.PATH ?? "").split(delimiter)];
  return folders
    .map((folder) => join(folder, program))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

function prepare(scratch: string, script: string | Uint8Array, files: RunOptions["files"] = {}): [string, string] {
  const path = join(scratch, "script.sh");
  const cwd = join(scratch, "work");
  chmodSync(scratch, 0o755);
  mkdirSync(cwd);
  chmodSync(cwd, 0o777);
  writeFileSync(path, script, { mode: 0o644 });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  return [path, cwd];
}

function endGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

/** Runs a script from a file, never as root, in an empty scratch folder, with no input and a time limit. */
export function runShell(shell: LiveShell, script: string | Uint8Array, options: RunOptions = {}): ShellResult {
  const [name, ...flags] = LAUNCHES[shell].command;
  const program = locate(name);
  if (!program) throw new Error(`${name} is not installed`);
  const scratch = mkdtempSync(join(tmpdir(), "shellbytes-"));
  try {
    const [path, cwd] = prepare(scratch, script, options.files);
    const { stdout, stderr, status, error, pid } = spawnSync(program, [...flags, path, ...(options.args ?? [])], {
      argv0: name,
      cwd,
      env: { PATH: SYSTEM_PATH, LC_ALL: "C.UTF-8", ...options.env },
      stdio: ["ignore", "pipe", "pipe"],
      encoding: "latin1",
      timeout: options.timeoutMs ?? 10_000,
      killSignal: "SIGKILL",
      maxBuffer: 64 << 20,
      ...UNPRIVILEGED,
      ...OWN_GROUP,
    });
    if (error && !pid) throw error;
    endGroup(pid);
    return { stdout, stderr, status, clean: !error && status === 0 && stderr === "", killed: error !== undefined };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function whyUnusable(shell: LiveShell): string | undefined {
  const { command, isRelease } = LAUNCHES[shell];
  if (process.platform !== "linux") return "the dialects describe Linux builds";
  if (!locate(command[0])) return "not installed";
  return runShell(shell, isRelease).clean ? undefined : "another release is installed";
}

function findInstalled(): LiveShell[] {
  const reasons = new Map(LIVE_SHELLS.map((shell) => [shell, whyUnusable(shell)]));
  const skipped = [...reasons].flatMap(([shell, why]) => (why ? [`${shell} (${why})`] : [])).join(", ");
  if (skipped && process.env.CI) throw new Error(`CI needs every shell, and these are missing: ${skipped}`);
  if (skipped) console.warn(`Skipped real shells: ${skipped}`);
  return LIVE_SHELLS.filter((shell) => !reasons.get(shell));
}

/** The live shells that this machine has. The others are named once, and with `CI` set they are a failure. */
export const INSTALLED_SHELLS: readonly LiveShell[] = findInstalled();

export function isInstalled(shell: string): shell is LiveShell {
  return INSTALLED_SHELLS.some((installed) => installed === shell);
}
