import { sh, testRule } from "../examples";

testRule("printf-bad-number", {
  fires: [
    [
      "09",
      sh`m=09
printf '%02d\n' «"$m"»`,
      "read as octal",
    ],
    ["a leading zero", sh`printf '%03d\n' «010»`, 'prints "008"'],
    ["in a loop", sh`for n in 07 08 09; do printf '%d\n' «$n»; done`],
    ["a fraction", sh`printf '%d\n' «2.5»`, "is not a number for %d"],
    [
      "a word",
      sh`row() { printf '%s %d\n' "$1" «"$2"»; }
row 3 apples`,
    ],
    ["a decimal comma", sh`printf '%.1f\n' «1,5»`],
    ["too large", sh`printf '%d\n' «99999999999999999999»`, "out of range"],
    [
      "a padded date",
      sh`m=$(date +%m)
printf '%d\n' «"$m"»`,
    ],
  ],
  silent: [
    [
      "empty on one path only",
      sh`n=; if [ "$1" ]; then n=5; fi
printf "%d\n" "$n"`,
    ],
    ["numbers", sh`printf '%d %x %.1f %d %d\n' -3 0xff 1e3 "'a" 007`],
    [
      "octal on purpose",
      sh`m=17
printf '%o %d %d\n' 0120 0644 "0$m"`,
    ],
    [
      "base ten is forced",
      sh`m=08
printf '%d\n' "$((10#$m))" "\${m#0}"`,
    ],
    [
      "a test for a number",
      sh`v=abc
printf '%d' "$v" >/dev/null 2>&1`,
    ],
    ["an unknown value", sh`printf '%d\n' "$1" "$(date +%s)" "$(date +%-d)"`],
    [
      "zsh reads decimal",
      sh`#!/bin/zsh
printf '%d\n' 08 "$(date +%m)"`,
    ],
    [
      "a value that a test rules out",
      sh`n=none; [ -f a ] && n=5
if [ $n != none ]; then printf %d $n; fi`,
    ],
  ],
});
