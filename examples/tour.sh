#!/usr/bin/env bash
# Hover over each echo, printf and here-doc, and try the quick fixes.

green='\033[1;32m' reset='\033[0m'
echo -e "state: ${green}up${reset}"

# Without -e, bash prints the backslash. dash and zsh print a tab.
echo "name\tsize"

# echo takes this value for an option, and prints nothing.
flag=-n
echo "$flag"

# The newline is hashed too.
echo "secret" | sha256sum

# A leading zero means octal. The format is used again for the second pair.
printf '%-6s %3d\n' july 7 october 010

# What only a run can tell is a named gap.
echo "Hello, $1. Today is $(date +%A)."

# <<- strips tabs, not spaces.
usage() {
  cat <<-END
    usage: tour.sh NAME
	END
}
usage
