import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { node } from "./programs.mjs";
import { COMMAND, ROOT } from "./root.mjs";
import { MANIFEST } from "./setup.mjs";

export const VSIX = join(ROOT, `${MANIFEST.name}-${MANIFEST.version}.vsix`);

const RELATIVE_IMAGE = /^!\[[^\]]*\]\(docs\/images\/(\w+)\.png\)/gm;
const RELATIVE_LINK = /\[([^\]]*)\]\((?!https:|#)[^)]*\)/g;

/** For each picture of the README, the example that it shows and the command that draws the same in text. */
const PICTURES = {
  script: ["script.sh", "sh", "show"],
  dockerfile: ["Dockerfile", "dockerfile", "show"],
  workflow: ["workflow.yml", "yaml", "check"],
};

function drawn(name) {
  const [file, language, command] = PICTURES[name];
  const cwd = join(ROOT, "examples");
  const { stdout } = spawnSync(process.execPath, [COMMAND, command, file], { cwd, encoding: "utf8" });
  const picture = command === "show" ? stdout.replace(/^.*\n/, "").replace(/^ {2}/gm, "") : stdout.split("\n\n")[0];
  return `\`\`\`${language}\n${readFileSync(join(cwd, file), "utf8")}\`\`\`\n\n\`\`\`text\n${picture.trimEnd()}\n\`\`\``;
}

/**
 * VS Code's extension page loads a picture only from an http or https address: not from the package, and not as data.
 * vsce makes such addresses from `repository` in package.json. With none, the pictures are drawn in text.
 */
function storePage(readme) {
  return MANIFEST.repository
    ? readme
    : readme.replace(RELATIVE_IMAGE, (_, name) => drawn(name)).replace(RELATIVE_LINK, "$1");
}

function vsce(args, cwd) {
  const program = join(ROOT, "node_modules/@vscode/vsce/vsce");
  return node([program, ...args, "--no-dependencies"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
}

/** Packages what is in dist/, from a copy, so that the README in the checkout stays as it is. */
export function packageVsix() {
  const stage = mkdtempSync(join(tmpdir(), "shellbytes-vsix-"));
  const draft = `${VSIX}.${process.pid}.vsix`;
  try {
    const files = vsce(["ls"], ROOT).trim().split(/\r?\n/);
    for (const file of [...files, ".vscodeignore"]) cpSync(join(ROOT, file), join(stage, file));
    writeFileSync(join(stage, "README.md"), storePage(readFileSync(join(ROOT, "README.md"), "utf8")));
    vsce(["package", "--allow-missing-repository", "--out", draft], stage);
    renameSync(draft, VSIX);
  } finally {
    for (const path of [stage, draft]) rmSync(path, { recursive: true, force: true });
  }
}
