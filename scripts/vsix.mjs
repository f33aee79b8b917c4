import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { node } from "./programs.mjs";
import { ROOT } from "./root.mjs";
import { MANIFEST } from "./setup.mjs";

export const VSIX = join(ROOT, `${MANIFEST.name}-${MANIFEST.version}.vsix`);

const RELATIVE_IMAGE = /^(!\[[^\]]*\])\((?!https:)([^)]*)\)/gm;
const RELATIVE_LINK = /(?<!!)\[([^\]]*)\]\((?!https:|#)[^)]*\)/g;

/**
 * VS Code's extension page loads no file of the package. vsce makes https addresses from `repository` in package.json.
 * With none, the links become text, and the pictures go into the page itself.
 */
function pageOf(readme) {
  const inline = (_, label, path) => `${label}(data:image/png;base64,${readFileSync(join(ROOT, path), "base64")})`;
  return readme.replace(RELATIVE_LINK, "$1").replace(RELATIVE_IMAGE, inline);
}

/** vsce takes only https pictures, which is the Marketplace's rule. So such a page is for a VSIX that is installed by hand. */
function putPage(archive, page) {
  // A fresh clone has no packages until the build has installed them.
  const { unzipSync, zipSync } = createRequire(import.meta.url)("fflate");
  const files = { ...unzipSync(readFileSync(archive)), "extension/readme.md": Buffer.from(page) };
  writeFileSync(archive, zipSync(files, { level: 9 }));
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
    if (!MANIFEST.repository) writeFileSync(join(stage, "README.md"), `# ${MANIFEST.name}\n`);
    vsce(["package", "--allow-missing-repository", "--out", draft], stage);
    if (!MANIFEST.repository) putPage(draft, pageOf(readFileSync(join(ROOT, "README.md"), "utf8")));
    renameSync(draft, VSIX);
  } finally {
    for (const path of [stage, draft]) rmSync(path, { recursive: true, force: true });
  }
}
