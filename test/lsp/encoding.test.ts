import { expect, test } from "vitest";
import { codesOf, folder, server } from "./fixtures";

async function openAs(encoding: string | undefined, text: string) {
  const client = await server();
  client.notify("shellbytes/bufferFacts", { uri: "untitled:a", encoding });
  return { client, uri: client.open(text, "untitled:a") };
}

test.each([
  ["utf8", "é", "c3 a9 0a"],
  ["iso88591", "é", "e9 0a"],
  ["windows1252", "€", "80 0a"],
  ["iso885915", "€", "a4 0a"],
  ["koi8r", "я", "d1 0a"],
])("in %s, echo %s emits %s", async (encoding, text, hex) => {
  const { client, uri } = await openAs(encoding, `echo ${text}\n`);
  const hover = await client.hover(uri, "echo");
  expect(hover).toContain(`  ${hex}`);
  expect(hover).not.toMatch(/assum/);
});

test.each([
  ["iso88591", "€"],
  ["shiftjis", "日"],
  ["utf8", "\ufffd"],
])("in %s, the bytes of %s are a gap", async (encoding, text) => {
  const { client, uri } = await openAs(encoding, `echo ${text}\necho plain\n`);
  expect(await client.hover(uri, "echo")).toContain("at least");
  expect(await client.hover(uri, "plain")).toContain("6 bytes");
});

test("with no way to know, UTF-8 is assumed, and that is said only where it decides bytes", async () => {
  const { client, uri } = await openAs(undefined, "echo é\necho plain\n");
  expect(await client.hover(uri, "é")).toMatch(/c3 a9 0a[^]*UTF-8/);
  expect(await client.hover(uri, "plain")).not.toContain("UTF-8");
});

test("where the editor does not tell the encoding, the saved file does", async () => {
  const files = folder({
    "old.sh": Buffer.from("echo é\n", "latin1"),
    "new.sh": "echo é\n",
    "bom.sh": "\ufeff#!/bin/sh\n",
  });
  const client = await server();
  expect(await client.hover(client.open("echo é\n", files.uri("old.sh")), "é")).toContain("  e9 0a");
  expect(await client.hover(client.open("echo é\n", files.uri("new.sh")), "é")).not.toContain("UTF-8");
  const marked = client.open("#!/bin/sh\n", files.uri("bom.sh"));
  expect(codesOf(await client.diagnostics(marked))).toEqual(["invisible-character"]);
});

test("a hidden byte-order mark is reported, and moves no position", async () => {
  const { client, uri } = await openAs("utf8bom", ": ; echo 'a\\nb'\necho two\n");
  const diagnostics = await client.diagnostics(uri);
  expect(codesOf(diagnostics)).toEqual(["invisible-character", "escape-not-expanded"]);
  expect(diagnostics[1].range).toEqual(client.rangeOf(uri, "\\n"));
  const actions = await client.actions(uri, "two");
  expect(
    client.applied(
      uri,
      actions.find(({ data }) => data.fix === "echo-to-printf"),
    ),
  ).toContain("\nprintf 'two\\n'\n");
  const place = await client.request("shellbytes/placeAt", { uri, position: { line: 1, character: 0 } });
  expect(place).toMatchObject({ start: 16 });
  expect(await client.request("shellbytes/copy", { uri, place, form: "hex" })).toMatch(/^74 ?77 ?6f ?0a$/);
});

test("CRLF line ends are part of the bytes", async () => {
  const { client, uri } = await openAs("utf8", "true\r\necho hi\r\n");
  expect(await client.hover(uri, "hi")).toContain("68 69 0d 0a");
  expect(codesOf(await client.diagnostics(uri))).toEqual(["carriage-return"]);
});

test("UTF-16 is refused by name", async () => {
  const { client, uri } = await openAs("utf16le", "echo hi\n");
  expect(await client.diagnostics(uri)).toMatchObject([{ message: expect.stringContaining("UTF-16") }]);
});
