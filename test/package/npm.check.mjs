import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { run } from "../../scripts/programs.mjs";
import { ROOT } from "../../scripts/root.mjs";
import { assertHasLibraries, assertLicences, assertWorks, scratchFolder } from "./installed.mjs";

/** A git URL gives what is committed, not the work tree. */
const GIT_URL = `git+${pathToFileURL(ROOT).href}`;

function npm(args, cwd) {
  return run("npm", [...args, "--no-audit", "--no-fund", "--loglevel=error"], { cwd, stdio: ["ignore", "pipe", 2] });
}

function assertInstalled(command, folder, cwd) {
  assertWorks([command], cwd);
  assertHasLibraries([command], cwd);
  const contents = ["LICENSE", "README.md", "dist", "docs", "package.json", "schemas"];
  assert.deepEqual(readdirSync(folder).sort(), contents);
  const { main, browser, bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  for (const file of [main, browser, ...Object.values(bin)]) assert.ok(existsSync(join(folder, file)), file);
  assertLicences(readFileSync(join(folder, "dist/THIRD-PARTY-LICENSES.txt"), "utf8"));
  assert.ok(existsSync(join(folder, "docs/rules/echo-option-printed.md")));
}

function assertInstallsGlobally(prefix, ...args) {
  npm(["install", "--global", "--prefix", prefix, ...args], prefix);
  assertInstalled(join(prefix, "bin/shellbytes"), join(prefix, "lib/node_modules/shellbytes"), prefix);
}

test("the command installs from npm pack", (context) => {
  const folder = scratchFolder(context);
  const archive = npm(["pack", "--pack-destination", folder], ROOT).trim().split("\n").at(-1);
  assertInstallsGlobally(folder, join(folder, archive));
});

test("the command installs globally from a git URL", (context) => {
  assertInstallsGlobally(scratchFolder(context), "--install-links", GIT_URL);
});

test("the command installs in a project from a git URL", (context) => {
  const folder = scratchFolder(context);
  npm(["init", "--yes"], folder);
  npm(["install", "--save-dev", GIT_URL], folder);
  assertInstalled(join(folder, "node_modules/.bin/shellbytes"), join(folder, "node_modules/shellbytes"), folder);
});

test("the lock file names no registry, so it installs from any", () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  assert.deepEqual(
    Object.keys(packages).filter((folder) => "resolved" in packages[folder]),
    [],
  );
});
