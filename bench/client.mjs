import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { SCRATCH } from "./measure.mjs";

const CAP_MS = 300_000;

export function connect([program, ...args]) {
  // An empty path turns bash-language-server's linting off.
  const env = { ...process.env, SHELLCHECK_PATH: "" };
  const child = spawn(program, args, { cwd: SCRATCH, env, stdio: ["pipe", "pipe", "inherit"], timeout: CAP_MS });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const waiting = new Set();
  connection.onRequest(() => null);
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, version }) => {
    for (const each of waiting)
      if (each.uri === uri && (each.version ?? version) === version && waiting.delete(each)) each.resolve();
  });
  child.once("exit", () => {
    for (const { reject } of waiting) reject(new Error(`${args[0]} ended`));
    connection.dispose();
  });
  connection.listen();
  return {
    connection,
    /** The next for this file, or for this version of it. */
    diagnosticsOf(uri, version) {
      const next = new Promise((resolve, reject) => waiting.add({ uri, version, resolve, reject }));
      // A session that fails stops the server before it has waited for this.
      next.catch(() => undefined);
      return next;
    },
    peak: () => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024,
    stop: () => child.kill(),
  };
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
