import { sh, testRule } from "../examples";

testRule("prefer-printf", {
  fires: [
    ["echo", sh`«echo» hello`],
    ["by its path", sh`«/bin/echo» hello`],
    ["once in a loop", sh`for n in 1 2; do «echo» "$n"; done`],
  ],
  silent: [
    ["printf", sh`printf '%s\n' hello`],
    [
      "a function named echo",
      sh`echo() { :; }
echo hello`,
    ],
  ],
});
