import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { GrammarFiles } from "../analysis";

/** The build puts both files beside the bundle. */
export async function loadGrammar(): Promise<GrammarFiles> {
  const [runtime, grammar] = await Promise.all([
    readFile(join(__dirname, "web-tree-sitter.wasm")),
    readFile(join(__dirname, "tree-sitter-bash.wasm")),
  ]);
  return { runtime, grammar };
}
