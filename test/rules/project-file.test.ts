import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  decodeUtf8,
  HOST_IDS,
  LEVELS,
  parseProjectFile,
  PRESETS,
  RULES,
  SHELL_NAMES,
  whyNotFixed,
} from "../../server/src/analysis";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const schema = JSON.parse(read("schemas/shellbytes.schema.json"));

test("every key is read, past a byte-order mark and comments", () => {
  const text = `\ufeff{ // ours
    "$schema": "x", "preset": "strict", "rules": { "nul-dropped": "off" }, "shell": "dash,zsh", "exclude": ["vendor/"],
    "hosts": { "make": false },
  }`;
  expect(parseProjectFile(text)).toEqual({
    preset: "strict",
    rules: { "nul-dropped": "off" },
    shell: "dash,zsh",
    exclude: ["vendor/"],
    hosts: { make: false },
    problems: [],
  });
});

test("an empty file sets nothing", () => {
  expect(parseProjectFile("")).toEqual({ rules: {}, exclude: [], hosts: {}, problems: [] });
});

test.each([
  ['"presets": "strict"', '"presets" is not a key', '"presets"'],
  ['"__proto__": {}', '"__proto__" is not a key', '"__proto__"'],
  ['"\\u001b[2J": 1', '"\\u001b[2J" is not a key', '"\\u001b[2J"'],
  ['"preset": "all"', '"preset" must be one of "default", "strict"', '"all"'],
  ['"rules": []', '"rules" must be an object', "[]"],
  ['"rules": { "constructor": "off" }', '"rules.constructor" is not a rule', '"constructor"'],
  ['"rules": { "nul-dropped": 2 }', '"rules.nul-dropped" must be one of', "2"],
  ['"shell": "fish"', '"shell" must be one of', '"fish"'],
  ['"exclued": []', 'did you mean "exclude"?', '"exclued"'],
  ['"rules": { "nul-droped": "off" }', 'did you mean "nul-dropped"?', '"nul-droped"'],
  ['"hosts": ["make"]', '"hosts" must be an object', '["make"]'],
  ['"hosts": { "Dockerfile": false }', 'did you mean "docker"?', '"Dockerfile"'],
  ['"hosts": { "make": "off" }', '"hosts.make" must be true or false', '"off"'],
  ['"exclude": "a"', '"exclude" must be a list', '"a"'],
  ['"exclude": [null]', '"exclude[0]" must be', "null"],
])("%s names its key, and the rest applies", (mistake, message, range) => {
  const text = `{ ${mistake}, "exclude": ["kept"] }`;
  const { problems, exclude } = parseProjectFile(text);
  expect(problems.map(({ start, end }) => text.slice(start, end))).toEqual([range]);
  expect(problems[0]?.message).toContain(message);
  expect(exclude).toEqual(["kept"]);
});

test("a syntax error names its line, and what can be read applies", () => {
  const { problems, preset } = parseProjectFile('{\n"preset": "strict"\n"shell": "sh" }');
  expect(problems.map(({ message }) => message)).toEqual(["line 3 is not valid JSON: comma expected"]);
  expect(preset).toBe("strict");
});

test.each([
  ["[]", "must hold an object"],
  ["[".repeat(100_000), "nested too deeply"],
])("a file that is no object is refused (%#)", (text, message) => {
  expect(parseProjectFile(text).problems[0]?.message).toContain(message);
});

test.each(["\ufeff{}", "{ }"])("a file in UTF-16 has that one mistake (%#)", (text) => {
  for (const bytes of [Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
    const { problems } = parseProjectFile(decodeUtf8(bytes.toString("latin1")));
    expect(problems.map(({ message }) => message)).toEqual(["it is saved as UTF-16; save it as UTF-8"]);
  }
});

test("a mistake stops fixing, and names itself", () => {
  expect(whyNotFixed(parseProjectFile('{ "exclued": [] }'))).toContain('"exclued" is not a key');
  expect(whyNotFixed(parseProjectFile("{}"))).toBeUndefined();
  expect(whyNotFixed(undefined)).toBeUndefined();
});

test("the parser and the schema have the hosts that there are", () => {
  expect(Object.keys(schema.properties.hosts.properties)).toEqual(HOST_IDS);
  expect(parseProjectFile('{ "hosts": { "": true } }').problems[0]?.message).toMatch(
    new RegExp(`are ${HOST_IDS.join(", ")}$`),
  );
});

test("the schema has the rules, levels, presets, shells and keys that the parser has", () => {
  const { rules, preset, shell } = schema.properties;
  const entries = RULES.map(({ id, summary }) => [
    id,
    { description: summary, allOf: [{ $ref: "#/definitions/level" }] },
  ]);
  expect(rules.properties).toEqual(Object.fromEntries(entries));
  expect(schema.definitions.level.enum).toEqual(LEVELS);
  expect(preset.enum).toEqual(PRESETS);
  expect(shell.examples).toEqual(["sh", ...SHELL_NAMES]);
  expect(shell.examples.join(",")).toMatch(new RegExp(shell.pattern));
  expect(parseProjectFile('{ "": 1 }').problems[0]?.message).toContain(
    `are ${Object.keys(schema.properties).join(", ")}`,
  );
});

test("the example in the docs is valid", () => {
  const example = read("docs/rules.md").split("```json\n")[1]?.split("```")[0] ?? "";
  expect(parseProjectFile(example)).toMatchObject({ preset: "strict", problems: [] });
});
