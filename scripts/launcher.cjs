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
const filename = join(folder, "lib-command.js");
const code = readFileSync(filename, "latin1");

/**
 * Its first line names the engine that made it, and repeats the hash on the code's last line. Then comes its own hash,
 * since V8 crashes on bytecode that is damaged.
 */
function bytecode() {
  const stamp = `${process.version} ${process.platform} ${process.arch} ${code.slice(code.lastIndexOf("//"))}`;
  try {
    const kept = readFileSync(join(folder, "lib-command.bytecode"));
    if (kept.toString("latin1", 0, stamp.length) !== stamp) return undefined;
    const data = kept.subarray(stamp.length + HASH_BYTES);
    const hash = createHash("sha1").update(data).digest();
    return hash.equals(kept.subarray(stamp.length, stamp.length + HASH_BYTES)) ? data : undefined;
  } catch {
    // The extension is shipped without it.
    return undefined;
  }
}

new Script(code, { filename, cachedData: bytecode() }).runInThisContext()(createRequire(launcher), launcher, folder);
