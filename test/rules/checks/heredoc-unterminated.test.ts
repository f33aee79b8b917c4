import { sh, testRule } from "../examples";

testRule("heredoc-unterminated", {
  fires: [
    [
      "no terminator",
      sh`cat «<<END»
a
`,
      'No line is exactly "END"',
    ],
    ["a blank after it", "cat <<END\na\n«END »\necho b\n", '"·" follows the delimiter'],
    ["spaces before it", "cat <<-END\n\ta\n«  END»\n", "<<- strips only tabs"],
    ["a tab without the dash", "f() {\n\tcat <<END\n\ta\n«\tEND»\n}\n", "only <<- strips tabs"],
    [
      "a semicolon",
      sh`cat <<END
a
«END;»
`,
    ],
    [
      "a comment",
      sh`cat <<'END'
a
«END # done»
`,
    ],
    [
      "a pipe",
      sh`cat <<END
a
«END | sort»
`,
    ],
    [
      "another case",
      sh`cat <<END
a
«end»
`,
      'it is not exactly "END"',
    ],
    [
      "in quotes",
      sh`cat <<'END'
a
«'END'»
`,
    ],
    [
      "in a substitution",
      sh`v=$(cat <<END
a
«  END»
)
`,
    ],
    [
      "up to the next terminator",
      sh`cat <<END
a
«  END»
v=\`ls\`
cat <<END
b
END
`,
      "the code up to line 7",
    ],
    [
      "the next here-doc's terminator",
      sh`cat «<<END» > a
one
cat <<END > b
two
END`,
      "no terminator of its own",
    ],
  ],
  silent: [
    [
      "Perl after exec",
      sh`eval 'exec perl -x $0 "$@"'
  if 0;
print <<EOF
a
EOF;
`,
    ],

    [
      "closed",
      sh`cat <<END
a
END`,
    ],
    ["tabs with the dash", "cat <<-END\n\ta\n\tEND\n"],
    [
      "the word in the text",
      sh`cat <<END
BEGIN
  a;
  END;
END
`,
    ],
    ["a here-doc in the text", "cat > a <<'END'\n\tcat <<-END\n\ta\n\tEND\nEND\n"],
    ["CRLF is the cause", "cat <<END\r\na\r\nEND", "carriage-return"],
    [
      "prose about here-docs",
      sh`cat <<END
Write <<END to start one.
END`,
    ],
  ],
});
