import { sh, testRule } from "../examples";

testRule("fallback-doubles-output", {
  fires: [
    ["grep -c", sh`n=$(ps | grep -c x || «echo 0»)`, '"0⏎0"'],
    ["curl", sh`c=$(curl -so /dev/null -w '%{http_code}' localhost || «echo 000»)`, '"000000"'],
    ["systemctl", sh`s=$(systemctl is-active a 2>/dev/null || «echo unknown»)`],
  ],
  silent: [
    ["quiet when it fails", sh`v=$(cat VERSION || echo 0)`],
    ["redirected", sh`grep -c x f >/dev/null || echo none`],
    ["a message", sh`grep -c x f || echo "no match found"`],
  ],
});
