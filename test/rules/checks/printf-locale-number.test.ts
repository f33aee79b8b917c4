import { sh, testRule } from "../examples";

testRule("printf-locale-number", {
  fires: [
    ["a known number", sh`printf '«%.1f»' 7.625`, "decimal comma"],
    ["a gap", sh`printf '«%f»' "$1"`],
  ],
  silent: [
    ["a whole number", sh`printf %.1f 7`],
    ["a locale is set", sh`export LC_ALL=C; printf %f 1.5`],
    [
      "dash",
      sh`#!/bin/dash
printf %f 1.5`,
    ],
  ],
});
