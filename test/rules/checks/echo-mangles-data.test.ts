import { sh, testRule } from "../examples";

testRule("echo-mangles-data", {
  fires: [
    ["a path after a tab", sh`p='C:\new\table'; echo -e "ok\t«$p»"`],
    ["a path with -e", sh`echo -e "Saved to C:«\t»emp\new.txt"`, "in this path"],
    ["a later folder", sh`echo -e 'C:\Program Files«\n»odejs'`],
    [
      "a path in a variable",
      sh`#!/bin/dash
dir='D:\data\backup'
echo "Copying to «$dir»"`,
    ],
    [
      "\\c in a path",
      sh`#!/bin/zsh
echo 'C:«\c»ygwin'`,
      "ends the output",
    ],
    ["backslashes that double quotes halve", sh`echo -e "C:«\\t»emp"`],
    ["a share", sh`echo -e '\\server«\t»ools'`],
    [
      "JSON",
      sh`#!/bin/zsh
echo '{"a":"one«\n»two"}' > a.json`,
      "in this JSON",
    ],
    [
      "a doubled backslash in JSON",
      sh`j='[{"re":"\\d+"}]'
echo -e "«$j»"`,
    ],
    [
      "unknown JSON for jq",
      sh`#!/bin/sh
echo "«$1»" | jq .`,
      "dash and macos-sh expand",
    ],
    [
      "jq inside a substitution",
      sh`#!/bin/zsh
r=$(curl -s "$1")
id=$(echo «$r» | /usr/bin/jq -r .id)`,
    ],
    [
      "jq behind a function",
      sh`#!/bin/dash
field() { jq -r ".$1"; }
echo "«$2»" | field id`,
    ],
    [
      "through a filter",
      sh`#!/bin/sh
echo "«$1»" | tr -d '\r' | python3 -m json.tool`,
    ],
  ],
  silent: [
    ["a path without -e", sh`echo 'C:\temp\new'`],
    ["a path with doubled backslashes", sh`echo -e 'C:\\temp\\new\n'`],
    ["labels", sh`echo -e "Q:\tWhy?\nA:\tso\nx:\t1"; echo -e "Plan B:\nwait"`],
    ["escapes that lay JSON out", sh`echo -e '{\n\t"a": 1\n}' | jq .`],
    ["bash leaves JSON alone", sh`echo "$1" | jq .`],
    [
      "known JSON without backslashes",
      sh`#!/bin/sh
j='{"a":1}'
echo "$j" | jq .a`,
    ],
    [
      "printf",
      sh`#!/bin/sh
printf '%s\n' "$1" | jq .`,
    ],
    ["lines for jq -R", sh`echo -e "$1" | jq -R .`],
    ["a full stop", sh`echo -e "done ..\nnext"`],
  ],
});
