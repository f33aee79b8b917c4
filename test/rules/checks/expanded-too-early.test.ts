import { sh, testRule } from "../examples";

testRule("expanded-too-early", {
  fires: [
    ["a start-up file", sh`echo "PATH=/x:«$PATH»" | tee -a "$HOME/.profile"`, ".profile keeps"],
    ["a remote command", sh`ssh -p 22 web "ls «$HOME»"`, "other machine"],
    [
      "a remote here-doc",
      sh`ssh web bash <<END
ls «$HOME»
END`,
    ],
  ],
  silent: [
    ["an option of ssh", sh`ssh -i "$HOME/key" web ls`],
    ["data for a remote file", sh`echo "$HOME" | ssh web "cat >f"`],
    ["another file", sh`echo "PATH=/x:$PATH" >>env.log`],
    ["another variable", sh`echo "export A=$1" >>~/.bashrc`],
  ],
});
