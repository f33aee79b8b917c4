// `npm test`. Arguments go to vitest: `npm test -- test/cli`.
import { main, node } from "./programs.mjs";
import { installAndBuild } from "./setup.mjs";

await main(() => {
  installAndBuild();
  node(["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)]);
});
