import { sh, testRule } from "../examples";

testRule("substitution-strips-newline", {
  fires: [
    ["only a newline", sh`nl=«$(printf '\n')»`, "which leaves nothing"],
    ["a bare echo", sh`NL=«$(echo)»`],
    ["the end of IFS", sh`IFS="«$(printf ' \t\n')»"`],
    ["half of a line end", sh`end=«$(printf '\r\n')»`],
    ["a blank line", sh`v=«$(printf 'a\n\n')»`, "2 newlines"],
    ["beside echo's own", sh`v=«$(echo -e 'a\n')»`],
    ["inside a string", sh`echo "a«$(printf '\n')»b"`],
    [
      "from a function",
      sh`head() { printf 'To: %s\n\n' "$1"; }
v=«$(head a)»`,
    ],
    [
      "blank lines of a here-doc",
      sh`v=«$(cat <<END
a

END
)»`,
    ],
    ["lines that are gathered", sh`for n in a b; do out+=«$(printf '%s\n' "$n")»; done`],
    [
      "lines that are gathered in sh",
      sh`#!/bin/sh
out=
out="$out«$(printf '%s\n' "$1")»"`,
    ],
    ["two lines side by side", sh`echo "«$(printf 'a\n')»$(printf b)"`],
  ],
  silent: [
    ["an empty value between two newlines", sh`a=x; b=; a=$(printf '%s\n%s\n' "$a" "$b")`],
    [
      "blank lines that pad a here-doc",
      sh`help=$(cat <<END

Usage: x

END
)`,
    ],

    ["a function that prints an empty value", sh`f() { printf '%s\n' "$v"; }; v=; x=$(f); y="$(f)text"`],
    ["inside a sentence", sh`echo "(id=$(printf '%d\n\n' 1))"`],
    ["one final newline", sh`a=$(echo a) b=$(printf '%s\n' "$1") c=$(printf 'a\nb\n')`],
    [
      "a here-doc's last line",
      sh`v=$(cat <<END
a
END
)`,
    ],
    ["protected", sh`v=$(printf 'a\n\n.'); v=\${v%.}`],
    [
      "an empty value",
      sh`e=
v=$(echo "$e") w=$(printf '%s\n' "$e")`,
    ],
    [
      "a value that is trimmed",
      sh`l=$'a\n'
v=$(printf '%s\n' "$l")`,
    ],
    [
      "a function with nothing to say",
      sh`f() { echo ""; }
v=$(f)`,
    ],
    ["words that are split anyway", sh`for w in $(printf 'a\n\n'); do :; done`],
  ],
});
