#!/usr/bin/env node
// The build copies this to dist/shellbytes.js. It starts the command from the bytecode beside it, if that fits.
"use strict";
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "lib-command.js");
const code = readFileSync(filename, "latin1");

/** Its first line names the engine that made it, and repeats the hash on the code's last line. */
function bytecode() {
  const stamp = `${process.version} ${process.platform} ${process.arch} ${code.slice(code.lastIndexOf("//"))}`;
  try {
    const kept = readFileSync(join(__dirname, "lib-command.bytecode"));
    return kept.toString("latin1", 0, stamp.length) === stamp ? kept.subarray(stamp.length) : undefined;
  } catch {
    // The extension is shipped without it.
    return undefined;
  }
}

new Script(code, { filename, cachedData: bytecode() }).runInThisContext()(require, __filename, __dirname);
