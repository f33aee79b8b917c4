import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { COMMAND } from "../../scripts/root.mjs";

export const IS_POSIX = process.platform !== "win32";

type Content = string | Uint8Array;

/** Each character is one byte. */
export const raw = (bytes: string) => Buffer.from(bytes, "latin1");
export const hexOf = (content: Content) => Buffer.from(content).toString("hex");

/** A scratch folder with these files, which lasts for one test, and the built command to run in it. */
export function project(files: Readonly<Record<string, Content>> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "shellbytes-cli-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  const options = { cwd: folder, maxBuffer: Infinity, timeout: 100_000, killSignal: "SIGKILL" } as const;

  function start(program: string, args: readonly string[], input: Content = "", env = {}) {
    const all = { ...options, input, env: { ...process.env, NO_COLOR: "", TERM: "xterm", ...env } };
    const { status, stdout, stderr } = spawnSync(program, args, all);
    return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
  }

  /** A command line for sh, in which `shellbytes` is the built command. */
  const withCommand = (line: string) => `shellbytes() { "$TEST_NODE" "$TEST_COMMAND" "$@"; }; ${line}`;
  const variables = { TEST_NODE: process.execPath, TEST_COMMAND: COMMAND, SHELL: "/bin/sh" };

  return {
    folder,
    path,
    read: (name: string) => readFileSync(path(name)),
    run: (args: readonly string[], input?: Content) => start(process.execPath, [COMMAND, ...args], input),
    sh: (line: string) => start("sh", ["-c", withCommand(line)], "", variables),
    /** Needs util-linux's `script`. */
    onTerminal: (line: string, env = {}) =>
      start("script", ["-qec", withCommand(line), "/dev/null"], "", { ...variables, ...env }),
  };
}
