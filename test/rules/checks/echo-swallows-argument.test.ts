import { sh, testRule } from "../examples";

testRule("echo-swallows-argument", {
  fires: [
    [
      "a variable",
      sh`v=-n
echo «"$v"»`,
      'bash takes "-n" for an option',
    ],
    [
      "an unquoted variable",
      sh`v=-e
echo «$v»`,
    ],
    [
      "the first word of a value",
      sh`v='-n 5'
echo «$v»`,
    ],
    ["a cluster", sh`for a in -a -ne; do echo «"$a"» | grep -q x; done`],
    [
      "an argument",
      sh`show() { echo «"$1"»; }
show -E`,
    ],
    [
      "an array",
      sh`args=(-e pattern file)
echo «"\${args[@]}"»`,
    ],
    [
      "the script's arguments",
      sh`set -- -n 5
echo «"$@"»`,
    ],
    [
      "put together",
      sh`c=n
echo «"-$c"»`,
    ],
    ["quotes do not protect it", sh`echo «"-n"»`],
    [
      "a lone dash in zsh",
      sh`#!/bin/zsh
v=-
echo «"$v"»`,
    ],
    [
      "a test for an empty value rules out nothing",
      sh`v=; [ -f a ] && v=-n
[ -n "$v" ] && echo «"$v"»`,
    ],
  ],
  silent: [
    ["typed as an option", sh`echo -n a; echo -n`],
    [
      "options kept in a variable",
      sh`flags=-n
echo $flags "text"`,
    ],
    [
      "a wrapper passes options on",
      sh`say() { echo "$@"; }
say -n "text"`,
    ],
    [
      "not an option",
      sh`v=-x
echo "$v"; v='-n 5'; echo "$v"`,
    ],
    [
      "not in first place",
      sh`v=-n
echo "flag: $v" "$v"`,
    ],
    ["an unknown value", sh`echo "$1"`],
    [
      "a value that a test rules out",
      sh`v=-n
if [ "$v" = -n ]; then :; else echo "$v"; fi`,
    ],
    [
      "options kept in an array",
      sh`flags=(-n)
echo "\${flags[@]}" text`,
    ],
  ],
});
