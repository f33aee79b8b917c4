import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CancellationTokenSource, type InlayHint, LSPErrorCodes, type SemanticTokens } from "vscode-languageserver";
import { MARKDOWN } from "./client";
import { codesOf, server } from "./fixtures";

const WHOLE = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };

test("a hover gives the count and the dump, as Markdown with no HTML or link for a plain client", async () => {
  const client = await server({ capabilities: MARKDOWN });
  const hover = await client.hover(client.open("echo hi\n"), "hi");
  expect(hover?.split("\n")[0]).toContain("3 bytes");
  expect(hover).toContain("68 69 0a");
  expect(hover).not.toMatch(/<pre|<span|command:/);
});

test("a client without Markdown gets plain text", async () => {
  const client = await server();
  const hover = await client.hoverAt(client.open("echo hi\n"), { line: 0, character: 1 });
  expect(hover?.contents).toMatchObject({ kind: "plaintext", value: expect.not.stringContaining("```") });
});

test("the hovers for VS Code link to one command only, whatever the script holds", async () => {
  const client = await server({ capabilities: MARKDOWN, initializationOptions: { richHovers: true } });
  const uri = client.open(`echo "[x](command:other) $(cat '[y](command:other)')"\n`, "untitled:a)[z](command:other)");
  const outsideListings = (await client.hover(uri, "echo"))?.replace(/<pre>[^]*?<\/pre>|`[^`]*`/g, "") ?? "";
  const commands = new Set(Array.from(outsideListings.matchAll(/\]\(command:([\w.]+)/g), ([, name]) => name));
  expect([...commands]).toEqual(["shellbytes.followHoverLink"]);
});

test("a hover answers for the latest text, with no wait after an edit", async () => {
  const client = await server();
  const uri = client.open("v=a\necho $v\n");
  for (const value of ["bb", "ccc", "dddd"]) {
    client.change(uri, { start: { line: 0, character: 2 }, end: { line: 0, character: 99 } }, value);
    expect(await client.hover(uri, "echo")).toContain(`${value.length + 1} bytes`);
  }
});

test("diagnostics follow every open, change and close, an empty list included", async () => {
  const client = await server();
  const uri = client.open("echo hi\n");
  expect(await client.diagnostics(uri)).toEqual([]);
  client.replace(uri, "hi", "'😀a\\nb'");
  const [found] = await client.diagnostics(uri);
  expect(found).toMatchObject({ code: "escape-not-expanded", source: "shellbytes", severity: 2 });
  expect(found.range).toEqual(client.rangeOf(uri, "\\n"));
  expect(existsSync(fileURLToPath(found.codeDescription?.href ?? ""))).toBe(true);
  client.close(uri);
  expect(await client.diagnostics(uri)).toEqual([]);
});

test.each(["untitled:Untitled-1", "file:///no/such/folder/a%20b.sh", "memfs:/a.sh", "not a uri"])(
  "it works on the buffer of %s",
  async (uri) => {
    const client = await server();
    client.open("#!/bin/sh\n. ./lib.sh\necho -e hi\n", uri);
    expect(codesOf(await client.diagnostics(uri))).toEqual(["echo-option-printed"]);
    expect(await client.hover(uri, "echo")).toContain("2d 65 20 68 69 0a");
  },
);

test("a document that is not open, and a place with nothing to show, get null", async () => {
  const client = await server();
  expect(await client.hoverAt("untitled:never", WHOLE.start)).toBeNull();
  expect(await client.hover(client.open("# a comment\n"), "comment")).toBeUndefined();
});

test("a half-typed line leaves the previews below it", async () => {
  const client = await server();
  expect(await client.hover(client.open("if [ -n \necho after\n"), "after")).toContain("6 bytes");
});

test("a cancelled request ends with RequestCancelled, and one that an edit overtakes with ContentModified", async () => {
  const client = await server();
  const uri = client.open("echo hi\n");
  const params = { textDocument: { uri }, range: WHOLE };
  const source = new CancellationTokenSource();
  source.cancel();
  const cancelled = client.request("textDocument/inlayHint", params, source.token);
  await expect(cancelled).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  client.replace(uri, "hi", "ho");
  const overtaken = client.request("textDocument/inlayHint", params);
  client.replace(uri, "ho", "hu");
  await expect(overtaken).rejects.toMatchObject({ code: LSPErrorCodes.ContentModified });
});

test("a hover is answered before the diagnostics of the edit that it follows", async () => {
  const client = await server();
  const uri = client.open("#!/bin/sh\necho hi\n");
  await client.diagnostics(uri);
  client.replace(uri, "hi", "-e hi");
  const first = await Promise.race([client.hover(uri, "echo"), client.diagnostics(uri)]);
  expect(first).toContain("6 bytes");
});

test("inlay hints stand at the end of the lines that surprise", async () => {
  const client = await server();
  const uri = client.open('echo hello\nv=010\nprintf %d "$v"\n');
  const hints = await client.request<InlayHint[]>("textDocument/inlayHint", { textDocument: { uri }, range: WHOLE });
  expect(hints.map(({ position }) => position)).toEqual([{ line: 2, character: 14 }]);
});

test("semantic tokens tell an escape that is expanded from one that is printed as typed", async () => {
  const client = await server();
  const uri = client.open("echo -e 'a\\tb'\necho 'a\\tb'\n");
  const { data } = await client.request<SemanticTokens>("textDocument/semanticTokens/full", { textDocument: { uri } });
  expect(data).toEqual([...[0, 10, 2, 0, 0], ...[1, 7, 2, 1, 0]]);
});

test.each([
  ["too large", `# ${"x".repeat(11 * 1024 * 1024)}\n`, /11,534,339 bytes.*10 MB/],
  ["binary", "\x7fELF\x02\0\0\0\n", /binary/],
])("a file that is %s is refused with its cause, and costs no other file", async (_, text, cause) => {
  const client = await server();
  const [uri, other] = [client.open(text), client.open("echo hi\n")];
  expect(await client.diagnostics(uri)).toMatchObject([{ message: expect.stringMatching(cause) }]);
  expect((await client.hoverAt(uri, WHOLE.start))?.contents).toMatchObject({ value: expect.stringMatching(cause) });
  expect(await client.hover(other, "hi")).toContain("3 bytes");
});

test("a statement that nests too deeply names the limit, and the next keeps its preview", async () => {
  const client = await server();
  const uri = client.open(`x=${"$(".repeat(5000)}${")".repeat(5000)}\necho after\n`);
  expect(await client.hover(uri, "$(")).toContain("200 levels");
  expect(await client.hover(uri, "after")).toContain("after");
});

test("many long scripts that open at once all get their diagnostics", async () => {
  const client = await server();
  const script = `${"v=$((v + 1))\n".repeat(3000)}echo 'a\\nb'\n`;
  const uris = Array.from({ length: 10 }, () => client.open(script));
  for (const uri of uris) expect(codesOf(await client.diagnostics(uri))).toEqual(["escape-not-expanded"]);
});

test("an address in a statement that cannot be read is set as code, and so is no link", async () => {
  const client = await server({ capabilities: MARKDOWN });
  const uri = client.open("(true) http://a.example/x\n");
  expect((await client.hoverAt(uri, client.rangeOf(uri, "http").start))?.contents).toEqual({
    kind: "markdown",
    value: "shellbytes cannot read this: unexpected token `'http://a.example/x'`.",
  });
});

test("the view of 900,000 lines fits in a small heap, and that of more stops at the limit on output", async () => {
  const client = await server({ nodeArguments: ["--max-old-space-size=160"] });
  const viewOf = (body: string) =>
    client.request<{ text: string; summary: string }>("shellbytes/output", {
      uri: client.open(`cat <<END\n${body}END\n`),
      form: "text",
    });
  expect((await viewOf("\n".repeat(900_000))).text).toHaveLength(2 * 900_000);
  expect((await viewOf("x\n".repeat(900_000))).summary).toContain(`at least ${1024 * 1024} bytes`);
});
