import { sh, testRule } from "../examples";

testRule("invisible-character", {
  fires: [
    ["a byte-order mark", "«\ufeff»#!/bin/sh\necho a", "byte-order mark"],
    ["a no-break space", "ls |«\u00a0»grep a", "U+00A0 looks like a space"],
    ["in a test", "if [«\u00a0»-f a ]; then :; fi"],
    ["a zero-width space", "v«\u200b»=1"],
    ["curly quotes, once for a line", sh`v=«“»a” w=“b”`],
    ["curly single quotes", sh`grep «‘»a b’ file`],
    [
      "a curly quote that should close",
      sh`echo "a«”»
echo b
`,
    ],
    ["an override in a comment", "echo a # «\u202e»b"],
    ["an isolate in a string", 'v="a«\u2066»b\u2069"'],
  ],
  silent: [
    ["inside quotes", "echo \"“a”\u00a0b\" '‘c’'"],
    ["in comments and here-docs", "# “a”\u00a0b\ncat <<END\n“a”\u00a0b\nEND"],
    ["an apostrophe", sh`echo don’t`],
    ["a pattern that looks for them", sh`v=\${1//“/x}`],
    ["right-to-left text", 'echo "\u2067\u05e9\u05dc\u2069"'],
  ],
});
