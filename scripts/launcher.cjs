#!/usr/bin/env node
// The build copies this to dist/shellbytes.js. It starts the command from the bytecode beside it, if that fits.
"use strict";
const { createHash } = require("node:crypto");
const { readFileSync, realpathSync } = require("node:fs");
const { createRequire } = require("node:module");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

const HASH_BYTES = 20;
const launcher = realpathSync(__filename);
const folder = dirname(launcher);
const nodeRequire = createRequire(launcher);

/**
 * Its first line names the engine that made it, and repeats the hash on the code's last line. Then comes its own hash,
 * since V8 crashes on bytecode that is damaged.
 */
function bytecodeOf(name, code) {
  const stamp = `${process.version} ${process.platform} ${process.arch} ${code.slice(code.lastIndexOf("//"))}`;
  try {
    const kept = readFileSync(join(folder, `${name}.bytecode`));
    if (kept.toString("latin1", 0, stamp.length) !== stamp) return undefined;
    const data = kept.subarray(stamp.length + HASH_BYTES);
    const hash = createHash("sha1").update(data).digest();
    return hash.equals(kept.subarray(stamp.length, stamp.length + HASH_BYTES)) ? data : undefined;
  } catch {
    // The extension is shipped without it.
    return undefined;
  }
}

function load(name, require) {
  const filename = join(folder, `${name}.js`);
  const code = readFileSync(filename, "latin1");
  const module = { exports: {} };
  new Script(code, { filename, cachedData: bytecodeOf(name, code) }).runInThisContext()(
    module,
    require,
    launcher,
    folder,
  );
  return module.exports;
}

const analysis = load("lib-analysis", nodeRequire);
load("lib-command", (path) => (path === "./lib-analysis.js" ? analysis : nodeRequire(path)));
