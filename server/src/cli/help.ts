/** The end of each `--help`. The tests run every line that begins with `shellbytes`. */
export const EXAMPLES = {
  program: String.raw`
Examples:
  shellbytes show deploy.sh
  shellbytes show --compare -c 'echo -e "a\tb"'
  shellbytes check .
  shellbytes fix --diff .

Status:
  0  fine
  1  check found a warning or an error, or --diff has changes to show
  2  wrong usage, a file that could not be read or written, or a check that was cut short`,
  show: String.raw`
Examples:
  shellbytes show deploy.sh                        # every command
  shellbytes show deploy.sh:2                      # one line
  shellbytes show --shell dash -c 'echo -n "a\tb"'
  shellbytes show --compare -c 'echo -e "a\tb"'    # every shell
  shellbytes show --set 1=-n -c 'echo "$1"'        # try a value for a gap
  shellbytes show --stdout --empty-env deploy.sh   # the whole output
  shellbytes show --file a.conf -c 'echo x=1 >a.conf'`,
  check: String.raw`
Examples:
  shellbytes check .                               # every script that git does not ignore
  shellbytes check --shell sh deploy.sh            # must it work in any sh?
  shellbytes check --format sarif . > shellbytes.sarif
  shellbytes check --write-baseline known.json .   # accept what there is today
  shellbytes check --baseline known.json .         # fail only on what is new`,
  fix: String.raw`
Examples:
  shellbytes fix --diff .                          # look first
  shellbytes fix .
  shellbytes fix --unsafe --rule newline-in-digest deploy.sh
  shellbytes fix --preset strict - < deploy.sh     # echo to printf, on standard output`,
  convert: String.raw`
Examples:
  shellbytes convert --diff .                      # look first
  shellbytes convert .`,
  explain: String.raw`
Examples:
  shellbytes explain
  shellbytes explain newline-in-digest`,
} as const;
