import { sh, testRule } from "../examples";

testRule("echo-option-printed", {
  fires: [
    [
      "-e under sh",
      sh`#!/bin/sh
echo «-e» "a\nb"`,
      'dash and macos-sh print "-e " before the text',
    ],
    [
      "-n under sh",
      sh`#!/bin/sh
echo «-n» "Name: "`,
      'macos-sh prints "-n "',
    ],
    [
      "a second option in dash",
      sh`#!/bin/dash
echo -n «-e» 'a'`,
    ],
    [
      "-E with nothing after it",
      sh`#!/bin/dash
echo «-E»`,
    ],
    [
      "an option in a variable",
      sh`#!/bin/dash
opt=-e
echo «$opt» "text"`,
    ],
    [
      "in a function that nothing calls",
      sh`#!/bin/sh
warn() { echo «-e» "$1" >&2; }`,
    ],
    [
      "once for many calls",
      sh`#!/bin/sh
say() { echo «-e» "$1"; }
say a; say b`,
    ],
    [
      "captured as a value",
      sh`#!/bin/sh
v=$(echo «-n» "$1" | wc -c)`,
    ],
    [
      "passed on by a wrapper",
      sh`#!/bin/dash
say() { echo «"$@"»; }
say -e text`,
    ],
    [
      "data in a condition",
      sh`#!/bin/sh
if echo «-n» "$1" | grep -q x; then :; fi`,
    ],
  ],
  silent: [
    ["bash takes them", sh`echo -ne 'a\tb'`],
    [
      "dash takes -n",
      sh`#!/bin/dash
echo -n a`,
    ],
    [
      "not in first place",
      sh`#!/bin/sh
echo use -e here`,
    ],
    [
      "a value that is meant as text",
      sh`#!/bin/dash
v=-e
echo "$v"`,
    ],
    [
      "the script tries out its echo",
      sh`#!/bin/sh
case \`echo -n x\` in -n*) n= ;; *) n=1 ;; esac`,
    ],
    [
      "only after trying out its echo",
      sh`#!/bin/sh
if [ "$(echo -n)" = "-n" ]; then printf a; else echo -n a; fi`,
    ],
    [
      "only in bash",
      sh`#!/bin/sh
if [ -n "$BASH_VERSION" ]; then echo -e 'a\tb'; fi`,
    ],
    [
      "a function named echo",
      sh`#!/bin/sh
echo() { printf '%s\n' "$*"; }
echo -e a`,
    ],
  ],
});
