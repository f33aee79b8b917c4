import { sh, testRule } from "../examples";

testRule("base64-wraps", {
  fires: [
    ["after a gap", sh`echo "{\"$R\":\"$(«base64 key»)\"}"`, '{"‹…›":'],
    ["a long random key", sh`s=$(«openssl rand -base64 64»); echo "SECRET=$s" >>.env`],
    [
      "in a helper",
      sh`enc() { printf '%s' "$1" | «base64»; }
t=$(enc "$U:$P"); curl -H "Authorization: Basic $t" x`,
    ],

    ["a header", sh`t=$(printf %s "$1" | «base64»); curl -H "Authorization: Basic $t" localhost`],
    [
      "a long known value",
      sh`t=$(printf %070d 1 | «base64»); curl -H "Authorization: Basic $t" localhost`,
      "this value",
    ],
    ["an output of a step", sh`echo "k=$(«base64 <key»)" >>"$GITHUB_OUTPUT"`],
  ],
  silent: [
    ["a short random key", sh`s=$(openssl rand -base64 32); echo "SECRET=$s" >>.env`],

    ["-w0", sh`t=$(base64 -w0 <key); curl -H "Authorization: Basic $t" localhost`],
    ["few random bytes", sh`t=$(head -c 32 /dev/urandom | base64); echo "key: $t"`],
    ["on lines of its own", sh`t=$(base64 <key); echo "$t"`],
  ],
});
