import { describe, expect, test } from "vitest";
import { textOf } from "../../server/src/bytes/source";
import { parseScript } from "../../server/src/syntax/parse";
import type { Part } from "../../server/src/syntax/tree";
import { isInstalled, runShell } from "../support/shells";
import { allOf, nodesOf, outline, parsed } from "./nodes";

const r = String.raw;

/** The value of text whose only expansions are `${u:-…}` of an unset variable. */
function valueOf(parts: readonly Part[]): string {
  const values = parts.map((part) => {
    if (part.kind === "literal") return part.bytes;
    if (part.kind === "double") return valueOf(part.parts);
    if (part.kind === "parameter" && part.operation?.kind === "default") return valueOf(part.operation.word.parts);
    throw new Error(`cannot value a ${part.kind}`);
  });
  return values.join("");
}

describe.runIf(isInstalled("bash"))("backslashes and quotes are removed as bash removes them", () => {
  const escapes = [..."a\\$`\"'}{ \né😀"].map((character) => `\\${character}`).join("");
  const contexts = ["%", '"%"', "${u:-%}", '"${u:-%}"', '${u:-"%"}', '"${u:-"%"}"', '"${u:-${u:-%}}"'];

  test.each(contexts)("in the word %s", (context) => {
    const script = `v=${context.replace("%", () => escapes)}\nprintf %s "$v"`;
    const value = allOf("assignment", script)[0]?.value;
    expect(value?.kind === "word" && valueOf(value.parts)).toBe(runShell("bash", script).stdout);
  });

  test.each([
    `<<E\n${escapes} "a" 'b' $ $'c'\nE\n`,
    `<<E\n\${u:-${escapes}} \${u:-"a" 'b\\$'}\nE\n`,
    `<<'E'\n${escapes}\nE\n`,
    "<<-E\n\t\ta\n\t b\\\n\tc\n\t\\\n\td\n\t${u:-e\n\tf}\n\tE\n",
    "<<-'E'\n\ta\\\n\tb\n\tE\n",
    "<<E\na\\\nE\nb\\\\\nE\n",
    "<<E\r\na\r\nE\r\n",
    "<<E\nno terminator\n",
    "<<E\nno last newline",
    "<<E\ncontinued\\\n",
    "<<-E\na\n\t",
    "<<E",
  ])("in the here-doc %j", (document) => {
    const script = `cat ${document}`;
    expect(valueOf(allOf("heredoc", script)[0]?.body.parts ?? [])).toBe(runShell("bash", script).stdout);
    expect(parsed(script).problems).toEqual([]);
  });
});

describe("words", () => {
  test("a literal says how it was quoted", () => {
    const word = allOf("word", r`a'b'\c''*{d,e}`)[0];
    expect(outline(word?.parts ?? [])).toEqual([
      "unquoted:a",
      "single-quoted:b",
      "backslashed:c",
      "single-quoted:",
      "unquoted:*{d,e}",
    ]);
    expect(word?.plain).toBe("abc*{d,e}");
  });

  test("a pattern is unquoted even inside double quotes", () => {
    const operation = allOf("parameter", "\"${v#*'?'}\"")[0]?.operation;
    expect(operation?.kind === "remove" && outline(operation.pattern.parts)).toEqual(["unquoted:*", "single-quoted:?"]);
  });

  test("single quotes hide nothing in the operand of a here-doc", () => {
    expect(parsed("cat <<E\n${u:-'$(echo a)'}\nE").sites.map(textOf)).toEqual(["<<E", "echo a"]);
  });

  test("arithmetic, subscripts and slices have parts", () => {
    const text = "echo $((1 + $a)) ${v['k'$b]} ${v:${c}:$(echo 2)}; ((d = $e)); for ((f = $g; $h; )); do :; done";
    expect(allOf("parameter", text).map(({ name }) => name)).toEqual([..."avbvcegh"]);
    expect(outline(allOf("parameter", "${v['k'x]}")[0]?.index?.parts ?? [])).toEqual([
      "single-quoted:k",
      "double-quoted:x",
    ]);
    expect(allOf("arithmetic-for", text).map((loop) => loop.condition.text)).toEqual([" $h"]);
  });

  test("array elements may have keys", () => {
    const elements = allOf("array", 'v=([a]=1 ["]"]+=2 [b] # c\n d)')[0]?.elements ?? [];
    expect(elements.map(({ key, append, value }) => [key?.plain, append, value.plain])).toEqual([
      ["a", false, "1"],
      ["]", true, "2"],
      [undefined, false, "[b]"],
      [undefined, false, "d"],
    ]);
  });

  test("only declare and its kin have assignments among their words", () => {
    expect(allOf("assignment", "local a=1 -r b; export c=(2); alias d=3; echo e=4").map(({ name }) => name)).toEqual([
      "a",
      "c",
    ]);
  });

  test.each(["$a\\\nb", "$\\\na", "${a\\\nb}", "${a:\\\n-b}", "${(j:,:)a}", "${a@Z}", "${}", "${ a; }", "a\0b", "a\\"])(
    "%j is not vouched for",
    (word) => expect(allOf("unread", `echo ${word}`)).toHaveLength(1),
  );

  test("text is encoded as the file is", () => {
    const encode = (text: string) => (/^[\0-\xff]*$/.test(text) ? text : undefined);
    const words = nodesOf(parseScript({ text: "echo é 😀", encode })).filter((node) => node.kind === "word");
    expect(words.map((word) => outline(word.parts))).toEqual([["unquoted:echo"], ["unquoted:\xe9"], ["unread"]]);
  });

  test("a carriage return and a byte-order mark are ordinary bytes", () => {
    expect(allOf("word", "\ufeffa b\r\n").map(({ plain }) => plain)).toEqual(["\xef\xbb\xbfa", "b\r"]);
  });
});

describe("positions", () => {
  test("inside backticks they are those of the file", () => {
    const script = parsed("x=`echo \\$a \\`printf '😀\\\\\\\\n' b\\` c`");
    expect(script.sites.map((site) => [textOf(site), site.backticks])).toEqual([
      ["echo \\$a \\`printf '😀\\\\\\\\n' b\\` c", 1],
      ["printf '😀\\\\\\\\n' b", 2],
    ]);
    const words = nodesOf(script).filter((node) => node.kind === "word");
    expect(words.map((word) => [word.text, textOf(word)])).toContainEqual(["$a", "\\$a"]);
  });

  test("a literal is the very text that it spans", () => {
    const script = parsed("cat <<-E `echo 'a\\\\b'`\n\tc\\\nd\n\t$(echo 'e\n\tf')\n\tE\n");
    const literals = nodesOf(script).filter((node) => node.kind === "literal");
    expect(literals.map(textOf)).toEqual(literals.map(({ bytes }) => bytes));
    expect(literals.map(textOf)).toEqual(expect.arrayContaining(["\\b", "c", "d\n", "e\n", "f"]));
  });

  test("a here-doc has its operator, body and terminator", () => {
    const [document] = allOf("heredoc", "cat 3<<-'E' >f\n\ta\n\tE\n");
    expect([document, document?.body, document?.terminator].map((span) => span && textOf(span))).toEqual([
      "3<<-'E'",
      "\ta\n",
      "\tE",
    ]);
    expect(document).toMatchObject({ descriptor: 3, operatorStart: 5, delimiter: { value: "E", quoted: true } });
  });

  test("a line is what the shell parses in one go", () => {
    const { lines } = parsed("a; b \\\n; c & d\n\ncat <<E; e # f\nx\nE\n{\ng\n}; h");
    expect(lines.map(textOf)).toEqual(["a; b \\\n; c & d", "cat <<E; e # f\nx\nE", "{\ng\n}; h"]);
  });
});

describe("sites", () => {
  test.each([
    r`\echo a`,
    "/usr/bin/printf a",
    "command -p echo a",
    "builtin print a",
    "env -i -u X A=1 echo a",
    "sudo -u root -- env echo a",
    "exec -a name echo a",
  ])("%s is one", (text) => expect(parsed(text).sites.map(textOf)).toEqual([text]));

  test.each(["command -v echo", "sudo -u echo ls", "ls echo", "$echo a", "echo() { :; }", "x='echo a' # echo b"])(
    "%s is none",
    (text) => expect(parsed(text).sites).toEqual([]),
  );

  test("they come in source order", () => {
    const { sites } = parsed("cat <<E | echo $(printf a) <<<b\n$(print c)\nE");
    expect(sites.map(({ kind }) => kind)).toEqual(["heredoc", "echo", "printf", "herestring", "print"]);
  });
});
