# SYNTAX TEST "source.shell" "printf formats"

  printf '%-6s %3d\n' july 7
# ^^^^^^ support.function.builtin.shell
#         ^^^^ constant.other.placeholder.shell
#             ^ - constant.other.placeholder.shell
#              ^^^ constant.other.placeholder.shell
#                 ^^ constant.character.escape.shell
#                     ^^^^ string.unquoted.argument.shell - meta.format.printf.shell

  printf '%*.*f %(%F)T %ld %q 100%%'
#         ^^^^^ constant.other.placeholder.shell
#               ^^^^^^ constant.other.placeholder.shell
#                      ^^^ constant.other.placeholder.shell
#                          ^^ constant.other.placeholder.shell
#                                ^^ constant.character.escape.shell

  printf '\033[1m \x41 \u00e9 \\n \q %y'
#         ^^^^ constant.character.escape.shell
#             ^^^ - constant.character.escape.shell
#                 ^^^^ constant.character.escape.shell
#                      ^^^^^^ constant.character.escape.shell
#                             ^^ constant.character.escape.shell
#                               ^^^^ - constant.character.escape.shell
#                                    ^^ - constant.other.placeholder.shell

  printf "${bold}%s\\n\"$(date +%d)" '%s\n'
#           ^^^^ variable.other.normal.shell
#                ^^ constant.other.placeholder.shell
#                  ^^^^^ constant.character.escape.shell
#                               ^^ - constant.other.placeholder.shell
#                                     ^^^^ - constant.other.placeholder.shell constant.character.escape.shell

  printf -v line -- $'%s\'\t'; echo '%s\n'
#        ^^ constant.other.option.shell
#                     ^^ constant.other.placeholder.shell
#                       ^^^^ constant.character.escape.shell
#                              ^^^^ support.function.builtin.shell
#                                    ^^^^ - constant.other.placeholder.shell constant.character.escape.shell

  x="$(printf %03d\\n 7)" # printf '%s'
#             ^^^^ constant.other.placeholder.shell
#                 ^^^ constant.character.escape.shell
#                                   ^^ comment.line.number-sign.shell - constant.other.placeholder.shell

  /usr/bin/printf '%s' | myprintf '%s' && echo printf '%s'
#                  ^^ constant.other.placeholder.shell
#                                  ^^ - constant.other.placeholder.shell
#                                                      ^^ - constant.other.placeholder.shell

  printf 'first
  then %s\n' "$x"
#      ^^ constant.other.placeholder.shell
#              ^ variable.other.normal.shell

  printf "use printf '%s' here" && true
#                     ^^ constant.other.placeholder.shell - string.quoted.single.shell
#                                  ^^^^ - string.quoted.double.shell

cat <<END
  printf '%s\n'
#         ^^ - constant.other.placeholder.shell
END
