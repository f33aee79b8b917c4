import { afterEach, expect, test, vi } from "vitest";
import { type Settings, textOf } from "../../server/src/analysis";
import { literalDelimiter } from "../../server/src/rules/checks/literal-delimiter";
import { analyseScript } from "../support/analyse";
import { findingsIn, sh } from "./examples";

afterEach(() => vi.restoreAllMocks());

async function levels(script: string, settings: Settings) {
  return (await findingsIn(script, settings)).map(({ rule, severity }) => `${rule} ${severity}`);
}

async function withLibrary(text: string, library: string) {
  const read = (path: string) => (path.endsWith("/lib.sh") ? { text: library, path } : undefined);
  return (await analyseScript({ text, path: "/project/main.sh" }, {}, { read })).findings();
}

test("a rule's level wins over the preset", async () => {
  const script = "echo a | md5sum";
  expect(await levels(script, {})).toEqual(["newline-in-digest warning"]);
  expect(await levels(script, { rules: { "newline-in-digest": "error" } })).toEqual(["newline-in-digest error"]);
  expect(await levels(script, { preset: "strict", rules: { "newline-in-digest": "off" } })).toEqual([
    "prefer-printf warning",
  ]);
  expect(await levels("echo a", { rules: { "prefer-printf": "hint" } })).toEqual(["prefer-printf hint"]);
});

test("a fault that only may happen is info at most", async () => {
  const rule = "printf-data-in-format";
  expect(await levels('printf "$1"', { rules: { [rule]: "error" } })).toEqual([`${rule} info`]);
  expect(await levels('printf "$1"', { rules: { [rule]: "hint" } })).toEqual([`${rule} hint`]);
  expect(await levels('f() { printf "$1"; }; f "$1"; f 5%', {})).toEqual([`${rule} warning`]);
});

test("only the targets are judged", async () => {
  expect(await findingsIn("echo -e a")).toEqual([]);
  expect(await findingsIn("echo -e a", { shell: "sh" })).toMatchObject([{ shells: ["dash", "macos-sh"] }]);
});

test("related information points to the assignment and the call", async () => {
  const [finding] = await findingsIn(sh`v='a\tb'; say() { echo "$1"; }; say "$v"`);
  expect(finding?.related.map(({ span }) => textOf(span))).toEqual(["\\t", 'say "$v"']);
  expect(finding?.site?.kind).toBe("echo");
});

test("a value from a sourced file is reported where the script uses it", async () => {
  const [finding, ...others] = await withLibrary('. /project/lib.sh\necho "${red}a"', sh`red='\e[31m'`);
  expect(others).toEqual([]);
  expect(finding && textOf(finding.span)).toBe("${red}");
  expect(finding?.related[0]?.span.source.path).toBe("/project/lib.sh");
});

test("a value for a sourced function is reported where the script gives it", async () => {
  const findings = await withLibrary(sh`. /project/lib.sh; say 'a\nb'`, 'say() { echo "$1"; }');
  expect(findings.map(({ span, site }) => [span.source.path, textOf(span), site])).toEqual([
    ["/project/main.sh", "\\n", undefined],
  ]);
});

test("a sourced file's own faults are not the script's", async () => {
  expect(await withLibrary(". /project/lib.sh", sh`IFS='\n'; echo 'a\nb'`)).toEqual([]);
});

test("a fault in one rule is logged, and costs only that rule", async () => {
  vi.spyOn(literalDelimiter, "check").mockImplementation(() => {
    throw new Error("broken");
  });
  const log = vi.fn();
  const analysis = await analyseScript(sh`IFS='\n'; echo a | md5sum`, {}, { log });
  expect(analysis.findings().map(({ rule }) => rule)).toEqual(["newline-in-digest"]);
  expect(log.mock.calls).toEqual([["the rule literal-delimiter failed, and is left out: Error: broken"]]);
});

test("control characters of the script do not reach a message", async () => {
  const findings = await findingsIn("printf '%d' '\x1b]0;a\x07'\ncat <<END\nRun `a\x1b[2J` now\nEND\ncat <<'\x1b'\n");
  expect(findings).toHaveLength(3);
  for (const { message } of findings) expect(message).not.toMatch(/\p{Cc}/u);
});
