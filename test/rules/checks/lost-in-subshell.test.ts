import { expect, test } from "vitest";
import { analyseScript } from "../../support/analyse";
import { sh, testRule } from "../examples";

testRule("lost-in-subshell", {
  fires: [
    [
      "the last line of a loop",
      sh`ls | while read -r f; do :; done
echo "«$f»"`,
    ],
    [
      "a counter",
      sh`n=0
ls | while read -r f; do n=$((n + 1)); done
echo "«$n» files"; echo "$n"`,
      "on line 2",
    ],
    [
      "read",
      sh`#!/bin/sh
echo a | read -r v
printf '%s\n' "«$v»"`,
    ],
    [
      "an array",
      sh`ls | while read -r f; do all+=("$f"); done
echo "«\${all[@]}»"`,
    ],
    [
      "mapfile",
      sh`ls | mapfile -t all
echo "«\${#all[@]}»"`,
    ],
    [
      "a first stage",
      sh`{ v=1; ls; } | sort
cat <<END
«$v»
END`,
    ],
    [
      "a function in a pipeline",
      sh`f() { v=1; }
f | tee log
echo "«$v»"`,
    ],
    [
      "through a function",
      sh`say() { echo "$1"; }
ls | read -r v
say "«$v»"`,
    ],
    [
      "through a variable",
      sh`ls | read -r v
m="got «$v»"
echo "$m"`,
    ],
    ["on one line", sh`s=0; ls | while read -r n; do s=1; done; echo «$s»`],
    [
      "it decides what is printed",
      sh`ok=no
ls | while read -r f; do ok=yes; done
if [ «$ok» = yes ]; then echo found; fi`,
    ],
  ],
  silent: [
    [
      "a local of the function in the pipeline",
      sh`f() { case $1 in a) local p; p=1;; esac; }
g() { local p=2; f "$1" | cat >x; echo "$p"; }
g "$1"`,
    ],

    [
      "a name that is set again",
      sh`ls | while read -r f; do n=$f; done
if [ "$1" ]; then read -p "? " n; fi
echo "$n"`,
    ],
    [
      "another function's scratch variable",
      sh`f() { v=$1; echo "$v"; }
g() { if [ "$1" ]; then v=2; fi; echo "$v"; }
f a | cat
g "$1"`,
    ],
    [
      "a loop's variable hides another",
      sh`rev=$1
ls | while read -r rev; do :; done
for rev in a; do :; done | sort
echo "$rev"`,
    ],
    [
      "no pipeline",
      sh`while read -r f; do n=1; done < <(ls)
echo "$n"`,
    ],
    [
      "set again",
      sh`ls | read -r v
v=1
echo "$v"`,
    ],
    [
      "lastpipe",
      sh`shopt -s lastpipe
ls | read -r v
echo "$v"`,
    ],
    [
      "ksh keeps the last stage",
      sh`#!/bin/ksh
ls | read -r v
echo "$v"`,
    ],
    [
      "a pipeline that runs twice",
      sh`f() { ls | { while read -r l; do all="$all $l"; done; echo "$all"; }; }
f; f`,
    ],
    [
      "a subshell on purpose",
      sh`v=1
(v=2)
echo "$v"`,
    ],
    [
      "one name in two loops",
      sh`ls | while read -r f; do echo "$f"; done
ls | while read -r f; do echo "$f"; done`,
    ],
  ],
});

test("a site in a sourced file is not taken for one at the same offset in the script", async () => {
  const script = '. /lib.sh\nls | read -r v\nif [ "$v" = a ]; then touch x; fi\n';
  const text = `${"\n".repeat(script.indexOf("touch"))}echo loaded\n`;
  const analysis = await analyseScript({ text: script, path: "/main.sh" }, {}, { read: (path) => ({ text, path }) });
  expect(analysis.findings()).toEqual([]);
});
