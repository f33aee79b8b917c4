import { sh, testRule } from "../examples";

testRule("read-alters-input", {
  fires: [
    ["backslashes", sh`«read» p <<< 'C:\data'`, 'drops the backslashes of "C:\\data'],
    ["in a loop", sh`printf '%s\n' a 'b\c' | while «read» l; do :; done`],
    [
      "from a here-doc",
      sh`«read» l <<'END'
a\b
END`,
    ],
    ["the last line", sh`printf 'a\nb' | while IFS= «read» -r l; do echo "$l"; done`, 'No newline follows "b"'],
    ["the last field", sh`printf 'a,b' | while «read» -r -d , f; do echo "$f"; done`],
  ],
  silent: [
    ["-r", sh`read -r p <<< 'C:\data'`],
    ["no backslashes", sh`read p <<< 'plain'`],
    ["unknown input", sh`while read l; do :; done < file`],
    ["the last line is handled", sh`printf 'a\nb' | while read -r l || [ -n "$l" ]; do echo "$l"; done`],
    ["every line ends", sh`printf 'a\nb\n' | while read -r l; do echo "$l"; done`],
    ["outside a loop the value is kept", sh`read -r v < <(printf a)`],
  ],
});
