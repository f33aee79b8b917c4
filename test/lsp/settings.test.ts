import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { LEVELS, RULES, SHELL_NAMES } from "../../server/src/analysis";
import { codesOf, folder, has, isEmpty, server } from "./fixtures";

const ASKS = { workspace: { configuration: true } };
const changed = (uri: string) => ({ changes: [{ uri, type: 2 }] });

test("a client that answers null for the configuration gets the defaults", async () => {
  const client = await server({ capabilities: ASKS, answers: { "workspace/configuration": () => [null] } });
  expect(codesOf(await client.diagnostics(client.open("echo 'a\\nb'\n")))).toEqual(["escape-not-expanded"]);
});

test("settings apply at once, and the hints and colours are asked for again", async () => {
  let section = {};
  const capabilities = { workspace: { configuration: true, inlayHint: { refreshSupport: true } } };
  const client = await server({ capabilities, answers: { "workspace/configuration": () => [section] } });
  const uri = client.open("echo -e hi\n");
  expect(await client.diagnostics(uri)).toEqual([]);
  section = { shell: "dash", rules: { "echo-option-printed": "error" } };
  client.notify("workspace/didChangeConfiguration", { settings: null });
  expect(await client.diagnostics(uri, has("echo-option-printed"))).toMatchObject([{ severity: 1 }]);
  expect(client.heard("workspace/inlayHint/refresh")).toHaveLength(1);
});

test("a wrong setting is named once, and the others apply", async () => {
  const section = { preset: "strict", rules: { "[x](command:y)": "off" }, inlayHints: 3 };
  const client = await server({ capabilities: ASKS, answers: { "workspace/configuration": () => [section] } });
  for (const uri of [client.open("echo a\n"), client.open("echo b\n")])
    await client.diagnostics(uri, has("prefer-printf"));
  expect(client.heard<{ message: string }>("window/showMessage").map(({ message }) => message)).toEqual([
    expect.stringContaining('"rules.[x] (command:y)" is not a rule'),
    expect.stringContaining('"inlayHints" must be one of'),
  ]);
});

test("the project file is found upward, wins over the settings, and is followed as it changes", async () => {
  const files = folder({ ".shellbytes.json": '{ "rules": { "prefer-printf": "hint" } }', "a/b/s.sh": "" });
  const client = await server();
  client.notify("workspace/didChangeConfiguration", {
    settings: { shellbytes: { rules: { "prefer-printf": "error" } } },
  });
  const uri = client.open("echo hi\n", files.uri("a/b/s.sh"));
  expect(await client.diagnostics(uri)).toMatchObject([{ severity: 4 }]);

  files.write("a/.shellbytes.json", '{ "exclude": ["b/"] }');
  client.notify("workspace/didChangeWatchedFiles", changed(files.uri("a/.shellbytes.json")));
  await client.diagnostics(uri, isEmpty);
  expect(await client.hover(uri, "echo")).toContain("3 bytes");

  for (const name of ["a/.shellbytes.json", ".shellbytes.json"]) rmSync(files.path(name));
  client.notify("workspace/didChangeWatchedFiles", changed(files.uri(".shellbytes.json")));
  expect(await client.diagnostics(uri, has("prefer-printf"))).toMatchObject([{ severity: 1 }]);
});

test("a mistake in the project file is shown on that file, by its key, until it is mended", async () => {
  const files = folder({ ".shellbytes.json": '{\n  "presett": "strict"\n}' });
  const project = files.uri(".shellbytes.json");
  const client = await server();
  client.open("echo hi\n", files.uri("s.sh"));
  const [problem] = await client.diagnostics(project);
  expect(problem).toMatchObject({
    message: expect.stringContaining("presett"),
    range: { start: { line: 1, character: 2 } },
  });
  files.write(".shellbytes.json", "{}");
  client.notify("workspace/didChangeWatchedFiles", changed(project));
  await client.diagnostics(project, isEmpty);
});

test("the choice for a file wins over its shebang, and the status says why", async () => {
  const client = await server({ initializationOptions: { showsStatus: true } });
  const uri = client.open("#!/bin/bash\necho -e hi\n");
  const status = (index: number) =>
    client.until(() => client.heard<{ status: object }>("shellbytes/analysed")[index]?.status);
  expect(await status(0)).toMatchObject({ name: "bash", reason: "from the shebang" });
  client.notify("shellbytes/bufferFacts", { uri, shell: "sh" });
  expect(await status(1)).toMatchObject({ name: "sh", shown: "dash", reason: "chosen for this file" });
});

test("the manifest and docs/settings.md know every setting, rule, shell and command", () => {
  const { contributes } = JSON.parse(readFileSync("package.json", "utf8"));
  const { properties } = contributes.configuration;
  const levels = { type: "string", enum: [...LEVELS] };
  expect(properties["shellbytes.rules"].properties).toEqual(Object.fromEntries(RULES.map(({ id }) => [id, levels])));
  expect(["sh", ...SHELL_NAMES].join()).toMatch(new RegExp(properties["shellbytes.shell"].pattern));
  const page = readFileSync("docs/settings.md", "utf8");
  const names = [...Object.keys(properties), ...contributes.commands.map(({ title }: { title: string }) => title)];
  expect(names.filter((name) => !page.includes(name))).toEqual([]);
});
