import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { node } from "./programs.mjs";
import { ROOT } from "./root.mjs";
import { MANIFEST } from "./setup.mjs";

export const VSIX = join(ROOT, `${MANIFEST.name}-${MANIFEST.version}.vsix`);

const RELATIVE_IMAGE = /^!\[[^\]]*\]\((?!https:)[^)]*\)\n+/gm;
const RELATIVE_LINK = /\[([^\]]*)\]\((?!https:|#)[^)]*\)/g;

/**
 * VS Code's extension page loads only https images and links. vsce makes those from `repository` in package.json.
 * With none, the page goes without them, rather than show them broken.
 */
function storePage(readme) {
  return MANIFEST.repository ? readme : readme.replace(RELATIVE_IMAGE, "").replace(RELATIVE_LINK, "$1");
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
