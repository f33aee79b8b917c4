import { sh, testRule } from "../examples";

testRule("read-ends-script", {
  fires: [
    [
      "a here-doc",
      sh`set -euo pipefail
«read» -r -d '' v <<END
a
END`,
      "ends the script here",
    ],
    [
      "with gaps",
      sh`set -e
IFS= «read» -rd '' v <<END
$1
END`,
    ],
    [
      "-e in the shebang",
      sh`#!/bin/bash -e
«read» -r -d '' v <<< a`,
    ],
    [
      "in a function",
      sh`set -o errexit
f() { «read» -r -d $'\0' v <<< a; }
f`,
    ],
    [
      "an array of lines",
      sh`set -e
IFS=$'\n' «read» -r -d '' -a a < <(printf 'a\nb\n')`,
    ],
    [
      "a command's output",
      sh`set -e
«read» -r -d '' v < <(ls)`,
    ],
    [
      "a file",
      sh`set -e
«read» -r -d '' v < notes.txt`,
    ],
  ],
  silent: [
    ["without set -e", sh`read -r -d '' v <<< a`],
    [
      "guarded",
      sh`set -e
read -r -d '' v <<< a || true
! read -r -d '' v <<< a
if read -r -d '' v <<< a; then :; fi`,
    ],
    [
      "turned off first",
      sh`set -e
set +e
read -r -d '' v <<< a`,
    ],
    [
      "the input has a NUL",
      sh`set -e
read -r -d '' v < <(printf 'a\0')`,
    ],
    [
      "a loop",
      sh`set -e
while read -r -d '' f; do :; done < list`,
    ],
    [
      "unknown input with NULs",
      sh`set -e
read -r -d '' v < <(find . -print0)
read -r -d '' v < <(ls && printf '\0')
read -r -d '' v`,
    ],
  ],
});
