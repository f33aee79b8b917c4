import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { COMMAND } from "../../scripts/root.mjs";
import { codesOf, folder, has, isEmpty, server } from "./fixtures";

const FAULT = "#!/bin/sh\necho -e 'a\\tb'\n";
const LITERALS = { textDocument: { codeAction: { codeActionLiteralSupport: {}, disabledSupport: true } } };
const FIX_ALL = { only: ["source.fixAll"] };

test("requests before initialize and after shutdown get their errors", () => {
  const hover = {
    method: "textDocument/hover",
    params: { textDocument: { uri: "a:b" }, position: { line: 0, character: 0 } },
  };
  const messages = [
    hover,
    { method: "initialize", params: { capabilities: {} } },
    { method: "a" },
    { method: "shutdown" },
    hover,
  ];
  const framed = messages
    .map((each, id) => JSON.stringify({ jsonrpc: "2.0", id, ...each }))
    .map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`);
  const feed = `{ cat; until [ "$(grep -o '"id"' out | wc -l)" = 5 ]; do sleep 0.1; done; } | "$0" "$1" --stdio >out; cat out`;
  const { stdout } = spawnSync("sh", ["-c", feed, process.execPath, COMMAND], {
    input: framed.join(""),
    cwd: folder({ out: "" }).path("."),
    timeout: 100_000,
  });
  const answers = stdout
    .toString()
    .split(/Content-Length: \d+\r\n\r\n/)
    .slice(1)
    .map((body) => JSON.parse(body));
  expect(answers.sort((a, b) => a.id - b.id).map(({ error }) => error?.code)).toEqual([
    -32002,
    undefined,
    -32601,
    undefined,
    -32600,
  ]);
});

test("a client without literals gets commands, which apply their edit", async () => {
  const client = await server({ answers: { "workspace/applyEdit": () => ({ applied: true }) } });
  const uri = client.open(FAULT);
  const [{ command, arguments: args }] = (await client.actions(uri, "-e")) as never;
  await client.request("workspace/executeCommand", { command, arguments: args });
  expect(client.applied(uri, client.heard("workspace/applyEdit")[0])).toContain("printf 'a\\tb\\n'");
});

test("a command fails if the editor refuses its edit, or the text has changed", async () => {
  const client = await server({
    answers: { "workspace/applyEdit": () => ({ applied: false, failureReason: "locked" }) },
  });
  const uri = client.open(FAULT);
  const [{ command, arguments: args }] = (await client.actions(uri, "-e")) as never;
  const execute = () => client.request("workspace/executeCommand", { command, arguments: args });
  await expect(execute()).rejects.toThrow(/did not apply the fix: locked/);
  client.replace(uri, "echo", "true; echo");
  await expect(execute()).rejects.toMatchObject({ code: -32801 });
  expect(client.heard("workspace/applyEdit")).toHaveLength(1);
});

test("a client that names no kind sees fix-all, and a selection's own action first", async () => {
  const client = await server({ capabilities: LITERALS, answers: { "workspace/configuration": () => [null] } });
  const files = folder({ ".shellbytes.json": '{ "preset": "strict" }' });
  const text = "echo a\necho b\necho c";
  const actions = await client.actions(client.open(text, files.uri("a.sh")), text, { triggerKind: 1 });
  expect([actions[0].data.fix, actions.some(({ data }) => data.fix === "fix-all")]).toEqual(["convert-echoes", true]);
  expect(new Set(actions.map(({ title }) => title)).size).toBe(actions.length);
});

test("a refused fix is disabled, with its reason", async () => {
  const client = await server({ capabilities: LITERALS });
  const actions = await client.actions(client.open("cat <<END\n\ta\nEND\n"), "<<");
  expect(actions.find(({ data }) => data.fix === "heredoc-indent")?.disabled?.reason).toMatch(/tab/);
});

test("beside ShellCheck, its fix is not offered twice", async () => {
  const client = await server();
  const uri = client.open("v='a  b'\necho $v\n");
  const idsWith = async (diagnostics) => (await client.actions(uri, "$v", { diagnostics })).map(({ data }) => data.fix);
  expect(await idsWith([])).toContain("quote-expansion");
  expect(
    await idsWith([{ source: "shellcheck", code: "SC2086", message: "", range: client.rangeOf(uri, "$v") }]),
  ).not.toContain("quote-expansion");
});

test("without file watching, a changed sourced file is noticed", async () => {
  const files = folder({ "lib.sh": "v=-n\n" });
  const client = await server();
  const uri = client.open('. ./lib.sh\necho "$v"\n', files.uri("a.sh"));
  await client.diagnostics(uri, has("echo-swallows-argument"));
  files.write("lib.sh", "v=fine\n");
  expect(await client.diagnostics(uri, isEmpty)).toEqual([]);
});

test.each([
  ["a typo", '{ "preset": "strict", "exclued": ["*.sh"] }', /"exclued"/],
  ["UTF-16", Buffer.from('\ufeff{ "exclude": ["*.sh"] }', "utf16le"), /UTF-16/],
])("with %s in the project file, nothing is fixed on saving", async (_, content, message) => {
  const files = folder({ ".shellbytes.json": content });
  const client = await server();
  client.notify("workspace/didChangeConfiguration", { settings: { shellbytes: { preset: "strict" } } });
  expect(await client.actions(client.open("echo a\n"), "echo", FIX_ALL)).toHaveLength(1);
  expect(await client.actions(client.open("echo a\n", files.uri("a.sh")), "echo", FIX_ALL)).toEqual([]);
  expect((await client.diagnostics(files.uri(".shellbytes.json")))[0].message).toMatch(message);
});

test("a project file that cannot be read stops fixes on saving, as it stops the command", async () => {
  const files = folder({ ".shellbytes.json": '{ "preset": "strict" }', "a/.shellbytes.json/b": "" });
  const client = await server();
  expect(await client.actions(client.open("echo a\n", files.uri("a/a.sh")), "echo", FIX_ALL)).toEqual([]);
  expect((await client.diagnostics(files.uri("a/.shellbytes.json")))[0].message).toBe("it is not a regular file");
});

test("line ends that another program mixes are seen, with or without a change of the text", async () => {
  const files = folder({ "a.sh": "echo a\necho b\n" });
  const client = await server();
  const uri = client.open("echo a\necho b\n", files.uri("a.sh"));
  await client.diagnostics(uri, isEmpty);
  files.write("a.sh", "echo a\necho b\r\n");
  expect(await client.hover(uri, "echo b")).toContain("3 bytes");
  await client.diagnostics(uri, has("carriage-return"));
  files.write("a.sh", "echo a\necho bb\r\n");
  await client.hover(uri, "echo b");
  client.replace(uri, "b", "bb");
  expect(await client.hover(uri, "echo b")).toContain("4 bytes");
  files.write("a.sh", "echo a\necho bb\n");
  expect(await client.hover(uri, "echo b")).toContain("3 bytes");
  await client.diagnostics(uri, isEmpty);
});

test.each([
  ["true\nif then echo lost; fi\n", /its statement cannot be read/],
  ["#!/bin/sh\recho a\r", /CR alone/],
])("a conversion lists what it could not read in %j", async (text, reason) => {
  const client = await server();
  expect(await client.request("shellbytes/convertEchoes", { uri: client.open(text), safe: false })).toMatchObject({
    edits: [],
    left: [{ reason: expect.stringMatching(reason) }],
  });
});

test("the status of a refused buffer gives the cause", async () => {
  const client = await server();
  const uri = client.open("echo a\n");
  client.notify("shellbytes/bufferFacts", { uri, encoding: "utf16le" });
  expect(await client.request("shellbytes/statusAt", { uri, position: { line: 0, character: 0 } })).toEqual({
    kind: "refused",
    message: expect.stringContaining("UTF-16"),
  });
});

test("line ends that the editor has made uniform are the saved file's, until an edit", async () => {
  const files = folder({ "a.sh": "echo a\necho b\r\necho c\n", "lib.sh": "u=1\nv=x\r\n" });
  const client = await server();
  const uri = client.open("echo a\necho b\necho c\n", files.uri("a.sh"));
  expect(await client.hover(uri, "echo b")).toMatch(/3 bytes[^]*saving will change them/);
  expect(await client.hover(uri, "echo c")).toContain("c⏎");
  expect(codesOf(await client.diagnostics(uri))).toEqual(["carriage-return"]);
  client.replace(uri, "c\n", "d\n");
  expect(await client.hover(uri, "echo b")).toContain("2 bytes");
  client.open("u=1\nv=x\n", files.uri("lib.sh"));
  expect(await client.hover(client.open('. ./lib.sh\necho "$v"\n', files.uri("b.sh")), "echo")).toContain("3 bytes");
});

test.each([
  ["file:///w/Dockerfile", "dockerfile", "FROM debian\nRUN echo -e a\n", ["echo-option-printed"]],
  ["untitled:a", "makefile", 'a:\n\techo -e "a"\n', ["echo-option-printed"]],
  ["file:///w/data.yml", "yaml", "a: echo <<END\n", []],
])("%s in %s gets the findings of its host", async (uri, languageId, text, codes) => {
  const client = await server();
  client.open(text, uri, languageId);
  expect(codesOf(await client.diagnostics(uri))).toEqual(codes);
  expect((await client.hover(uri, "echo")) !== undefined).toBe(codes.length > 0);
});

test("Windows URIs name one file however they are spelled, and a fix keeps CRLF", async () => {
  const client = await server({ folders: ["file:///C%3A/w"] });
  client.open("v=lib\n", "file:///c:/w/lib/a.sh");
  const uri = client.open('. ./lib/a.sh\necho "$v"\n', "file:///C%3A/w/main.sh");
  expect(await client.hover(uri, "echo")).toContain("lib⏎");
  const docker = client.open(
    "FROM debian\r\nRUN echo -e a \\\r\n  && true\r\n",
    "file:///c%3A/w/Dockerfile",
    "dockerfile",
  );
  expect(client.applied(docker, (await client.actions(docker, "-e"))[0])).toBe(
    "FROM debian\r\nRUN printf 'a\\n' \\\r\n  && true\r\n",
  );
});

test.each(["file:///C:\\w\\", "file:///c%3A%5Cw%5C"])("the backslashes of %s are a folder's", async (start) => {
  const client = await server({ folders: ["file:///c%3A/w"] });
  client.open('{ "shell": "zsh" }', `${start}.shellbytes.json`, "jsonc");
  client.open("v=lib\n", "file:///c:/w/lib/a.sh");
  const uri = client.open('. ./lib/a.sh\necho "$v"\n', `${start}main.sh`);
  expect(await client.hover(uri, "echo")).toMatch(/zsh[^]*lib⏎/);
  const docker = client.open("FROM debian\nRUN echo -e a\n", `${start}Dockerfile`, "");
  expect(codesOf(await client.diagnostics(docker))).toEqual(["echo-option-printed"]);
});

test("the file in hand is published before the others that wait", async () => {
  const client = await server({ initializationOptions: { showsStatus: true } });
  const uris = Array.from({ length: 40 }, () => client.open(FAULT.repeat(20)));
  client.replace(uris[20], "-e", "-n");
  await client.diagnostics(uris[20]);
  expect(client.heard("shellbytes/analysed").length).toBeLessThan(10);
});
