import { sh, testRule } from "../examples";
import { expect, test } from "vitest";
import { analyseScript } from "../../support/analyse";

testRule("newline-in-digest", {
  fires: [
    [
      "a file that becomes a secret",
      sh`«echo» "$1" >pw.txt; kubectl create secret generic s --from-file=pw.txt`,
      "kubectl stores",
    ],

    ["a secret store", sh`«echo» "$KEY" | gcloud secrets create key --data-file=-`, "stores"],
    ["a Docker secret", sh`«echo» "$KEY" | docker secret create key -`],
    ["md5sum", sh`«echo» abc | md5sum`, 'so md5sum hashes "abc⏎"'],
    ["a token", sh`t=$(«echo» "$1:$2" | base64 -w 0)`],
    ["a here-string", sh`base64 «<<<» "$1"`],
    ["shasum", sh`«echo» "$1" | shasum -a 256 | cut -d' ' -f1`],
    ["an HMAC", sh`«echo» "$1" | openssl dgst -sha1 -hmac "$2"`],
    ["openssl base64", sh`«echo» "$1" | openssl enc -base64 -A`],
    ["through a filter", sh`«echo» "$1" | tr A-Z a-z | sha1sum`],
    [
      "from a function",
      sh`key() { local k=$1; «echo» "$k"; }
key a | sha256sum`,
    ],
    [
      "into a function",
      sh`digest() { sha256sum | cut -c1-8; }
«echo» "$1" | digest`,
    ],
    [
      "a program in a variable",
      sh`sum=/usr/bin/md5sum
«echo» "$1" | $sum`,
    ],
    ["hex", sh`«echo» "$1" | xxd -p`],
  ],
  silent: [
    [
      "a file of settings that becomes a secret",
      sh`echo "A=$1" >a.env; kubectl create secret generic s --from-env-file=a.env`,
    ],

    ["a login that trims", sh`echo "$KEY" | docker login -u ci --password-stdin`],
    ["no newline", sh`echo -n a | md5sum; printf %s a | base64`],
    ["a newline that was typed", sh`printf '%s\n' a | md5sum`],
    ["removed first", sh`echo a | tr -d '\n' | md5sum; echo a | head -c 1 | md5sum`],
    [
      "decoded or checked",
      sh`echo "$1" | base64 --decode; echo "$1" | openssl base64 -d; md5sum --check <<< "$1"; echo 61 | xxd -r -p`,
    ],
    [
      "several lines",
      sh`{ echo a; echo b; } | md5sum; for f in "$@"; do echo "$f"; done | md5sum; echo $'a\nb' | base64`,
    ],
    ["random", sh`echo $RANDOM | md5sum`],
    ["only looked at", sh`echo a | od -c; echo a | xxd`],
    ["a file is hashed", sh`echo a | md5sum file`],
  ],
});

test.each([
  ["HOST_ID", "info"],
  ["signature", "warning"],
])("a hash that is kept in %s gets the level %s", async (name, severity) => {
  const analysis = await analyseScript(`#!/bin/bash\n${name}=$(echo "$1" | sha1sum)\n`);
  expect(analysis.findings()).toMatchObject([{ rule: "newline-in-digest", severity }]);
});
