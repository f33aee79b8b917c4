import { sh, testRule } from "../examples";

testRule("heredoc-unintended-expansion", {
  fires: [
    [
      "a variable of systemd",
      sh`cat >a.service <<END
ExecReload=/bin/kill -HUP «$MAINPID»
END`,
    ],
    [
      "a variable of make",
      sh`cat >Makefile <<END
all:
	«$(CC)» x.c
END`,
    ],

    [
      "backticks round a value",
      sh`v=1.2
cat <<END
Released «\`$v\`» today.
END`,
    ],
    [
      "a command that is mentioned",
      sh`cat <<END
Run «\`make install\`» as root.
END`,
      "runs `make install` as a command",
    ],
    [
      "a common command that is mentioned",
      sh`cat <<END
Use «\`ls -l\`» to see them.
END`,
    ],
    [
      "an option",
      sh`cat <<END
  -f  same as «\`--force\`»
END`,
    ],
    [
      "a Markdown fence",
      sh`cat > README.md <<END
«\`\`»\`sh
make
\`\`\`
END`,
    ],
    [
      "a name in SQL",
      sh`mysql <<END
CREATE DATABASE «\`$1\`»;
END`,
    ],
    [
      "a script's own variable",
      sh`cat > a.sh <<END
#!/bin/sh
n=1
echo "«$n»"
END`,
      "Write \\$n",
    ],
    [
      "a remote loop",
      sh`ssh host <<END
for f in *; do rm "«\${f}»"; done
END`,
    ],
    [
      "a profile",
      sh`sudo tee /etc/profile.d/a <<END
export TOOL=/opt/a
export PATH=\$PATH:«$TOOL»/bin
END`,
    ],
    [
      "what read sets",
      sh`cat > a <<END
while read -r line; do echo «$line»; done
END`,
    ],
    [
      "a wrapper's arguments",
      sh`cat > wrap <<END
#!/bin/sh
exec tool "«$@»"
END`,
    ],
    [
      "a status",
      sh`bash <<END
make
echo «$?»
END`,
    ],
    [
      "a field of awk",
      sh`ssh "$1" <<END
df | awk '{ print «$5» }'
END`,
    ],
    [
      "nginx",
      sh`cat > site <<END
  proxy_set_header Host «$host»;
END`,
    ],
    [
      "inside a substitution",
      sh`cat > a.sh <<END
f=a/b
echo $(basename «$f»)
END`,
    ],
  ],
  silent: [
    [
      "a value that the generated text stores",
      sh`cat >a.sh <<END
#!/bin/sh
list="\$(cat <<E
$list
E
)"
END`,
    ],

    [
      "a function of a file that is not in sight",
      sh`cat <<END
if load \`relative_path "$1"\` ; then
END`,
    ],
    [
      "commands for their output",
      sh`cat <<END
Usage: \`basename $0\` on \`uname -n\` as \`id -un\`
Version: \`tool version\`
\`tool list\`
There are \`ls | wc -l\` files
END`,
    ],
    [
      "a function of the script",
      sh`size() { echo 1; }
cat <<END
It takes \`size\` bytes.
END`,
    ],
    ["quoted or escaped", "cat <<'END'\nRun `make`.\nEND\ncat <<END\nRun \\`make\\`.\nEND"],
    [
      "this script's variable",
      sh`n=1
cat > a.sh <<END
#!/bin/sh
n=$n
echo $n $HOME
END`,
    ],
    [
      "a value that is handed on",
      sh`cat > a.sh <<END
#!/bin/sh
LANG=$LANG
echo $LANG
END`,
    ],
    [
      "a function's arguments",
      sh`wrap() {
cat > w <<END
#!/bin/sh
exec $1
END
}`,
    ],
    [
      "help text",
      sh`cat <<END
Set CC=gcc to choose.
It is now $CC.
END`,
    ],
    [
      "a file that is filled from unseen settings",
      sh`. "$1"
cat > a.conf <<END
PORT=80
URL=host:$PORT
END`,
    ],
    [
      "a comment is no definition",
      sh`cat > a.conf <<END
# read the docs for NAME first
USER=app
name=$NAME $USER
END`,
    ],
    [
      "a setting and a version",
      sh`cat <<END
listen \`address\`;
This is node \`node -v\` here.
END`,
    ],
  ],
});
