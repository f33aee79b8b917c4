import { sh, testRule } from "../examples";

testRule("sudo-redirect", {
  fires: [
    ["echo to a file that is not known", sh`sudo echo "$1" «>>"$conf"»`],

    ["echo", sh`sudo echo 1 «>/proc/sys/vm/drop_caches»`, "without its rights"],
    ["a path in a variable", sh`f=/etc/hosts; sudo cat new «>>"$f"»`],
  ],
  silent: [
    ["echo to a file at home", sh`sudo echo a >>"$HOME/.x"`],

    ["the user's file", sh`sudo cat /etc/shadow >copy`],
    ["another user", sh`sudo -u postgres pg_dump >/var/backups/db`],
    ["errors", sh`sudo ls 2>/var/log/x`],
  ],
});
