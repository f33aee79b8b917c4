// Node scans all of a file before it runs any of it. So the libraries that most runs never call are bundled into files
// of their own, which are read on first use. Node and the browser share them, and the analysis too.
import { createRequire } from "node:module";

/** For each file, the imports that it answers. It holds the first, which exports all that the others do. */
export const SHARED_LIBRARIES = {
  "lib-tree-sitter": ["web-tree-sitter"],
  "lib-regex": ["re2js"],
  "lib-yaml": ["yaml"],
  "lib-dockerfile": ["dockerfile-ast"],
  "lib-markdown": ["commonmark"],
};
export const NODE_LIBRARIES = { "lib-protocol": ["vscode-languageserver/node", "vscode-languageserver"] };

const STAND_IN = "stand-in";

export const entriesOf = (libraries) =>
  Object.fromEntries(Object.entries(libraries).map(([file, [name]]) => [file, name]));

/** A module with the library's exports, each of which loads it. */
function standInFor(file, name) {
  const names = Object.keys(createRequire(import.meta.url)(name));
  return `let library;
    for (const name of ${JSON.stringify(names)}) {
      Object.defineProperty(exports, name, { enumerable: true, get: () => (library ??= require("./${file}.js"))[name] });
    }`;
}

/** An esbuild plugin that gives the product's own imports a stand-in for each library. */
export const lateLibraries = (libraries) => ({
  name: "late-libraries",
  setup({ onResolve, onLoad }) {
    for (const [file, names] of Object.entries(libraries)) {
      onResolve({ filter: new RegExp(`^(${names.join("|")})$`) }, ({ kind, importer }) =>
        kind === "entry-point" || importer.includes("node_modules") ? undefined : { path: file, namespace: STAND_IN },
      );
    }
    onResolve({ filter: /^/, namespace: STAND_IN }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /^/, namespace: STAND_IN }, ({ path }) => ({ contents: standInFor(path, libraries[path][0]) }));
  },
});

/** An esbuild plugin that leaves the analysis out of a bundle. */
export const sharedAnalysis = {
  name: "shared-analysis",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.[./]*\/analysis$/ }, () => ({ path: "./lib-analysis.js", external: true })),
};
