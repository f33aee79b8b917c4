// Compiling the command costs each of its threads a tenth of a second, so the build keeps V8's bytecode beside it.
import { createHash } from "node:crypto";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

function bytecodeOf(code) {
  setFlagsFromString("--no-lazy");
  const script = new Script(code);
  // V8 takes bytecode only under the flags with which it was written out.
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** The two files that a bundle becomes. V8 checks only the length of the code, so both carry its hash. */
export function withBytecode(name, bundle) {
  const hash = `// ${createHash("sha256").update(bundle).digest("hex")}\n`;
  const code = `(function (module, require, __filename, __dirname) {${bundle}})\n${hash}`;
  const stamp = `${process.version} ${process.platform} ${process.arch} ${hash}`;
  const bytecode = bytecodeOf(code);
  const checked = [Buffer.from(stamp), createHash("sha1").update(bytecode).digest(), bytecode];
  return { [name]: code, [name.replace(/js$/, "bytecode")]: Buffer.concat(checked) };
}
