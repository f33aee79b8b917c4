import { sh, testRule } from "../examples";

testRule("message-captured", {
  fires: [
    [
      "a progress line",
      sh`port() { «echo» "Checking for a free port..."; echo 8080; }
p=$(port); curl "localhost:$p"`,
    ],
    [
      "a prompt",
      sh`ask() { «echo» "Enter your name:"; read -r n; echo "$n"; }
name=$(ask); useradd "$name"`,
    ],
    [
      "in an argument",
      sh`log() { «echo» "[INFO] $1"; }
get() { log "fetching it"; echo /tmp/a.tgz; }
tar xf "$(get)"`,
    ],

    [
      "a log line",
      sh`log() { «echo» "[info] $*"; }; f() { log "looking it up"; echo 1; }; v=$(f)`,
      "becomes part of the value",
    ],
    [
      "an error before exit",
      sh`f() { [ -d /x ] || { «echo» "no such folder"; exit 1; }; echo /x; }; d=$(f)`,
      "never seen",
    ],
    ["beside a program's output", sh`f() { «echo» "WARNING: no cache yet"; uname; }; v=$(f)`],
  ],
  silent: [
    [
      "a part of a report",
      sh`f() { [ -e a ] && echo "ERROR: no disk" || echo fine; }
v=$(f); MSG="$MSG$v"`,
    ],
    [
      "a result that is compared with ok",
      sh`t() { [ -x a ] || { echo "ERROR: a is missing"; exit 3; }; echo ok; }
s=$(t); [ "$s" != "ok" ] && exit 1`,
    ],
    [
      "an argument that is shown",
      sh`f() { echo "error: no disk"; echo x; }
echo "$(f)"`,
    ],

    ["a value that stands for none", sh`f() { [ -d /x ] || { echo "CN unavailable"; return 1; }; echo a; }; v=$(f)`],
    ["sent to standard error", sh`log() { echo "[info] $*" >&2; }; f() { log "looking it up"; echo 1; }; v=$(f)`],
    ["only messages", sh`f() { echo "Error: disk is full"; }; v=$(f)`],
    [
      "printed on failure",
      sh`f() { [ -d /x ] || { echo "no such folder"; return 1; }; echo /x; }; d=$(f) || echo "$d" >&2`,
    ],
    ["a logger that formats", sh`warn() { echo "Warning: $1"; echo; }; v=$(warn "no disk")`],
  ],
});
