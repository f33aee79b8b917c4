import { sh, testRule } from "../examples";

testRule("literal-delimiter", {
  fires: [
    ["IFS", sh`IFS='«\n»'`, 'splits at every "\\" and "n"'],
    ["before read", sh`while IFS="«\t»" read -r a b; do :; done < file`],
    ["without quotes", sh`IFS=«\n»`],
    ["local", sh`f() { local IFS=' «\t»\n'; }`],
    [
      "from a variable",
      sh`tab='\t'
IFS=«$tab»`,
    ],
    [
      "once, though it is restored",
      sh`IFS='«\n»'
old=$IFS
IFS=,
IFS=$old`,
    ],
    [
      "dash has no $'\u2026'",
      sh`#!/bin/dash
IFS=$'«\n»'`,
    ],
    ["read -d", sh`read -r -d '«\n»' v`, 'stops reading at "\\"'],
    ["mapfile -d", sh`mapfile -d '«\0»' a < file`],
  ],
  silent: [
    ["real characters", sh`IFS=$'\n\t'; read -r -d $'\n' v; read -r -d '' w`],
    ["a backslash on purpose", sh`IFS='\' read -r domain user; IFS='\/'; read -r -d '\' v`],
    ["another variable", sh`sep='\n'`],
  ],
});
