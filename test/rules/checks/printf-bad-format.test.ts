import { sh, testRule } from "../examples";

testRule("printf-bad-format", {
  fires: [
    ["dashes", sh`printf '«--- a ---\n»'`, "Put -- before the format"],
    [
      "a bullet",
      sh`#!/bin/sh
printf '«- %s\n»' a`,
    ],
    [
      "a dash from a variable",
      sh`v='-> '
printf "«$v»%s\n" a`,
    ],
    ["a percent sign at the end", sh`printf '100«%»'`, 'prints only "100"'],
    ["an unknown conversion", sh`printf '«%y»\n' 1`],
    ["after a conversion", sh`printf '%d«%)»\n' 5`],
    [
      "wrong in every shell",
      sh`#!/bin/sh
printf 'a«%!»\n'`,
    ],
  ],
  silent: [
    ["after --", sh`printf -- '-%s\n' a`],
    ["a dash in an argument", sh`printf '%s\n' '--- a ---'`],
    ["a doubled percent sign", sh`printf '100%%\n'`],
    ["-v", sh`printf -v a '%s' b`],
    [
      "zsh prints it",
      sh`#!/bin/zsh
printf '--- a ---\n'`,
    ],
    [
      "another shell has the conversion",
      sh`#!/bin/dash
printf '%q\n' a`,
      "printf-not-portable",
    ],
  ],
});
