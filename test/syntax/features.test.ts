import { describe, expect, test } from "vitest";
import { SHELL_NAMES } from "../../server/src/dialects/dialect";
import { SYNTAX, SYNTAX_FEATURES, type SyntaxFeature } from "../../server/src/dialects/syntax";
import { seeded } from "../fuzz/random";
import { readCases } from "../support/cases";
import { INSTALLED_SHELLS, isInstalled, runShell } from "../support/shells";
import { mutatedLine, SOUND_LINES } from "./mutations";
import { featuresOf, parsed } from "./nodes";

const SAMPLES: Record<SyntaxFeature, string> = {
  array: 'a=(x y); echo "${a[@]}"',
  "declared-array": 'f() { local a=(x y); echo "${a[@]}"; }; f',
  "array-key": 'a=([1]=x); echo "${a[1]}"',
  "mixed-array": 'a=(b=c); echo "${a[@]}"',
  "spaced-subscript": 'a[1 + 1]=x; echo "${a[2]}"',
  append: "a=1; a+=2; echo $a",
  "here-string": "cat <<<a",
  "process-substitution": "cat <(echo a)",
  "embedded-process": "cat ${a:-<(echo a)}",
  conditional: "[[ a < b ]] && echo y",
  "variable-test": "a=; [[ -v a ]] && echo y",
  "conditional-extglob": "[[ aa == +(a) ]] && echo y",
  "subscript-in-conditional": "x=a; [[ $x[b] == 'a[b]' ]] && echo y",
  "bare-regex": "[[ a =~ a|b ]] && echo y",
  "arithmetic-command": "((1)) && echo y",
  "arithmetic-for": "for ((i = 0; i < 2; i++)); do echo $i; done",
  "bracket-arithmetic": "echo $[1+1]",
  "quoted-arithmetic": 'echo $(("1" + 1))',
  "subshell-like-arithmetic": "echo $((echo a); echo b)",
  extglob: "shopt -s extglob\ncase aa in +(a)) echo y ;; esac",
  "and-redirect": "echo a &>/dev/null; wait",
  "and-append": "echo a &>>/dev/null; wait; echo b",
  "pipe-errors": "echo a |& cat",
  "named-descriptor": "echo a {x}>/dev/null",
  "long-descriptor": "echo a 10>/dev/null",
  "operator-lookalike": "echo a >!b; cat ./!b",
  "touching-redirects": "echo a 2>&1>&1",
  "quote-in-quoted-pattern": `x='a}b'; echo "\${x#*'}'}"`,
  "slash-in-pattern": 'x=a/b; echo "${x/"/"/_}"',
  "background-assignment": "x=a & echo b",
  "case-fallthrough": "case a in a) echo a ;& b) echo b ;; esac",
  "case-resume": "case a in a) echo a ;;& *) echo b ;; esac",
  "function-keyword": "function f { echo a; }; f",
  "function-keyword-parentheses": "function f() { echo a; }; f",
  "function-keyword-body": "function f (echo a); f",
  "spaced-parentheses": "f ( ) { echo a; }; f",
  "odd-function-name": "a-b() { echo a; }; a-b",
  "special-function-name": "times() { echo a; }; times",
  select: "false && select a in b; do :; done; echo c",
  coproc: "coproc a { :; }; echo b",
  time: "time { echo a; }",
  "time-option": "time -p { echo a; }",
  "odd-prefix": "! ! echo a",
  "negated-subshell": "!(echo a)",
  "brace-loop": "for i in a; { echo $i; }",
  "reserved-lookalike": "echo a; x=1 if; echo b",
  "unpaired-brace": "echo a}",
  "brace-in-operand": "echo ${x:-{a}b}",
  "operator-in-operand": "echo ${x:-(a|b)}",
  "token-in-operand": "x=ab; echo ${x#a)}",
  "text-after-parameter": 'x=a/b; echo "$x:h $#x"',
  "letter-after-parameter": 'x=a; echo "$xé"',
  "ansi-quote": "echo $'a\\'b'",
  "quote-in-quoted-operand": "echo \"${x:-'}'}\"",
  "requoted-operand": 'printf \'<%s>\' "${x:-"a b"}"',
  "quote-in-backticks": 'cat <<E\n`echo \\"a\\"`\nE',
  "unbalanced-substitution": "echo $(case a in a) echo b ;; esac)",
  "deferred-error": "echo a; echo `if`; echo b",
  "split-token": "echo a &\\\n& i\\\nf true; then echo b; fi",

  "unended-heredoc": "cat <<E\na",
  "empty-delimiter": "cat <<''\na\n\necho b",
  "empty-pattern-in-document": "x=a y=a; cat <<E\n<${x/$y/b}>\nE",
  "heredoc-corner": "cat <<-E\n\t\\\n\ta\nE",
  "delimiter-prefix": "cat <<EOF\nEé\nEOF",
  "substitution-in-document-operand": "a=bc; cat <<E\n${a#$(echo b)}\nE",
  "substitution-before-body": "cat <<E; echo $(echo a\necho b)\nc\nE",
  nul: "echo a\n# \0\necho b",
  misread: "x=$(cat <<E)\na\nE\necho $x",
};

describe.each(SYNTAX_FEATURES)("%s", (feature) => {
  const script = SAMPLES[feature];

  test("is found", () => {
    expect(featuresOf(script)).toContain(feature);
    expect(parsed(script).problems).toEqual([]);
  });

  test.runIf(isInstalled("bash") && SYNTAX.bash.has(feature))("is read as in bash by the shells that have it", () => {
    const expected = runShell("bash", script).stdout;
    const readers = INSTALLED_SHELLS.filter((shell) => featuresOf(script).every((used) => SYNTAX[shell].has(used)));
    expect(readers.filter((shell) => runShell(shell, script).stdout !== expected)).toEqual([]);
  });
});

test("no recorded case that must be exact is flagged", () => {
  const flagged = ["bytes", "escapes", "parsing"].flatMap((file) =>
    readCases(file).flatMap(({ name, script, stdout }) =>
      SHELL_NAMES.filter((shell) => stdout[shell]?.exact).flatMap((shell) => [
        ...featuresOf(script).flatMap((feature) => (SYNTAX[shell].has(feature) ? [] : `${name}, ${shell}: ${feature}`)),
        ...parsed(script).problems.map(({ message }) => `${name}: ${message}`),
      ]),
    ),
  );
  expect(flagged).toEqual([]);
});

test("sound lines have no problem", () => {
  expect(SOUND_LINES.filter((line) => parsed(line).problems.length > 0)).toEqual([]);
});

describe.runIf(isInstalled("bash"))("what bash refuses to parse is a problem", () => {
  const refuses = (script: string) => /^(?!.*warning).+$/m.test(runShell("bash", `set -n\n${script}`).stderr);
  const isFlagged = (script: string) =>
    parsed(script).problems.length > 0 ||
    featuresOf(script).some((feature) => feature === "misread" || feature === "extglob");

  test.each([
    "echo ( a",
    "if a\n; then b; fi",
    "for i in a\n; do b; done",
    "for i { b; }",

    "v=(a ; b)",
    "v=(a (b))",
    "[[ a == ]] ]]",
    "[[ a == ; ]]",
    "[[ a\n]]",
    "[[ -n\na ]]",
    "]] a",
    "[[ 1<2 ]]",
    "a[1 b",
    "! | a",
    "! && a",
    "echo > 2>a",
    "function ; { a; }",
    "echo $(if)",
  ])("%j", (script) => {
    expect(refuses(script)).toBe(true);
    expect(parsed(script).problems).not.toEqual([]);
  });

  test("in mutated lines", () => {
    const random = seeded(1);
    const passed = Array.from({ length: 300 }, () => mutatedLine(random)).filter((script) => !isFlagged(script));
    expect(passed.length).toBeGreaterThan(60);
    expect(passed.filter(refuses)).toEqual([]);
  });
});
