import { expect, test } from "vitest";
import { CancellationTokenSource, type CodeAction, LSPErrorCodes } from "vscode-languageserver";
import { applyEdits } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { runShell } from "../support/shells";
import { server } from "./fixtures";

const named = (actions: CodeAction[], id: string) => actions.find(({ data }) => data.fix === id);

test("a fix is a quick fix where it answers a finding, and a rewrite elsewhere", async () => {
  const client = await server();
  const uri = client.open("#!/bin/sh\necho -n one\necho two\n");
  const diagnostics = await client.diagnostics(uri);
  const quick = named(await client.actions(uri, "one"), "echo-to-printf");
  expect(quick).toMatchObject({ kind: "quickfix", diagnostics, data: { keepsBytes: false } });
  const rewrite = named(await client.actions(uri, "two"), "echo-to-printf");
  expect(rewrite).toMatchObject({ kind: "refactor.rewrite", data: { keepsBytes: true } });
  expect(rewrite?.diagnostics).toBeUndefined();
  expect(client.applied(uri, rewrite)).toBe("#!/bin/sh\necho -n one\nprintf 'two\\n'\n");
});

test.each([
  "echo hi\r\necho $1\r\n\r\n",
  "#!/bin/sh\r\necho 'a\\nb'\r\necho c\n",
  "cat <<END\r\n  a\r\nEND\r\n",
  "cat <<END\r\na\r\n END\r\n",
  "# \r\r\necho 'a\rb'\r\n",
])("every edit of %j reaches the buffer as the command line would make it", async (script) => {
  const client = await server();
  const uri = client.open(script);
  const fixes = (await analyseScript(script)).fixes.at({ start: 0, end: script.length }, { quick: true });
  const actions = await client.actions(uri, script, { triggerKind: 2 });
  expect(fixes.map(({ id }) => id)).toContain("remove-carriage-returns");
  expect(actions.map((action) => client.applied(uri, action))).toEqual(
    fixes.map(({ edits }) => applyEdits(script, edits)),
  );
});

test("only the kinds that are asked for are offered", async () => {
  const client = await server();
  const uri = client.open("echo 'a\\nb'\n");
  for (const [only, kind] of [
    ["quickfix", "quickfix"],
    ["refactor", "refactor.rewrite"],
  ]) {
    const kinds = (await client.actions(uri, "echo", { only: [only] })).map((action) => action.kind);
    expect(kinds.filter((other) => other !== kind)).toEqual([]);
  }
  expect(await client.actions(uri, "echo", { only: ["source.organizeImports"] })).toEqual([]);
  expect(await client.actions(uri, "echo", { only: ["quickfix"] })).not.toEqual([]);
});

test("an edit names the version that it is for, where the client takes one", async () => {
  const client = await server({ capabilities: { workspace: { workspaceEdit: { documentChanges: true } } } });
  const uri = client.open("echo a\n");
  client.replace(uri, "a", "b");
  const action = named(await client.actions(uri, "echo", { triggerKind: 2 }), "echo-to-printf");
  expect(action?.edit?.documentChanges).toMatchObject([{ textDocument: { uri, version: 2 } }]);
});

test("fix-all takes the fixes that keep the bytes, also those that collide, and leaves the others", async () => {
  const client = await server();
  client.notify("workspace/didChangeConfiguration", { settings: { shellbytes: { preset: "strict" } } });
  const script = '# 😀\necho "<$(echo in)>"\nv=-n\ncat <<<"x" | sha256sum\n';
  const uri = client.open(script);
  const [all, ...others] = await client.actions(uri, "echo", { only: ["source.fixAll"] });
  expect(others).toEqual([]);
  expect(all).toMatchObject({ kind: "source.fixAll.shellbytes", data: { fix: "fix-all", keepsBytes: true } });
  const fixed = client.applied(uri, all);
  expect(fixed).not.toContain("echo");
  expect(fixed).toContain('cat <<<"x" | sha256sum');
  expect(runShell("bash", fixed).stdout).toBe(runShell("bash", script).stdout);
  expect(await client.actions(client.open(fixed), "printf", { only: ["source.fixAll"] })).toEqual([]);
});

test("a selection of several echos can be converted at once", async () => {
  const client = await server();
  const uri = client.open("echo a\necho b\necho c\n");
  const action = named(await client.actions(uri, "echo a\necho b"), "convert-echoes");
  expect(client.applied(uri, action)).toBe("printf 'a\\n'\nprintf 'b\\n'\necho c\n");
});

test("converting every echo counts those that change bytes, and can leave them out", async () => {
  const client = await server();
  const uri = client.open('#!/bin/sh\necho a\necho "m: $1"\n');
  const convert = (safe: boolean) => client.request("shellbytes/convertEchoes", { uri, safe });
  expect(await convert(false)).toMatchObject({ version: 1, kept: 1, changed: 1, skipped: 0 });
  expect(await convert(true)).toMatchObject({ kept: 1, changed: 0, skipped: 1 });
});

test.each([
  ["textDocument/codeAction", { context: { diagnostics: [], only: ["source.fixAll"] } }],
  ["textDocument/codeAction", { context: { diagnostics: [], only: ["refactor"] } }],
  ["shellbytes/convertEchoes", { safe: true }],
])("%s %j on many echos lets a hover in, and stops when cancelled or overtaken", async (method, params) => {
  const client = await server();
  client.notify("workspace/didChangeConfiguration", { settings: { shellbytes: { preset: "strict" } } });
  const script = 'echo "a $1"\n'.repeat(3000);
  const uri = client.open(script);
  await client.diagnostics(uri);
  const all = { uri, textDocument: { uri }, range: client.rangeOf(uri, script), ...params };
  const source = new CancellationTokenSource();
  const stops = [
    [LSPErrorCodes.RequestCancelled, source.token, () => source.cancel()],
    [LSPErrorCodes.ContentModified, undefined, () => client.replace(uri, "a", "b")],
  ] as const;
  for (const [code, token, stop] of stops) {
    const failure = client.request(method, all, token).catch((error: unknown) => error);
    expect(await client.hover(uri, "echo")).toContain("bytes");
    stop();
    expect(await failure).toMatchObject({ code });
  }
});

test("tried values change the previews, and never the findings or the fixes", async () => {
  const client = await server();
  const uri = client.open('#!/bin/sh\necho "$1"\n');
  const before = await client.actions(uri, "echo");
  client.notify("shellbytes/bufferFacts", { uri, values: [["1", "-e"]] });
  expect(await client.hover(uri, "echo")).toMatch(/tried[^]*2d 65 0a/);
  expect(await client.actions(uri, "echo")).toEqual(before);
  client.replace(uri, '"\n', '"\n\n');
  expect(await client.diagnostics(uri)).toEqual([]);
});

test.each([
  ["a\\tb", "61 5c 74 62"],
  ["$'a\\tb\\xff'", "61 09 62 ff"],
  ["$'a'; echo $'b'", "24 27 61 27 3b"],
])("the tried value %s is %s", async (typed, hex) => {
  const client = await server();
  const uri = client.open('printf %s "$1"\n');
  client.notify("shellbytes/bufferFacts", { uri, values: [["1", typed]] });
  expect(await client.hover(uri, "printf")).toContain(hex);
});

test("an old version of a file gets hovers, but no findings and no fixes", async () => {
  const client = await server();
  client.notify("shellbytes/bufferFacts", { uri: "git:/a.sh", passive: true });
  const uri = client.open("echo 'a\\nb'\n", "git:/a.sh");
  expect(await client.diagnostics(uri)).toEqual([]);
  expect(await client.actions(uri, "echo")).toEqual([]);
  expect(await client.hover(uri, "echo")).toContain("5 bytes");
});
