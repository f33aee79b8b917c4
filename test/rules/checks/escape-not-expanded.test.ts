import { sh, testRule } from "../examples";

testRule("escape-not-expanded", {
  fires: [
    ["a colour between quotes in a message", sh`echo "file '«\033»[32mok'"`],
    ["echo without -e", sh`echo "one«\n»two\nthree"`, 'bash prints "\\n" as typed'],
    ["with blanks around it", sh`echo "Hello «\n» World"`],
    ["at the start", sh`echo "«\n»Done"`],
    ["a tab", sh`echo 'name«\t»size' >> table.tsv`],
    ["an apostrophe is not a quote", sh`echo "Don't«\n»stop, it's fine"`],
    ["after quoted text", sh`echo "Saved \"$1\"«\n»"`],
    ["a colour", sh`echo "«\033»[31mred\033[0m"`],
    [
      "a colour in a variable",
      sh`red='\e[0;31m'
fail() { echo "«\${red}»$1"; }`,
    ],
    [
      "a colour in one alternative",
      sh`if [ -t 1 ]; then b='\x1b[1m'; else b=; fi
echo "«\${b}»title"`,
    ],
    ["an argument of %s", sh`printf '%s' "a«\n»"`],
    [
      "through a function",
      sh`log() { echo "[log] «$*»"; }
log "a\nb"
log "c\nd"`,
    ],
    [
      "gathered in a loop",
      sh`for f in a b; do list="$list$f\n"; done
echo "«$list»" | sort`,
    ],
    [
      "lines that are counted",
      sh`v="a\nb"
n=$(echo "«$v»" | wc -l)`,
    ],
    ["a here-string for a loop", sh`while read -r l; do :; done <<< "a«\n»b"`],
    ["a script that is written", sh`echo "#!/bin/sh«\n»exit 0" > run.sh`],
    ["a request", sh`echo "GET / HTTP/1.0\r«\n»" | nc host 80`],
    [
      "a colour typed in a here-doc",
      sh`cat <<END
«\e»[1mUsage\e[0m
END`,
    ],
    [
      "a tab typed in a here-doc",
      sh`cat <<END
name«\t»size
END`,
    ],
    ["a prompt of read", sh`read -r -p "Name:«\n»" name`],
    [
      "a hex colour in dash",
      sh`#!/bin/dash
echo '«\x1b»[1mbold'`,
    ],
    ["an unquoted backslash", sh`echo -e a«\n»b`, 'which leaves "n"'],
    [
      "an unquoted colour",
      sh`red=\033[31m
echo -e "«$red»"x`,
    ],
    ["a carriage return", sh`echo -n "Working«\r»"`],
    ["a window title", sh`echo "«\033»]0;title\a"`],
    ["between the strings of JSON", sh`echo '{«\n»"a": 1}' > a.json`],
    [
      "a replacement",
      sh`v=a,b
echo "\${v//,/«\\n»}"`,
    ],
  ],
  silent: [
    ["expanded", sh`echo -e "a\nb"; printf 'a\n%b' 'c\td'; echo $'a\nb'`],
    [
      "kept for later",
      sh`v=$(echo "a\nb")
printf -v w '%s' 'c\n'
echo -e "$v$w"`,
    ],
    ["asked for", sh`echo -E 'a\nb'; echo "a\\nb"; printf 'a\\nb\n'`],
    ["in a string of another language", sh`echo "print('a\nb')" > a.py; echo '{"a":"b\nc"}'`],
    ["a sed script", sh`echo 's/,/\n/g' > split; echo '/a/a b\tc' | sed -f - file`],
    ["a pattern", sh`echo '^[ \t]*#' > patterns; echo '\d+\t\w+'`],
    ["TeX", sh`echo '\newpage'; echo '\textbf{a}'`],
    ["Windows paths", sh`echo 'C:\new'; echo 'see \\host\tools'; echo '.\test.exe'`],
    ["text about escapes", sh`echo 'Use \n for a newline'`],
    ["a later stage expands it", sh`echo 'a\nb' | sed 's/\\n/\n/g'; echo 'a\nb' | xargs -0 printf`],
    ["a prompt string", sh`echo 'PS1=\n$' >> rc`],
    [
      "code in a here-doc",
      sh`cat > a.awk <<END
/\t/ { n++ }
END`,
    ],
    [
      "a quoted here-doc",
      sh`cat <<'END'
a\nb
END`,
    ],
    [
      "a here-doc for a variable",
      sh`read -r -d '' v <<END
\e[1mbold
END
echo -e "$v"`,
    ],
    [
      "targets that differ",
      sh`#!/bin/sh
echo 'a\nb'`,
      "echo-not-portable",
    ],
    ["a log format", sh`echo 'LogFormat %h\t%l' >> httpd.conf`],
    ["a regular expression", sh`echo 'split(/\t/)' > a.pl`],
    ["a loop expands it", sh`echo 'a\nb' | while read -r l; do echo -e "$l"; done`],
    [
      "a function whose callers expand it",
      sh`red() { echo "\033[31m$1"; }
warn() { echo -e "$(red "$1")"; }`,
    ],
    ["a setting", sh`echo 'RED=\033[31m' >> colours`],
    ["options in a variable", sh`echo $OPTIONS "a\nb"`],
  ],
});
