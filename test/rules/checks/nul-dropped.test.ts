import { sh, testRule } from "../examples";

testRule("nul-dropped", {
  fires: [
    ["in a substitution", sh`v=«$(printf 'a\0b')»`, 'bash drops "⟨NUL⟩"'],
    ["from echo -e", sh`v=«\`echo -e 'a\0b'\`»`],
    ["in $'\u2026'", sh`echo «$'a\x00b'»`, "and all that follows it"],
    ["as an argument", sh`tr «$'\0'» x < file`],
    ["in a variable", sh`printf -v v 'a«\0»b'`],
    ["find -print0", sh`for f in «$(find . -print0)»; do :; done`],
    ["the last stage", sh`v=«$(find . -print0 | sort -z)»`],
    ["git -z", sh`v=«$(git ls-files -z)»`],
    ["a command line", sh`v=«$(cat /proc/$1/cmdline)»`],
    ["IFS for splitting", sh`IFS=«$'\0'»`],
  ],
  silent: [
    ["through a pipe", sh`printf 'a\0b' | base64; v=$(find . -print0 | xargs -0 ls)`],
    ["translated first", sh`v=$(tr '\0' ' ' < /proc/1/cmdline)`],
    ["process substitution", sh`mapfile -d '' a < <(find . -print0)`],
    ["the delimiter of read", sh`IFS=$'\0' read -r -d $'\0' f; read -rd $'\000' g`],
    [
      "zsh keeps it",
      sh`#!/bin/zsh
a=$(printf 'a\0b') b=$(find . -print0)`,
    ],
  ],
});
