import { sh, testRule } from "../examples";

testRule("printf-argument-count", {
  fires: [
    ["one short", sh`printf '%s is «%s»\n' sky`, 'prints "sky·is·⏎"'],
    ["none", sh`printf 'Total: «%d»\n'`],
    ["a percent sign in prose", sh`printf '100«% d»one\n'`],
    ["one too many", sh`printf '%s=«%s»\n' a 1 b`],
    ["no conversion", sh`printf 'Total: ' «"$1"»`, 'ignores "‹$1›"'],
    ["used as echo", sh`printf Hello «world»`],
    [
      "a format that is split",
      sh`m='two words'
printf «$m»`,
      "$m gives 2 arguments",
    ],
    [
      "an empty value vanishes",
      sh`e=
printf '%s:«%s»\n' $e b`,
    ],
    ["a column is missing", sh`printf '%-8s «%-8s»\n' a`],
    [
      "in a function",
      sh`row() { printf '%s «%s»\n' "$@"; }
row a b
row c`,
    ],
    [
      "with known colours",
      sh`r='\033[31m'
printf "\${r}«%s»\n"`,
    ],
  ],
  silent: [
    ["conversions that are meant to be empty", sh`printf '%s----\n'; printf "%s\${1:+ %-0s}" a`],
    ["filled, and used again", sh`printf '%s=%s\n' a 1 b 2`],
    ["an unknown number of arguments", sh`printf '%s %s\n' "$@"; printf '%s %s\n' $1`],
    [
      "an empty list",
      sh`list=()
printf '%s\n' "\${list[@]}"`,
    ],
    ["padding", sh`printf '%40s\n'; printf '%*s' 4; printf '%080d'; printf "%\${1}s"`],
    ["repeating", sh`printf '=%.0s' 1 2 3`],
    ["the time", sh`printf '%(%F)T %%\n'`],
    [
      "the last row of a table",
      sh`a=(1 2 3)
printf '%-9s%-9s\n' "\${a[@]}"`,
    ],
    ["a format from elsewhere", sh`printf "$1" a b`],
    [
      "a last argument that may be empty",
      sh`e=; [ -f a ] && e=b
printf '%s %s\n' a $e`,
    ],
  ],
});
