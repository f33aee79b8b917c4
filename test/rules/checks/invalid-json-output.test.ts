import { sh, testRule } from "../examples";

testRule("invalid-json-output", {
  fires: [
    [
      "free text of a workflow, by way of env",
      'on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - env:\n          T: ${{ github.event.issue.title }}\n        run: |\n          echo "{\\"t\\": \\"«$T»\\"}" >a.json\n',
    ],
    [
      "the comma of a loop's last turn",
      sh`{ echo '['; for f in *; do echo "1«,»"; done; echo ']'; } >o.json`,
      "last turn",
    ],

    ["a last comma", sh`{ echo "["; echo "1«,»"; echo "]"; } >a.json`, "a comma stands before"],
    ["a quote in a value", sh`t='a "b" c'; curl -d "{\"t\":\"«$t»\"}" localhost`, "curl gets JSON"],
    ["a newline in a value", sh`t=$'a\nb'; printf '{"t":"%s"}' "«$t»" | jq .`, "a string cannot hold"],
    ["a missing brace", sh`echo '{"a": {"b": 1«}»' >a.json`, "ends too soon"],
    ["in one branch", sh`if [ "$1" ]; then echo '{"a": 1 «"b"»: 2}' >a.json; fi`, "a comma is missing"],
    ["a commit message", sh`m=$(git log -1 --pretty=%B); echo "{\"m\":\"«$m»\"}" >a.json`, "jq --arg"],
  ],
  silent: [
    [
      "a last comma that is taken out",
      sh`{ echo '['; for f in *; do echo "1,"; done; echo ']'; } >o.json; sed -i -z 's/,\n]/]/' o.json`,
    ],

    ["plain gaps", sh`echo "{\"p\": $PORT, \"h\": \"$HOST\"}" >a.json`],
    ["a gap for members", sh`echo "{\"a\": 1 $MORE \"b\": 2}" >a.json`],
    ["a file that is still open", sh`echo "[" >a.json; ls >>a.json`],
    ["a placeholder", sh`echo '{"p": @PORT@}' >a.json`],
    ["raw input", sh`echo "[a" | jq -R .`],
    ["comments where they are allowed", sh`printf '{ // note\n"a": 1, }' >tsconfig.json`],
  ],
});
