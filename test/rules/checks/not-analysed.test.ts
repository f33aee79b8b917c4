import { expect, test } from "vitest";
import { findingsIn, testRule } from "../examples";

testRule("not-analysed", {
  fires: [["a stray keyword", "echo a\n«fi»\necho b", "could not be read"]],
  silent: [
    ["sound code", "if a; then echo b; fi"],
    ["an archive after exit", "echo a\nexit 0\n)(\x01"],
    ["CRLF is the cause", "if a; then\r\n  echo b\r\nfi\r\n", "carriage-return"],
    ["a here-doc is the cause", "if a; then\n  cat <<END\n  b\n  END\nfi\n", "heredoc-unterminated"],
  ],
});

test("nesting past the limit names the limit, and later faults are still found", async () => {
  const findings = await findingsIn(`${"{ ".repeat(300)}echo a${"; }".repeat(300)}\necho a | md5sum`);
  expect(findings.map(({ rule }) => rule)).toEqual(["not-analysed", "newline-in-digest"]);
  expect(findings[0]?.message).toContain("200");
});
