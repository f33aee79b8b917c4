// `npm start`: builds, prints the tour's previews, packages the extension, and opens the tour in an editor.
import { randomBytes } from "node:crypto";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import {
  CODE_SERVER_FOLDER,
  CODE_SERVER_SIZE,
  installCodeServer,
  isCodeServerInstalled,
  isCodeServerSupported,
  startCodeServer,
} from "./code-server.mjs";
import { isOnPath, main, node, run } from "./programs.mjs";
import { COMMAND, ROOT } from "./root.mjs";
import { installAndBuild, MANIFEST } from "./setup.mjs";
import { packageVsix, VSIX } from "./vsix.mjs";

const TOUR = "examples/tour.sh";
const BY_HAND = `In VS Code, run "Extensions: Install from VSIX…", pick that file, and open ${TOUR}.`;

/** Enter alone, Ctrl+C and Ctrl+D all mean no. */
function agrees(question) {
  const lines = createInterface({ input: process.stdin, output: process.stdout });
  return new Promise((resolve) => {
    lines.once("close", () => resolve(false));
    lines.question(`${question} [y/N] `, (answer) => {
      resolve(/^y(es)?$/i.test(answer.trim()));
      lines.close();
    });
  });
}

function openInVsCode() {
  run("code", ["--install-extension", VSIX, "--force"]);
  console.log(`To remove it: code --uninstall-extension ${MANIFEST.publisher}.${MANIFEST.name}`);
  run("code", ["--new-window", join(ROOT, TOUR)]);
}

async function offerBrowser() {
  const cost = isCodeServerInstalled()
    ? "It is downloaded already."
    : `It is a download from npm that takes ${CODE_SERVER_SIZE}, in ${CODE_SERVER_FOLDER}.`;
  console.log(`\nThere is no \`code\` on PATH, but VS Code can run in your browser (code-server).\n${cost}`);
  if (!(await agrees("Start it?"))) return console.log(BY_HAND);
  console.log(isCodeServerInstalled() ? "Starting…" : "Downloading…");
  await installCodeServer();
  const password = randomBytes(12).toString("hex");
  const editor = await startCodeServer({ vsix: VSIX, stateFolder: join(ROOT, ".cache/code-server"), password });
  const tour = join(ROOT, TOUR);
  console.log(`\nOpen:     ${editor.urlOf(dirname(tour), tour)}\nPassword: ${password}\n\nCtrl+C ends it.`);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, editor.stop);
  await editor.ended;
}

await main(async () => {
  installAndBuild();
  node([COMMAND, "show", TOUR]);
  packageVsix();
  console.log(`\nThe extension: ${VSIX}`);
  if (!process.stdin.isTTY || !process.stdout.isTTY) return;
  if (isOnPath("code")) openInVsCode();
  else if (isCodeServerSupported()) await offerBrowser();
  else console.log(BY_HAND);
});
