import { expect, test } from "vitest";
import { analyseScript } from "../support/analyse";
import { isInstalled, runShell } from "../support/shells";
import { fixAt } from "./fixing";

/** Each has one finding, at the cursor. `§` marks where the comment must go. */
test.each([
  ["above a statement", "if true; then\n  §\n  ¦echo 'a\\nb'\nfi"],
  ["above a continued line", "§\ntrue && \\\n  ¦echo 'a\\nb' \\\n  c"],
  ["above a string of several lines", "§\necho 'a\nb¦\\nc\nd'"],
  ["above a here-doc", "§\ncat <<END\n$(\n¦echo 'a\\nb' >&2\n)\nEND"],
  ["above the quotes around a substitution", "§\n: \"$(\n¦echo 'a\\nb' >&2\n)\""],
  ["above the backticks", "§\n: `\n¦echo 'a\\nb' >&2\n`"],
  ["after the second statement of a line", ": ; ¦echo 'a\\nb' §"],
  ["on one item of a case", "case a in\n  a) ¦echo 'a\\nb' ;; §\n  b) : ;;\nesac"],
  ["above an item that has a comment", "case a in\n  §\n  a) ¦echo 'a\\nb' ;; # why\nesac"],
])("the comment goes %s", async (_, marked) => {
  const script = `#!/bin/bash\n${marked}\n`;
  const fix = await fixAt(script.replace(/^ *§\n| §/m, ""), "disable-rule");
  if (!fix) throw new Error("not offered");
  expect(fix.after).toBe(script.replace("¦", "").replace("§", "# shellbytes disable=escape-not-expanded"));
  expect((await analyseScript(fix.after)).findings()).toEqual([]);
  if (isInstalled("bash")) expect(runShell("bash", fix.after)).toEqual(runShell("bash", fix.before));
});

test("the comment for a here-doc with no terminator goes above its command", async () => {
  const fix = await fixAt("#!/bin/bash\n:\ncat <<END\na\n¦END \necho b\n", "disable-rule");
  expect(fix?.after).toContain("# shellbytes disable=heredoc-unterminated\ncat <<END\n");
  expect((await analyseScript(fix?.after ?? "")).findings()).toEqual([]);
});

test("a second rule joins the comment that is there", async () => {
  const fix = await fixAt("#!/bin/bash\n:\n# shellbytes disable=nul-dropped\n¦echo 'a\\nb'\n", "disable-rule");
  expect(fix?.after).toContain("# shellbytes disable=nul-dropped,escape-not-expanded\necho");
});

test("a rule about the whole file is disabled under the shebang", async () => {
  const fix = await fixAt("#!/bin/bash¦\r\necho a\r\n", "disable-rule");
  expect(fix?.after).toBe("#!/bin/bash\r\n# shellbytes disable=carriage-return\r\n\necho a\r\n");
  expect((await analyseScript(fix?.after ?? "")).findings()).toEqual([]);
});
