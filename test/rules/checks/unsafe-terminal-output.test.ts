import { sh, testRule } from "../examples";

testRule("unsafe-terminal-output", {
  fires: [
    ["echo -e", sh`echo -e "\e[1m«$1»"`, 'expands escapes in "‹$1›"'],
    [
      "%b",
      sh`read -r v
printf '%b\n' "«$v»"`,
    ],
    [
      "an echo that always expands",
      sh`#!/bin/zsh
echo "«$(cat file)»"`,
    ],
  ],
  silent: [
    ["%s", sh`printf '\e[1m%s\n' "$1"`],
    [
      "known values and numbers",
      sh`r='\e[31m'
echo -e "$r$#$(tput sgr0)"`,
    ],
    ["echo without -e", sh`echo "$1"`],
  ],
});
