import { sh, testRule } from "../examples";

testRule("backticks-in-message", {
  fires: [
    ["a missing program", sh`echo "«\`jq\`» is required"`],
    ["a commit message", sh`git commit -m "Rename «\`foo\`» now"`],
    ["a name in SQL", sh`mysql -e "CREATE DATABASE «\`$db\`»;"`],
    ["a message in a variable", sh`msg="Please run «\`make clean\`» first"`],

    ["advice", sh`echo "Run «\`make install\`» first"`, "runs `make install`"],
    ["in a helper", sh`die() { exit 1; }; die "the «\`--force\`» option is gone"`],
    ["around a value", sh`v=1.2; echo "Released «\`$v\`» today"`],
  ],
  silent: [
    ["a date in a commit message", sh`git commit -m "Backup of \`date\`"`],

    ["for its output", sh`echo "Started at \`date\`"`],
    ["after a label", sh`echo "Kernel: \`sysctl -n kernel.ostype\`"`],
    ["a command in a variable", sh`echo "Host is \`$HOSTNAME_CMD\`"`],
  ],
});
