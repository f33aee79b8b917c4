import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import type { Diagnostic } from "vscode-languageserver";
import { type ClientOptions, startClient } from "./client";

/** A server for one test, which must log no fault and end cleanly. */
export async function server(options?: ClientOptions) {
  const client = await startClient(options);
  onTestFinished(async () => {
    const status = await client.stop();
    expect({ status, log: client.heard("window/logMessage") }).toEqual({ status: 0, log: [] });
  });
  return client;
}

/** A scratch folder for one test. */
export function folder(files: Readonly<Record<string, string | Uint8Array>> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "shellbytes-lsp-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name: string) => join(root, name);
  function write(name: string, content: string | Uint8Array) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { path, write, uri: (name: string) => pathToFileURL(path(name)).href };
}

export const codesOf = (diagnostics: readonly Diagnostic[]) => diagnostics.map(({ code }) => code);
export const has = (code: string) => (diagnostics: Diagnostic[]) => codesOf(diagnostics).includes(code);
export const isEmpty = (diagnostics: Diagnostic[]) => diagnostics.length === 0;
