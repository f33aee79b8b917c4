import { sh, testRule } from "../examples";

testRule("expanded-too-early", {
  fires: [
    ["a line in a variable", sh`line="export PATH=«$PATH»:/x"; echo "$line" >>~/.bashrc`],
    ["a variable of the remote loop", sh`ssh web "for f in *.log; do rm «$f»; done"`, "before the other shell"],
    ["a variable of sh -c", sh`sh -c "x=1; touch «$x»"`],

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
    ["a setting that is saved", sh`echo "export ZZPATH=$ZZPATH" >>~/.bashrc`],
    ["a variable that both shells set", sh`f=a; ssh web "f=b; rm $f"`],

    ["an option of ssh", sh`ssh -i "$HOME/key" web ls`],
    ["data for a remote file", sh`echo "$HOME" | ssh web "cat >f"`],
    ["another file", sh`echo "PATH=/x:$PATH" >>env.log`],
    ["another variable", sh`echo "export A=$1" >>~/.bashrc`],
  ],
});
