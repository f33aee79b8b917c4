import { expect, test } from "vitest";
import { textOf } from "../../server/src/bytes/source";
import { allOf, parsed, siteTexts } from "./nodes";

test.each(['"greets"', "'has a { in it'", '"says \\"hi\\" to $USER"', "plain words"])(
  "@test %s is a function",
  (name) => {
    const text = `setup() { v=1; }\n@test ${name} {\n  run greet\n  echo "$v"\n}\n\n  @test "next" { echo b; }\n`;
    expect(parsed(text).problems).toEqual([]);
    expect(allOf("function", text).map((node) => node.name)).toEqual(["setup", "@test", "@test"]);
    expect(siteTexts(parsed(text))).toEqual(['echo "$v"', "echo b"]);
  },
);

test("a test in a here-doc is text", () => {
  const text = '@test "writes" {\n  cat <<END\n@test "inner" {\n}\nEND\n}\n';
  const [document] = allOf("heredoc", text);
  expect(parsed(text).problems).toEqual([]);
  expect(document?.body.plain).toBe('@test "inner" {\n}\n');
  expect(allOf("function", text).map(textOf)).toEqual([text.trim()]);
});
