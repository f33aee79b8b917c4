import { sh, testRule } from "../examples";

testRule("unquoted-changes-output", {
  fires: [
    [
      "lines",
      sh`v=$'a\nb'
echo «$v»`,
      'splits "a⏎b" and the output is "a·b⏎"',
    ],
    [
      "aligned text",
      sh`v='a   b'
echo «$v» > file`,
    ],
    [
      "an indent",
      sh`v='    a'
echo «\${v}»`,
    ],
    [
      "a tab for cut",
      sh`v=$'a\tb'
echo «$v» | cut -f2`,
    ],
    [
      "an argument",
      sh`say() { echo «$1»; }
say 'a  b'`,
    ],
    [
      "lines that are counted",
      sh`v=$'a\nb'
n=$(echo «$v» | wc -l)`,
    ],
    ["a substitution", sh`echo «$(printf 'a\nb\n')»`],
    [
      "IFS takes the commas",
      sh`IFS=,
v=a,b
echo «$v»`,
    ],
    [
      "a star",
      sh`job='0 * * * * run'
echo «$job» | crontab -`,
    ],
    ["a typed star", sh`echo 2 «*» 3`],
    [
      "printf repeats its format",
      sh`name='Ada King'
printf 'Hello %s\n' «$name»`,
    ],
    [
      "printf breaks lines into words",
      sh`v=$'a b\nc d'
printf '%s\n' «$v»`,
    ],
    [
      "printf joins the words",
      sh`v='a b'
printf %s «$v»`,
    ],
    [
      "padding",
      sh`v=$(printf %5s a)
echo «$v»`,
    ],
    [
      "what read took in",
      sh`read -r -d '' v <<END
a
b
END
echo «$v»`,
    ],
    [
      "a C comment",
      sh`v='/* a */'
echo «$v»`,
    ],
  ],
  silent: [
    ["a blank that joins two words", sh`echo "a"$(echo " or b")`],
    [
      "nothing changes",
      sh`v='a b'
echo $v $1 $(date)`,
    ],
    [
      "quoted",
      sh`v='a  * b'
echo "$v"`,
    ],
    [
      "a list that was built up",
      sh`for n in a b; do l="$l $n"; done
e=
l="a $e b"
echo $l`,
    ],
    [
      "squeezed on purpose",
      sh`v=' a   b'
w=$(echo $v)
echo $v | cut -d' ' -f2
echo $v | wc -w`,
    ],
    ["numbers on one line", sh`echo $(seq 3)`],
    [
      "a word on each line",
      sh`l='a b'
printf '%s\n' $l
printf ' - %s\n' $l`,
    ],
    [
      "fields for a format",
      sh`pair='a 1'
printf '%s=%s\n' $pair`,
    ],
    ["files on purpose", sh`echo *; echo Logs: *.log; d=/tmp; echo $d/*; g='/etc/*.conf'; echo $g`],
    [
      "zsh does not split",
      sh`#!/bin/zsh
v='a  * b'
echo $v`,
    ],
    [
      "newlines that do not matter",
      sh`v='a
  b'
echo $v | sed s/a/c/
echo $v | wc -c
j=$'{\n}'
echo $j | jq .`,
      "newline-counted",
    ],
  ],
});
