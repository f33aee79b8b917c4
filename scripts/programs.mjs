// Starts Node, npm and other programs in the same way on every system. It needs nothing installed.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ROOT } from "./root.mjs";

const IS_WINDOWS = process.platform === "win32";

/** Under `npm run`, these variables would point an inner npm at this project. */
const OUTER_NPM = /^npm_(package_|lifecycle_|config_(local_)?prefix$)/i;

export function isOnPath(name) {
  const files = IS_WINDOWS ? [`${name}.cmd`, `${name}.exe`] : [name];
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.some((folder) => files.some((file) => existsSync(join(folder, file))));
}

/** Throws if it fails. Gives its output if `stdio` pipes it. */
export function run(program, args, options = {}) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_NPM.test(name)));
  const all = { cwd: ROOT, env, stdio: "inherit", encoding: "utf8", maxBuffer: Infinity, ...options };
  // On Windows npm and code are batch files, which only a shell starts.
  const { status, signal, error, stdout } =
    IS_WINDOWS && program !== process.execPath
      ? spawnSync([program, ...args.map((arg) => `"${arg}"`)].join(" "), { ...all, shell: true })
      : spawnSync(program, args, all);
  if (error) throw new Error(`${program} could not be run: ${error.message}`);
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} ended with ${signal ?? `status ${status}`}`);
  return stdout;
}

export const node = (args, options) => run(process.execPath, args, options);

/** Runs a script's steps, and ends with one line, not a stack, if one fails. */
export async function main(steps) {
  try {
    await steps();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
