import { sh, testRule } from "../examples";

testRule("carriage-return", {
  fires: [
    ["CR alone", "#!/bin/sh«\r»echo a\recho b\r", "one comment, and nothing runs"],
    ["CR alone, with no shebang", "echo a«\r»echo b\r", "one line"],
    ["once for a file", "#!/bin/sh«\r»\nn=5\r\nprintf '%d' $n\r\n", "Save the file with LF line ends"],
    ["one line", "echo a\nif true; then«\r»\necho b\nfi\n"],
  ],
  silent: [
    ["a typed CR on the only line", "printf 'a\rb'"],
    [
      "LF",
      sh`echo a
`,
    ],
    ["inside quotes", "printf %s 'a\r\n' \"b\r\n\"\n"],
    ["inside a here-doc", "cat <<END\nHost: a\r\n\r\nEND\n"],
    ["in a comment", "echo a\n# pasted\r\n"],
    ["in a payload", "echo a\nexit 0\ndata\r\n"],
  ],
});
