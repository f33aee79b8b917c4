import { sh, testRule } from "../examples";

testRule("single-quoted-expansion", {
  fires: [
    [
      "a message",
      sh`name=Ada
echo 'Hello, «$name»'`,
      'prints "$name"',
    ],
    [
      "in braces",
      sh`n=3
printf 'Found «\${n}» files\n' >&2`,
    ],
    ["a loop's variable", sh`for f in a b; do echo 'Copying «$f»'; done`],
    [
      "through a function",
      sh`log() { echo "$1"; }
dir=/tmp
log 'Cleaning «$dir»'`,
    ],
    [
      "through a variable",
      sh`read -r who
m='Bye «$who»'
echo "$m"`,
    ],
    [
      "in a log",
      sh`n=1
echo 'Step «$n» done' >> run.log`,
    ],
  ],
  silent: [
    ["not this script's", sh`echo 'Hello, $name'`],
    [
      "a label",
      sh`v=1
echo '$v is' "$v"`,
    ],
    [
      "about the variable",
      sh`dir=$1
echo '$dir is not set'`,
    ],
    [
      "code",
      sh`d=1
echo 'cd $d'; echo 'x=$d'; echo 'ls "$d"'`,
    ],
    [
      "a template",
      sh`n=1
echo 'Hi $n' | envsubst; t=$(echo 'Hi $n'); echo 'Hi $n' > a.tpl`,
    ],
    [
      "escaped",
      sh`n=1
echo "Hi \$n"`,
    ],
  ],
});
