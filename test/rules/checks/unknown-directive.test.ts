import { expect, test } from "vitest";
import { findingsIn, testRule } from "../examples";

testRule("unknown-directive", {
  fires: [
    ["the name of the tool", "# «shellbyte» disable=all\necho a", '"shellbytes"'],
    ["a rule", "# shellbytes disable=«nul-droped»\n:", 'Did you mean "nul-dropped"?'],
    ["the second rule", "# shellbytes disable=nul-dropped, «prefer_printf»\n:", '"prefer-printf"'],
    ["in quotes", '# shellbytes disable="«digest»"\n:', '"newline-in-digest"'],
    ["ShellCheck's code", "# shellbytes disable=«SC2059»\n:", '"printf-data-in-format"'],
    ["nothing near", "# shellbytes disable=«zzzzzzzz»\n:", "is not a rule"],
    ["a shell", "# shellbytes shell=dash,«bsah»\n:", '"bash"'],
    ["a key", "# shellbytes «disabel»=nul-dropped\n:", '"disable"'],
    ["another linter's key", "# shellbytes «disable-next-line»=nul-dropped\n:", '"disable"'],
    ["no value", "# shellbytes «disable=» nul-dropped\n:", "Nothing follows"],
    ["no equals sign", "# shellbytes «disable» nul-dropped\n:", "shellbytes disable=RULE"],
    ["blanks around the sign", "# shellbytes «shell» = dash\n:", "shellbytes shell=NAME"],
    ["a colon", "# shellbytes: «disable»=all\n:", "shellbytes disable=RULE"],
    ["a hyphen", ": # shellbytes-«ignore»"],
    ["no comma", "# shellbytes disable=nul-dropped «prefer-printf»\n:", "comma"],
  ],
  silent: [
    ["known names", "# shellbytes shell=sh,zsh disable=all,nul-dropped source=lib.sh\n:"],
    ["a remark", "# shellbytes disable=nul-dropped ignore this for now\n# shellbytes disable=all # why\n:"],
    ["prose", "# shellbytes shows the bytes\n# shellbytes: source of truth\n# shellbytes should skip this\n:"],
    ["ShellCheck's comment", "# shellcheck enable=foo\n:"],
    ["text in a string", ": '\n# shellbytes disable=nope\n'"],
  ],
});

test("the nearest name comes with the finding", async () => {
  expect(await findingsIn("# shellbytes disable=nul-droped\n:")).toMatchObject([{ suggestion: "nul-dropped" }]);
});

test("disable=all silences every rule, over the usual scope", async () => {
  const findings = await findingsIn("echo a\n# shellbytes disable=all\necho b | md5sum\necho c | md5sum");
  expect(findings.map(({ span }) => span.start)).toEqual([48]);
});
