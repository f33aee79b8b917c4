import { sh, testRule } from "../examples";

testRule("github-file-format", {
  fires: [
    ["a list", sh`f=$(git diff --name-only | sort); echo "f=«$f»" >>"$GITHUB_OUTPUT"`, "several lines"],
    ["known lines", sh`v=$'a\nb'; echo "v=«$v»" >>"$GITHUB_ENV"`, "no name=value"],
    ["an open block", sh`{ echo "«v<<END»"; echo "$1"; } >>"$GITHUB_OUTPUT"`, "not closed"],
    ["a delimiter on the value's line", sh`{ echo "«v<<END»"; printf %s "$1"; echo END; } >>"$GITHUB_OUTPUT"`],
  ],
  silent: [
    ["a block", sh`{ echo "v<<END"; git diff; echo END; } >>"$GITHUB_OUTPUT"`],
    ["a random delimiter", sh`d=$(uuidgen); printf "v<<%s\n%s\n%s\n" "$d" "$1" "$d" >>"$GITHUB_OUTPUT"`],
    ["joined", sh`echo "f=$(git diff --name-only | xargs)" >>"$GITHUB_OUTPUT"`],
    ["one subject", sh`echo "s=$(git log -1 --format=%s)" >>"$GITHUB_ENV"`],
  ],
});
