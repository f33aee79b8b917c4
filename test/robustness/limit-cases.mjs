// Scripts that would cost a careless analysis all of its time or memory. They are analysed, never run.
// The tests check the answers, and `npm run bench -- limits` measures what they cost.

const doubled = (times) => `v=x\n${"v=$v$v\n".repeat(times)}echo "$v"`;
const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const AS = "a".repeat(60);

/** Each stands between two plain sites: see `surrounded`. */
export const LIMIT_CASES = {
  "an endless loop": "while true; do echo x; done",
  "an endless loop that grows a value": 'v=; while :; do v="$v.x"; done; echo "$v"',
  "nested endless loops": "for ((;;)); do for ((;;)); do until false; do printf x; done; done; done",
  "an endless loop that may end the script at each turn":
    'if [ "$1" ]; then until printf "%s$1" a; false; do read -x; done; exit 1; fi',
  "endless recursion": "f() { echo x; f; }; f",
  "recursion that forks": "f() { f; f; echo x; }; f",
  "recursion through $(…)": 'f() { echo "$(f)$(f)"; }; f',
  "recursion through eval": 'v=\'eval "$v"\'; eval "$v"',
  "recursion inside deep nesting": `f() { ${nested("if true; then ", "echo x; f", "; fi", 150)}; }; f`,
  "recursion through arithmetic": "a=b; b=a; echo $((a))",
  "calls that double 40 times": `f0() { echo x; }\n${Array.from({ length: 40 }, (_, n) => `f${n + 1}() { f${n}; f${n}; }`).join("\n")}\nf40`,
  "a huge printf width": "printf '%2000000000s' x",
  "a huge printf precision": "printf '%.2000000000d %.*f' 1 2000000000 1",
  "a huge width in a loop": "for i in {1..5000}; do printf '%999999s' \"$i\"; done",
  "a huge sequence": "echo {1..999999999}",
  "a loop over a huge sequence": 'for i in {1..999999999}; do echo "$i"; done',
  "a huge seq": 'echo "$(seq 999999999999)"',
  "a brace product": `echo ${"{a,b}".repeat(60)}`,
  "a product of sequences": "echo {1..999}{1..999}{1..999}{1..999}",
  "a value that doubles 60 times": doubled(60),
  "a value that doubles in a loop": 'v=x; for i in {1..60}; do v=$v$v; done; echo "$v"',
  "a gap that doubles 60 times": doubled(60).replace("v=x", "v=x$1"),
  "an array that doubles 60 times": 'a=(x); for i in {1..60}; do a+=("${a[@]}"); done; echo "${a[@]}"',
  "arguments that double 60 times": 'set -- x; for i in {1..60}; do set -- "$@" "$@"; done; echo "$@"',
  "a replacement that squares": 'v=xxxx; for i in {1..20}; do v=${v//x/$v}; done; echo "$v"',
  "60 unknown branches on one value": `v=\n${'if read -r; then v="$v"a; else v="$v"b; fi\n'.repeat(60)}echo "$v"`,
  "a pattern that backtracks": `case ${AS} in ${"*a".repeat(30)}b) echo y ;; *) echo n ;; esac`,
  "an extglob that backtracks": `shopt -s extglob\n[[ ${AS} == +(+(a|aa)|*(a))b ]] || echo n`,
  "a pattern on a long value": 'printf -v v %500000s; echo "${v##* x}${v//* x/y}${v%x *}"',
  "a regular expression that backtracks": `[[ ${AS}! =~ ^(a+)+$ ]] || echo n`,
  "a regular expression that multiplies": "re='((a{999}){999}){999}'; [[ a =~ $re ]] || echo n",
  "a sed expression that backtracks": `echo ${AS} | sed -E 's/(a*)*(a*)*b/x/'`,
  "a huge exponent": "echo $((3 ** 9000000000000000000)) $((1 << 9000000000000000000))",
  "a huge float": "printf '%f %d' 1e999999999 1e999999999",
  "a huge array index": 'a[9000000000000000000]=x; echo "${a[@]}" "${!a[@]}" "${a[@]:4000000000}"',
  "a huge substring": 'v=abc; echo "${v:1:9000000000000000000}"; shift 9000000000000',
  "5,000 nested $(": `echo ${nested("$(echo ", "x", ")", 5000)}`,
  "5,000 nested quoted $(": `echo ${nested('"$(echo ', "x", ')"', 5000)}`,
  "5,000 nested ${": `echo ${nested("${v:-", "x", "}", 5000)}`,
  "5,000 nested groups": nested("{ ", "echo x", "; }", 5000),
  "5,000 nested ifs": nested("if true; then ", "echo x", "; fi", 5000),
  "5,000 nested parentheses in arithmetic": `echo $((${nested("(", "1", ")", 5000)}))`,
  "5,000 nested braces in a word": `echo ${nested("{a,", "x", "}", 5000)}`,
  "braces that never close in a declaration": `declare v=$1${"{,".repeat(20_000)}`,
  "a list of 20,000 commands": `${"true && ".repeat(20_000)}echo x`,
  "a pipeline of 5,000 stages": `echo x${" | cat".repeat(5000)}`,
  "a chain of 5,000 elifs": `if [ "$1" ]; then :; ${'elif [ "$2" ]; then v=1; '.repeat(5000)}fi`,
  "a line of 2 MB": `echo '${"x".repeat(2 << 20)}'`,
  "a sourced device": ". /dev/zero",
  "a sourced FIFO": '. "$(dirname "$0")/fifo"',
  "a sourced cycle": '. "$(dirname "$0")/cycle.sh"',
};

/** What the cases source, beside a FIFO named `fifo`. */
export const SOURCED_FILES = { "cycle.sh": '. "$(dirname "$0")/cycle.sh"\n'.repeat(2) };

export const surrounded = (body) => `#!/bin/bash\necho before\n${body}\necho after\n`;

export const TOO_LARGE = "echo x\n".padEnd(11 << 20, "# padding\n");
