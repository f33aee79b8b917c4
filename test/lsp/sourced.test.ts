import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { folder, has, isEmpty, server } from "./fixtures";

const sourcing = (path: string) => `. "$(dirname "$0")/${path}"\necho "$v"\n`;

test("an open buffer wins over the disk, and its dependants follow it until it closes", async () => {
  const files = folder({ "lib.sh": "v=disk\n" });
  const client = await server();
  const main = client.open(sourcing("lib.sh"), files.uri("main.sh"));
  expect(await client.hover(main, "echo")).toContain("disk⏎");
  const lib = client.open("v=buffer\n", files.uri("lib.sh"));
  expect(await client.hover(main, "echo")).toContain("buffer⏎");

  client.replace(lib, "buffer", "-n");
  const [finding] = await client.diagnostics(main, has("echo-swallows-argument"));
  expect(finding.relatedInformation).toMatchObject([{ location: { uri: lib, range: { start: { line: 0 } } } }]);
  client.close(lib);
  await client.diagnostics(main, isEmpty);
});

test("a change on disk shows in the next hover, though the client watches nothing", async () => {
  const files = folder();
  const client = await server();
  const main = client.open(sourcing("lib.sh"), files.uri("main.sh"));
  expect(await client.hover(main, "echo")).toContain("at least");
  for (const value of ["one", "three"]) {
    files.write("lib.sh", `v=${value}\n`);
    expect(await client.hover(main, "echo")).toContain(`${value}⏎`);
  }
});

test("the client is asked to watch the project files and the sourced ones", async () => {
  const files = folder({ "lib [1].sh": "v=x\n" });
  const didChangeWatchedFiles = { dynamicRegistration: true, relativePatternSupport: true };
  const client = await server({ capabilities: { workspace: { didChangeWatchedFiles } } });
  client.open(sourcing("lib [1].sh"), files.uri("main.sh"));
  const watchers = [
    { globPattern: "**/.shellbytes.json" },
    { globPattern: { baseUri: files.uri(""), pattern: "lib ?1?.sh" } },
  ];
  expect(await client.until(() => client.heard("client/registerCapability")[0])).toMatchObject({
    registrations: [{ registerOptions: { watchers } }],
  });
});

test.each([
  ["inside.sh", true],
  ["../outside.sh", false],
  ["../work-2/beside.sh", false],
  ["link.sh", false],
])("%s is read: %s; outside the workspace it takes trust and a directive", async (path, isRead) => {
  const files = folder({ "work/inside.sh": "v=seen\n", "outside.sh": "v=seen\n", "work-2/beside.sh": "v=seen\n" });
  symlinkSync(files.path("outside.sh"), files.path("work/link.sh"));
  for (const untrusted of [true, false]) {
    const client = await server({ folders: [files.uri("work")], initializationOptions: { untrusted } });
    const hover = await client.hover(client.open(sourcing(path), files.uri("work/main.sh")), "echo");
    expect(hover?.includes("seen⏎")).toBe(isRead);
    const named = client.open(`# shellcheck source=${path}\n. "$lib"\necho "$v"\n`, files.uri("work/named.sh"));
    expect((await client.hover(named, "echo"))?.includes("seen⏎")).toBe(isRead || !untrusted);
  }
});

test("in a virtual workspace the client reads the files, and the first answer already rests on them", async () => {
  const files = new Map([
    ["memfs:/w/a.sh", '. "$(dirname "$0")/b.sh"\n'],
    ["memfs:/w/b.sh", "v=deep\n"],
    ["memfs:/.shellbytes.json", '{ "preset": "strict" }'],
  ]);
  const answers = { "shellbytes/readFile": ({ uri }: { uri: string }) => files.get(uri) };
  const client = await server({ initializationOptions: { readsFiles: true }, answers });
  const main = client.open(sourcing("a.sh"), "memfs:/w/main.sh");
  expect(await client.hover(main, "echo")).toContain("deep⏎");
  await client.diagnostics(main, has("prefer-printf"));

  files.set("memfs:/w/b.sh", "v=-n\n");
  client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: "memfs:/w/b.sh", type: 2 }] });
  await client.diagnostics(main, has("echo-swallows-argument"));
});

test("buffers that source each other get an answer", async () => {
  const files = folder();
  const client = await server();
  client.open(`v=b\n${sourcing("a.sh")}`, files.uri("b.sh"));
  const uri = client.open(`printf first\n${sourcing("b.sh")}`, files.uri("a.sh"));
  expect(await client.hover(uri, "printf")).toContain("5 bytes");
});
