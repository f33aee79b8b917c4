import { sh, testRule } from "../examples";

testRule("heredoc-spaces-not-stripped", {
  fires: [
    [
      "spaces",
      sh`cat <<-END
«    »a

      b
END`,
      'keeps these spaces: "····a"',
    ],
    [
      "a quoted delimiter",
      sh`cat <<-'END' > file
«  »a
END`,
    ],
    ["tabs that an editor replaced", "cat <<-END\n\ta\n«    »b\n\tEND"],
  ],
  silent: [
    ["tabs", "cat <<-END\n\ta\n\t  b\n\tEND"],
    [
      "layout under a heading",
      sh`cat <<-END
usage:
  a
  b
END`,
    ],
    [
      "no dash",
      sh`cat <<END
    a
END`,
    ],
    [
      "an indented terminator is the cause",
      sh`cat <<-END
  a
  END
`,
      "heredoc-unterminated",
    ],
  ],
});
