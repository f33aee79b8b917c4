// `npm run package`: builds the extension, and prints the path of its VSIX.
import { main } from "./programs.mjs";
import { installAndBuild } from "./setup.mjs";
import { packageVsix, VSIX } from "./vsix.mjs";

await main(() => {
  installAndBuild();
  packageVsix();
  console.log(VSIX);
});
