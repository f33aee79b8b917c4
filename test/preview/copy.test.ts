import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeUtf8 } from "../../server/src/bytes/encoding";
import { copied } from "../../server/src/preview/copy";
import { INSTALLED_SHELLS, runShell } from "../support/shells";

const part = fc.oneof(
  fc.integer({ min: 0, max: 255 }).map((byte) => String.fromCharCode(byte)),
  fc.constantFrom("-", "%", "'", "\\", "\\n", "1", "\n", "\0", "$x", "!", encodeUtf8("é日\u202e")),
);
const everyByte = String.fromCharCode(...Array(256).keys());
const samples = [
  everyByte,
  "--",
  ...fc.sample(
    fc.array(part).map((parts) => parts.join("")),
    { seed: 1, numRuns: 200 },
  ),
];

test.each(INSTALLED_SHELLS)("the copied printf command prints the bytes in %s", (shell) => {
  const script = samples.map((bytes) => copied(bytes, "printf")).join("\n");
  expect(runShell(shell, script).stdout).toBe(samples.join(""));
});

test.each(INSTALLED_SHELLS.filter((shell) => shell !== "dash"))("the copied $'…' holds the bytes in %s", (shell) => {
  const held = samples.map((bytes) => bytes.replaceAll("\0", ""));
  const script = held.map((bytes) => `printf %s ${copied(bytes, "ansi-c")}`).join("\n");
  expect(runShell(shell, script).stdout).toBe(held.join(""));
});

test("copies read as a person would write them", () => {
  const bytes = encodeUtf8("\x1b[1mit's 5% é\n");
  expect(copied(bytes, "ansi-c")).toBe(String.raw`$'\033[1mit\'s 5% é\n'`);
  expect(copied(bytes, "printf")).toBe(String.raw`printf '\033[1mit'\''s 5%% é\n'`);
  expect(copied("a\0\xff", "hex")).toBe("6100ff");
});

test("$'…' is not offered for a NUL", () => {
  expect(copied("a\0b", "ansi-c")).toBeUndefined();
});
