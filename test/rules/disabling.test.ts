import { expect, test } from "vitest";
import { lineOf } from "../../server/src/analysis";
import { findingsIn } from "./examples";

const FAULT = "echo -e a";

test.each([
  ["ours covers the next statement", ["# shellbytes disable=echo-option-printed", FAULT, FAULT], [4]],
  ["ours covers the file before a blank line", ["# shellbytes disable=echo-option-printed", "", FAULT, FAULT], []],
  [
    "ours covers the file only right under the shebang",
    ["", "# shellbytes disable=echo-option-printed", "", FAULT, FAULT],
    [6],
  ],
  ["ours takes a list", ["# shellbytes disable=nul-dropped,echo-option-printed", FAULT], []],
  ["ours covers only the rules that it names", ["# shellbytes disable=nul-dropped", FAULT], [3]],
  ["ours covers a whole function", ["# shellbytes disable=echo-option-printed", "f() {", FAULT, "}", FAULT], [6]],
  ["ours covers its own line after code", [`${FAULT} # shellbytes disable=echo-option-printed`, FAULT], [3]],
  [
    "ours covers a here-doc's body",
    ["# shellbytes disable=heredoc-spaces-not-stripped", "cat <<-END", "  a", "END"],
    [],
  ],
  ["ours covers the lines that its own continues", [FAULT, `${FAULT} \\`, "  b # shellbytes disable=all"], [2]],
  ["an escaped backslash continues no line", [`${FAULT}\\\\`, ": # shellbytes disable=all"], [2]],
  ["a string is not a comment", [": '", "# shellbytes disable=echo-option-printed'", FAULT], [4]],
  ["ShellCheck's covers the file before the first command", ["", "# shellcheck disable=SC3037", ":", FAULT], []],
  ["ShellCheck's covers the next command after that", [":", "# shellcheck disable=SC2086,3037", FAULT, FAULT], [5]],
  ["ShellCheck's covers only its codes", ["# shellcheck disable=SC2086", FAULT], [3]],
  ["ShellCheck's takes a range", ["# shellcheck disable=SC3000-SC4000", FAULT], []],
  ["a range leaves out its end", ["# shellcheck disable=SC3000-SC3036", FAULT], [3]],
  ["all covers the rules that have a code", ["# shellcheck disable=all", FAULT, "echo a | md5sum"], [4]],
  ["ShellCheck's does nothing after code", [`${FAULT} # shellcheck disable=SC3037`, FAULT], [2, 3]],
  [
    "a short scope does not end a longer one",
    ["# shellcheck disable=SC3037", ":", "# shellcheck disable=SC3037", FAULT, FAULT],
    [],
  ],
  [
    "a consequence does not take a disabled cause's place",
    ["# shellbytes disable=echo-not-portable", "echo 'a\\nb'"],
    [],
  ],
])("%s", async (_, lines, expected) => {
  const findings = await findingsIn(["#!/bin/sh", ...lines, ""].join("\n"));
  expect(findings.map(({ span }) => lineOf(span))).toEqual(expected);
});
