// Bundles the command, the server and the extension into dist/. `node scripts/build.mjs analysis cli` builds two targets.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { withBytecode } from "./bytecode.mjs";
import { entriesOf, lateLibraries, NODE_LIBRARIES, SHARED_LIBRARIES, sharedAnalysis } from "./libraries.mjs";
import { licencesOf } from "./licences.mjs";
import { ROOT } from "./root.mjs";

const DIST = join(ROOT, "dist");
const WASM = ["web-tree-sitter/web-tree-sitter.wasm", "tree-sitter-bash/tree-sitter-bash.wasm"];

// Only an ES module has import.meta.url. In a browser, web-tree-sitter reads it and does not use it.
const MODULE_URL = {
  banner: {
    js: '"use strict";\nconst moduleUrl = typeof __filename === "string" ? require("node:url").pathToFileURL(__filename).href : "file:///";',
  },
  define: { "import.meta.url": "moduleUrl" },
};
const NODE = { platform: "node", target: "node20", format: "cjs", mainFields: ["module", "main"] };
const BROWSER = { platform: "browser", target: "es2022", format: "cjs" };

const TARGETS = {
  // It keeps its names, so that a logged stack can be read.
  analysis: {
    ...BROWSER,
    entryPoints: { "lib-analysis": "server/src/analysis.ts" },
    plugins: [lateLibraries(SHARED_LIBRARIES)],
    banner: { js: '"use strict";' },
    minifyIdentifiers: false,
  },
  cli: {
    ...NODE,
    ...MODULE_URL,
    entryPoints: { "lib-command": "server/src/cli/main.ts", ...entriesOf(NODE_LIBRARIES) },
    plugins: [lateLibraries(NODE_LIBRARIES), sharedAnalysis],
  },
  libraries: {
    ...BROWSER,
    ...MODULE_URL,
    entryPoints: entriesOf(SHARED_LIBRARIES),
    external: ["fs/promises", "module"],
  },
  "server-web": { ...BROWSER, entryPoints: { "server-web": "server/src/lsp/worker.ts" }, plugins: [sharedAnalysis] },
  extension: { ...NODE, entryPoints: { extension: "client/src/node.ts" }, external: ["vscode"] },
  "extension-web": {
    ...BROWSER,
    entryPoints: { "extension-web": "client/src/browser.ts" },
    external: ["vscode"],
  },
};

/** A running test or editor never sees half a file. */
function publish(name, contents) {
  const draft = join(DIST, `.${name}.${process.pid}`);
  writeFileSync(draft, contents, { mode: name === "shellbytes.js" ? 0o755 : 0o644 });
  renameSync(draft, join(DIST, name));
}

/** esbuild leaves these in patterns and tagged templates, and one is enough for Node to decode the whole file slowly. */
function inAscii(code) {
  if (/String\.raw`[^`]*[^\0-\x7f]/.test(code))
    throw new Error("String.raw would show the escape of a wide character.");
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Gives the source files that went into the bundle. */
async function buildTarget(name) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    outdir: DIST,
    bundle: true,
    write: false,
    metafile: true,
    minifyIdentifiers: true,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: "none",
    logLevel: "warning",
    ...TARGETS[name],
  });
  for (const { path, text } of outputFiles) {
    const name = basename(path);
    const files = /^lib-(command|analysis)\./.test(name)
      ? withBytecode(name, inAscii(text))
      : { [name]: inAscii(text) };
    for (const [file, contents] of Object.entries(files)) publish(file, contents);
  }
  return Object.keys(metafile.inputs);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);
const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) {
  console.error(`No target "${unknown}". The targets are: ${Object.keys(TARGETS).join(", ")}.`);
  process.exit(2);
}

mkdirSync(DIST, { recursive: true });
publish("shellbytes.js", readFileSync(join(ROOT, "scripts/launcher.cjs")));
for (const path of WASM) publish(basename(path), readFileSync(join(ROOT, "node_modules", path)));

const results = await Promise.allSettled(names.map(buildTarget));
results.forEach(({ status, reason }, index) => {
  if (status === "fulfilled") return;
  // esbuild has printed its own errors already.
  console.error(`The target "${names[index]}" failed to build${reason.errors ? "." : `: ${reason.message}`}`);
  process.exitCode = 1;
});

if (!process.exitCode && Object.keys(TARGETS).every((name) => names.includes(name))) {
  const inputs = [...results.flatMap(({ value }) => value), ...WASM.map((path) => `node_modules/${path}`)];
  publish("THIRD-PARTY-LICENSES.txt", licencesOf(inputs));
}
