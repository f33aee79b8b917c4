// Takes a fresh clone to a built one. It needs nothing installed.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { node, run } from "./programs.mjs";
import { ROOT } from "./root.mjs";

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));

export const MANIFEST = readJson("package.json");

function hasLockedVersions() {
  const { packages } = readJson("package-lock.json");
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    if (folder === "" || optional) return true;
    const manifest = join(folder, "package.json");
    return existsSync(join(ROOT, manifest)) && readJson(manifest).version === version;
  });
}

export function installAndBuild() {
  if (Number.parseInt(process.versions.node) < 20) throw new Error(`This needs Node 20, not ${process.version}.`);
  if (!hasLockedVersions()) {
    console.error("Installing the build tools…");
    // `npm install --global` of a git URL hands its own settings down to this npm.
    const here = ["--global=false", "--location=project", "--prefix", ROOT];
    // With scripts on, npm would run `prepare`, and so this, without end.
    const flags = ["--ignore-scripts", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"];
    run("npm", ["ci", ...here, ...flags], { stdio: ["ignore", 2, 2] });
  }
  node(["scripts/build.mjs"]);
}
