import { sh, testRule } from "../examples";

testRule("printf-not-portable", {
  fires: [
    [
      "a hex escape",
      sh`#!/bin/sh
printf '«\x»41\n'`,
      'dash lacks the escape "\\x"',
    ],
    [
      "a Unicode escape",
      sh`#!/bin/dash
printf '«\u»2713\n'`,
    ],
    [
      "in %b",
      sh`#!/bin/dash
printf '%b' '«\x»41'`,
    ],
    [
      "from a variable",
      sh`#!/bin/sh
b='\x1b[1m'
printf "«$b»%s\n" a`,
    ],
    [
      "an escaped quote",
      sh`#!/bin/sh
printf 'say «\"»hi\"\n'`,
    ],
    [
      "%q",
      sh`#!/bin/sh
printf '«%q»\n' "$1"`,
      'dash and busybox lack the conversion "%q"',
    ],
    [
      "the time",
      sh`#!/bin/sh
printf '«%(»%F)T\n' -1`,
    ],
    [
      "-v",
      sh`#!/bin/sh
printf «-v» a '%s' b`,
    ],
    [
      "Apple's bash",
      sh`# shellbytes shell=macos-bash
printf '«\u»00e9\n'`,
    ],
    [
      "-v in BusyBox",
      sh`# shellbytes shell=busybox
printf «-v» a %s b`,
    ],
  ],
  silent: [
    ["digits from a gap", sh`printf "\x$1"`],
    ["bash has them", sh`printf '\x41\u00e9%q\e[0m\n' a`],
    [
      "octal",
      sh`#!/bin/sh
printf '\033[1m%s\n' a`,
    ],
    [
      "no shell has it",
      sh`#!/bin/sh
printf 'a\.b\n'`,
    ],
    ["an escape without its digits", sh`printf 'a\xyz\n'`],
    [
      "an argument of %s",
      sh`#!/bin/sh
printf '%s\n' '\x41'`,
    ],
    [
      "after trying it out",
      sh`#!/bin/sh
if test xa = \`(printf -v x %q a; echo x"$x") 2>/dev/null\`; then f() { printf -v y %q "$1"; }; fi`,
    ],
  ],
});
