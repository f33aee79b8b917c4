import { sh, testRule } from "../examples";

testRule("value-breaks-quoting", {
  fires: [
    [
      "SQL",
      sh`n="O'Hara"; psql <<END
SELECT '«$n»';
END`,
      "SQL for psql",
    ],
    ["a generated script", sh`m="it's up"; echo "echo '«$m»'" >run.sh`, "script for run.sh"],
  ],
  silent: [
    ["doubled", sh`n="O''Hara"; psql -c "SELECT '$n';"`],
    ["a whole statement", sh`q="SELECT 'a', 'b';"; psql -c "$q"`],
    ["not known", sh`psql -c "SELECT '$1';"`],
    ["in a comment", sh`n="O'Hara"; psql -c "-- '$n'"`],
  ],
});
