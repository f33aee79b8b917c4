import { sh, testRule } from "../examples";

testRule("quotes-removed", {
  fires: [
    ["a string in TOML", sh`echo "name = «"demo"»" >>Cargo.toml`, "Cargo.toml needs"],

    ["an attribute", sh`echo "<a href=«"x.html"»>a</a>"`, "XML or HTML"],
    ["JSON with no outer quotes", sh`echo { «"a"»: false } >a.json`, "JSON"],
    ["JSON in double quotes", sh`echo "{«"a"»: 1}" | jq .`, "JSON"],
    ["SQL in single quotes", sh`echo 'DROP USER «'app'»;' | mysql`, "mysql"],
    ["a setting with a space", sh`echo "NAME=«"a b"»" >>conf`],
  ],
  silent: [
    ["a value joined into code", sh`echo "n = "$1";" >a.php`],

    ["a variable in a message", sh`echo "building "$1" now"`],
    ["escaped", sh`echo "<a href=\"x\">"`],
    ["two words", sh`echo "a=" "b"`],
  ],
});
