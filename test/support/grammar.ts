import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { GrammarFiles } from "../../server/src/syntax/recovery";

const { resolve } = createRequire(import.meta.url);

/** The recovery grammar, from node_modules. */
export async function loadGrammar(): Promise<GrammarFiles> {
  return {
    runtime: await readFile(resolve("web-tree-sitter/web-tree-sitter.wasm")),
    grammar: await readFile(resolve("tree-sitter-bash/tree-sitter-bash.wasm")),
  };
}
