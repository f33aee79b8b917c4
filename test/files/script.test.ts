import { execFileSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { encodeUtf8 } from "../../server/src/analysis";
import { readScript, readSourced } from "../../server/src/files/script";
import { IS_POSIX, project, raw } from "../cli/project";

const SCRIPT = "#!/bin/sh\necho hi\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(new Uint32Array([...text].map((each) => each.charCodeAt(0))).buffer);
const read = (content: string | Uint8Array) => readScript(project({ "t.sh": content }).path("t.sh"));

test.each([
  ["every byte value after exit", `echo a\nexit\n${String.fromCharCode(...Array(256).keys())}`],
  ["a byte-order mark, CRLF and no final newline", "\xef\xbb\xbfecho a\r\necho b\recho c"],
  ["overlong, surrogate and cut sequences", "echo \xc0\x80 \xed\xb2\x80 \xf0\x9f\x98 \xe9"],
  ["a stray NUL in text", "echo a\necho 'b\0c'\n"],
  ["nothing", ""],
])("the text gives back the bytes of a file with %s", (_name, bytes) => {
  expect(encodeUtf8(read(raw(bytes)).text)).toBe(bytes);
});

test.each([
  ["UTF-16LE with a mark", utf16(`\ufeff${SCRIPT}`), /UTF-16/],
  ["UTF-16BE with a mark", utf16(`\ufeff${SCRIPT}`).swap16(), /UTF-16/],
  ["UTF-16LE without one", utf16(SCRIPT), /UTF-16/],
  ["UTF-16BE without one", utf16(SCRIPT).swap16(), /UTF-16/],
  ["UTF-32", utf32(`\ufeff${SCRIPT}`), /UTF-32/],
  ["a program", raw("\x7fELF\x02\x01\x01\0\0\0\nexit\n"), /binary/],
  ["a picture", raw("\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), /binary/],
  ["an archive", gzipSync(SCRIPT), /binary/],
])("%s is refused with the cause", (_name, content, cause) => {
  expect(() => read(content)).toThrow(cause);
});

test("a file past the limit is refused by its size, unread", () => {
  const { path } = project({ "t.sh": "" });
  // Too long for a string, so a read would fail with another error.
  truncateSync(path("t.sh"), 600_000_000);
  expect(() => readScript(path("t.sh"))).toThrow(/600,000,000 bytes.*10 MB/);
});

test.runIf(IS_POSIX)("only a regular file is sourced", () => {
  const { path } = project({ "lib.sh": SCRIPT, "folder/a": "" });
  execFileSync("mkfifo", [path("fifo")]);
  expect(readSourced(path("lib.sh"))).toEqual({ text: SCRIPT, path: path("lib.sh") });
  for (const other of [path("fifo"), path("folder"), path("missing"), path("a\0b"), "/dev/zero"]) {
    expect(readSourced(other)).toBeUndefined();
  }
});
