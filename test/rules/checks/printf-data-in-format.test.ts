import { sh, testRule } from "../examples";

testRule("printf-data-in-format", {
  fires: [
    [
      "a percent sign in a value",
      sh`v='50% done'
printf "«$v»\n"`,
      'This value puts "%·d" in the format',
    ],
    [
      "at the end of a value",
      sh`v='100%'
printf "«$v»"`,
    ],
    [
      "it takes another's argument",
      sh`v='5%s'
printf "«$v» %s\n" x`,
    ],
    [
      "through a function",
      sh`say() { printf "«$1»\n"; }
say ok
say 'a%20b'`,
    ],
    [
      "in one alternative",
      sh`if [ "$1" ]; then v='9% up'; else v=flat; fi
printf "«$v»\n"`,
    ],
    ["a gap", sh`printf "Hello «$1»\n"`, 'any % or backslash in "‹$1›"'],
    ["a gap as the whole format", sh`printf "«$(cat file)»"`],
    ["an unquoted gap", sh`printf «$1»`],
    ["a gap beside conversions", sh`printf "%s: «$2»\n" "$1"`],
    ["with -v", sh`printf -v out "«$1»"`],
    [
      "a URL that looks like padding",
      sh`u=my%20document
printf "«$u»\n"`,
    ],
  ],
  silent: [
    [
      "a known value with no percent sign",
      sh`v=ok
printf "$v\n"`,
    ],
    [
      "a format in a variable",
      sh`f='%s=%d\n'
printf "$f" a 1`,
    ],
    ["a format that is passed on", sh`log() { printf "[log] $1\n" "\${@:2}"; }`],
    [
      "a doubled percent sign",
      sh`v='100%%'
printf "$v\n"`,
    ],
    [
      "colours from tput",
      sh`b=$(tput bold) off=\`tput sgr0\`
printf "\${b}a\${off}\n"`,
    ],
    ["colours from elsewhere", sh`printf "\${RED}a\${COLOR_RESET}\n"`],
    ["a width", sh`printf "%-\${1}s|\n" a`],
    ["a character code", sh`printf "\x$1"; printf "\\$(printf %o "$1")"`],
    ["numbers", sh`printf "$# arguments, $(($1 + 1))\n"`],
    [
      "a format in a variable lacks an argument",
      sh`f='%s=%s\n'
printf "$f" a`,
      "printf-argument-count",
    ],
    [
      "all the arguments are passed on",
      sh`die() { printf "$@"; }
log() { printf "%s $1\n" "$(date)" "\${@:2}"; }`,
    ],
  ],
});
