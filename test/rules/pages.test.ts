import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { RULES } from "../../server/src/analysis";
import { findingsIn, settingsFor } from "./examples";

const at = (path: string) => new URL(`../../${path}`, import.meta.url);
const read = (path: string) => readFileSync(at(path), "utf8");

function exampleUnder(heading: string, page: string): string {
  const script = page.split(new RegExp(`## ${heading}\n\n\`\`\`(?:sh|yaml)\n`))[1]?.split("```\n")[0];
  if (!script) throw new Error(`no example under "${heading}"`);
  return script.replace(/<U\+(\w{4})>/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

test.each([
  ["server/src/rules/checks", ".ts"],
  ["test/rules/checks", ".test.ts"],
  ["docs/rules", ".md"],
])("%s has one file for each rule", (folder, extension) => {
  expect(readdirSync(at(folder)).sort()).toEqual(RULES.map(({ id }) => id + extension).sort());
});

describe.each(RULES)("$id", (rule) => {
  const page = read(`docs/rules/${rule.id}.md`);
  const level = rule.preset === "strict" ? `${rule.level} in the \`strict\` preset` : rule.level;

  test("its source and its test carry its name", () => {
    expect(read(`server/src/rules/checks/${rule.id}.ts`)).toContain(`id: "${rule.id}"`);
    expect(read(`test/rules/checks/${rule.id}.test.ts`)).toContain(`testRule("${rule.id}"`);
  });

  test("its page and the index give its level", () => {
    const codes = rule.shellcheck.map((code) => `SC${code}`).join(", ");
    expect(page).toContain(`# ${rule.id}\n\nLevel: ${level}.${codes && ` ShellCheck: ${codes}.`}\n`);
    expect(read("docs/rules.md").replace(/ +/g, " ")).toContain(`| [${rule.id}](rules/${rule.id}.md) | ${level} |`);
  });

  test("its page's first example is reported, and the second is not", async () => {
    const reported = await findingsIn(exampleUnder("Reported", page), settingsFor(rule.id));
    expect(new Set(reported.map((finding) => finding.rule))).toEqual(new Set([rule.id]));
    expect(await findingsIn(exampleUnder("Instead", page), settingsFor(rule.id))).toEqual([]);
  });

  test("it yields only to rules that exist", () => {
    expect(RULES.map(({ id }) => id)).toEqual(expect.arrayContaining("yieldsTo" in rule ? [...rule.yieldsTo] : []));
  });
});
