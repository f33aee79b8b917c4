import { sh, testRule } from "../examples";

testRule("fallback-doubles-output", {
  fires: [
    ["wc under pipefail", sh`set -o pipefail; n=$(grep x f | wc -l || «echo 0»)`],
    ["two words", sh`s=$(systemctl is-active x || «echo "not running"»)`],

    ["grep -c", sh`n=$(ps | grep -c x || «echo 0»)`, '"0⏎0"'],
    ["curl", sh`c=$(curl -so /dev/null -w '%{http_code}' localhost || «echo 000»)`, '"000000"'],
    ["systemctl", sh`s=$(systemctl is-active a 2>/dev/null || «echo unknown»)`],
  ],
  silent: [
    ["wc without pipefail", sh`n=$(grep x f | wc -l || echo 0)`],
    ["the processors", sh`n=$(grep -c ^processor /proc/cpuinfo || echo 1)`],

    ["quiet when it fails", sh`v=$(cat VERSION || echo 0)`],
    ["redirected", sh`grep -c x f >/dev/null || echo none`],
    ["a message", sh`grep -c x f || echo "no match found"`],
  ],
});
