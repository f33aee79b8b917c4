import { sh, testRule } from "../examples";

testRule("quotes-are-data", {
  fires: [
    [
      "a command in a string",
      sh`cmd='grep "a b" file'
«$cmd»`,
      "becomes 2 arguments",
    ],
    [
      "options in a string",
      sh`opts="-H 'Accept: text/plain'"
curl «$opts» "$1"`,
    ],
    [
      "the value of an option",
      sh`opts='--exclude="*.log"'
rsync «$opts» a b`,
    ],
    [
      "around a gap",
      sh`args="-m \"$1 done\""
git commit «$args»`,
    ],
    [
      "behind sudo",
      sh`cmd="mkdir 'a b'"
sudo «$cmd»`,
    ],
    [
      "through a function",
      sh`run() { "«$@»"; }
cmd='touch "a b"'
run $cmd`,
    ],
    [
      "once for one string",
      sh`o='-name "a"'
find . «$o»
find /tmp $o`,
    ],
    [
      "a shell's command",
      sh`c='sh -c "ls -l"'
«$c»`,
    ],
    [
      "a quoted path",
      sh`f='"my file"'
cat "«$f»"`,
    ],
    [
      "an echo in a string",
      sh`c="echo 'a b'"
«$c»`,
    ],
  ],
  silent: [
    ["a logger that is not in sight", sh`m="no 'such file' here"; LogPrint $m`],
    [
      "eval and other shells",
      sh`cmd='ls "a b"'
eval $cmd; sh -c "$cmd"; ssh host $cmd`,
    ],
    [
      "an array",
      sh`cmd=(grep "a b" file)
"\${cmd[@]}"`,
    ],
    [
      "one quoted argument",
      sh`q='"a b"'
grep "$q" file`,
    ],
    [
      "JSON",
      sh`j='{"a":"b"}'
curl -d $j host`,
    ],
    [
      "a compiler's string",
      sh`d='-DNAME="a"'
cc $d a.c`,
    ],
    [
      "an apostrophe",
      sh`m="it's Ada's"
wall $m`,
    ],
    [
      "only printed",
      sh`cmd='ls "a b"'
echo $cmd`,
    ],
  ],
});
