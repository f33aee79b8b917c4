import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { node, run } from "../../scripts/programs.mjs";
import { VSIX } from "../../scripts/vsix.mjs";
import { assertHasLibraries, assertLicences, assertWorks, scratchFolder } from "./installed.mjs";

const BELONGS = [
  /^(package\.json|readme\.md|LICENSE\.txt)$/,
  /^dist\/(shellbytes|server-web|extension|extension-web)\.js$/,
  /^dist\/lib-(analysis|command|protocol|tree-sitter|regex|yaml|dockerfile|markdown)\.js$/,
  /^dist\/(web-tree-sitter\.wasm|tree-sitter-bash\.wasm|THIRD-PARTY-LICENSES\.txt)$/,
  /^(media|schemas|syntaxes)\/.*\.(md|png|svg|json)$/,
  // A diagnostic opens its rule's page, which links to the others. The walkthrough opens the tour.
  /^(docs\/.*\.md|examples\/tour\.sh)$/,
];

test("the VSIX", async (context) => {
  node(["scripts/package.mjs"]);
  const folder = scratchFolder(context);
  run("unzip", ["-q", VSIX, "-d", folder]);
  const extension = join(folder, "extension");
  const read = (file) => readFileSync(join(extension, file), "utf8");

  await context.test("is under 1.5 MB", () => {
    assert.ok(statSync(VSIX).size < 1_500_000, `it has ${statSync(VSIX).size} bytes`);
  });

  await context.test("holds only what runs", () => {
    const files = readdirSync(extension, { recursive: true }).filter((file) =>
      statSync(join(extension, file)).isFile(),
    );
    assert.deepEqual(
      files.filter((file) => !BELONGS.some((pattern) => pattern.test(file))),
      [],
    );
  });

  await context.test("holds every file that its manifest names", () => {
    const { main, browser, icon, contributes } = JSON.parse(read("package.json"));
    const named = JSON.stringify(contributes).match(/(?<=")(\.\/)?(docs|media|schemas|syntaxes)\/[^"]+/g);
    assert.deepEqual(
      [main, browser, icon, ...named].filter((file) => !existsSync(join(extension, file))),
      [],
    );
  });

  await context.test("carries its licence and those of what it bundles", () => {
    assert.match(read("LICENSE.txt"), /^MIT License/);
    assertLicences(read("dist/THIRD-PARTY-LICENSES.txt"));
    assert.match(read("dist/THIRD-PARTY-LICENSES.txt"), /^vscode-languageclient \d/m);
  });

  await context.test("has a page with its pictures in text, and no link that VS Code would show broken", () => {
    assert.match(read("readme.md"), /secret⏎[^]*-e·umask·027⏎[^]*github-file-format/);
    assert.match(read("readme.md"), /^# shellbytes/);
    assert.doesNotMatch(read("readme.md"), /\]\((?!https:|#)|<img/);
  });

  await context.test("has a server that works from where it is unpacked", () => {
    const command = [process.execPath, join(extension, "dist/shellbytes.js")];
    assertWorks(command, folder);
    assertHasLibraries(command, folder);
  });
});
