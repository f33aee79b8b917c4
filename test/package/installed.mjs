import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder outside the checkout, which lasts for one test. */
export function scratchFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "shellbytes-package-"));
  context.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The script needs recovery, and the command says on standard error if it has not got the .wasm files for that. */
export function assertWorks([program, ...args], cwd) {
  const script = "echo a\nx=$(if\necho b\n";
  const { stdout, stderr } = spawnSync(program, [...args, "show", "--json", "-c", script], { cwd, encoding: "utf8" });
  assert.match(stderr, /^shellbytes: -c:\d+:\d+: not read: .*\n$/);
  const outputs = JSON.parse(stdout)[0].sites.map(({ output }) => output);
  assert.deepEqual(outputs, [[{ hex: "610a" }], [{ hex: "620a" }]]);
}

/** These need libraries that are files of their own. */
export function assertHasLibraries([program, ...args], cwd) {
  const shown = spawnSync(program, [...args, "show", "--json", "-c", "echo ab | sed 's/a*b/c/'"], { cwd });
  assert.deepEqual(JSON.parse(shown.stdout)[0].stdout, [{ hex: "630a" }]);
  for (const [name, input] of [
    ["Dockerfile", "FROM debian\nRUN echo -e a\n"],
    [".gitlab-ci.yml", "a:\n  script: echo 'a\\nb'\n"],
    ["a.md", "```sh\necho 'a\\nb'\n```\n"],
  ])
    assert.equal(spawnSync(program, [...args, "check", "--stdin-filename", name, "-"], { cwd, input }).status, 1);
  assert.match(spawnSync(program, [...args, "explain", "sudo-redirect"], { cwd }).stdout.toString(), /## Instead/);
  const request = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: { capabilities: {} } });
  const input = `Content-Length: ${request.length}\r\n\r\n${request}`;
  assert.equal(spawnSync(program, [...args, "--stdio"], { cwd, input, encoding: "utf8" }).stderr, "");
}

export function assertLicences(text) {
  for (const name of ["unbash", "web-tree-sitter", "tree-sitter-bash", "commander", "vscode-languageserver"]) {
    assert.match(text, new RegExp(`^${name} \\d`, "m"));
  }
}
