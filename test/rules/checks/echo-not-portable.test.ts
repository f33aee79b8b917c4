import { sh, testRule } from "../examples";

testRule("echo-not-portable", {
  fires: [
    [
      "a newline escape",
      sh`#!/bin/sh
echo "a«\n»b"`,
      'dash and macos-sh print "⏎"; busybox and bash-posix print it as typed',
    ],
    [
      "a colour in a variable",
      sh`#!/bin/sh
red='\033[31m'
echo "«\${red}»failed"`,
    ],
    [
      "\\c",
      sh`#!/bin/sh
echo "Name: «\c»"`,
      "end the output there",
    ],
    [
      "a doubled backslash",
      sh`#!/bin/sh
echo 'a«\\»b'`,
    ],
    [
      "through a function",
      sh`#!/bin/sh
say() { echo "«$1»"; }
say plain
say 'a\tb'`,
    ],
    [
      "in one alternative",
      sh`#!/bin/sh
if [ -t 1 ]; then b='\033[1m'; else b=; fi
echo "«\${b}»title"`,
    ],
    [
      "named targets",
      sh`# shellbytes shell=bash,zsh
echo 'a«\t»b'`,
      "bash prints it as typed",
    ],
    [
      "code that is written to a file",
      sh`#!/bin/sh
echo 'printf("hi«\n»");' > a.c`,
    ],
    [
      "$'\u2026'",
      sh`#!/bin/sh
echo $'a«\t»b'`,
      "dash lacks $'…', and prints its dollar",
    ],
  ],
  silent: [
    [
      "a probe whose result gets a dot",
      sh`#!/bin/sh
n=$(echo '\1' | od -c)
if [ ".$n" != .3 ]; then :; fi`,
    ],
    [
      "the script tries out its echo",
      sh`#!/bin/sh
n=\`echo 'a\c'\`
case "$n" in *c) c= ;; esac`,
    ],
    [
      "a backslash that no echo reads",
      sh`#!/bin/sh
echo 'a\.b\(c\)'`,
    ],
    [
      "one target",
      sh`#!/bin/dash
echo 'a\tb'`,
    ],
    [
      "an unknown value",
      sh`#!/bin/sh
echo "$1"`,
    ],
    [
      "a backslash that the shell removes",
      sh`#!/bin/sh
echo "\"quoted\" \$5"`,
    ],
    [
      "-e is the cause",
      sh`#!/bin/sh
echo -e 'a\x41'`,
      "echo-option-printed",
    ],
    [
      "a path is the cause",
      sh`#!/bin/sh
echo 'C:\temp\new'`,
      "echo-mangles-data",
    ],
  ],
});
