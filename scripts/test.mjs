// `npm test`. Arguments go to vitest: `npm test -- test/cli`. With `--long`, the sweeps that it samples run in full.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { main, node } from "./programs.mjs";
import { ROOT } from "./root.mjs";
import { installAndBuild } from "./setup.mjs";

function sweeps() {
  const tests = readdirSync(join(ROOT, "test"), { recursive: true }).filter((name) => name.endsWith(".test.ts"));
  return tests
    .map((name) => join("test", name))
    .filter((path) => readFileSync(join(ROOT, path), "utf8").includes("support/scale"));
}

await main(() => {
  installAndBuild();
  // Node reads these at every start, which hundreds of tests would pay for. None opens a connection.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const args = process.argv.slice(2);
  if (args[0] === "--long") process.env.SHELLBYTES_LONG = "1";
  node(["node_modules/vitest/vitest.mjs", "run", ...(args[0] === "--long" ? [...sweeps(), ...args.slice(1)] : args)]);
});
