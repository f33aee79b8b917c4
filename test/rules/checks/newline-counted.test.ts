import { sh, testRule } from "../examples";

testRule("newline-counted", {
  fires: [
    ["lines", sh`l=$(ls); «echo» "$l" | wc -l`, "counts 1 line"],
    ["bytes", sh`wc -c «<<<»"$1"`, "one more"],
  ],
  silent: [
    ["tested", sh`l=$(ls); [ -z "$l" ] && exit; echo "$l" | wc -l`],
    ["more than one", sh`[ "$(echo "$1" | wc -l)" -gt 1 ]`],
    ["words", sh`echo "$1" | wc -w`],
  ],
});
