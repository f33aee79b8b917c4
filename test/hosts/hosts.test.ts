import { describe, expect, test } from "vitest";
import { renderText } from "../../server/src/analysis";
import { analyseFile, outputsOf, WORKFLOW, workflow } from "./reading";

const rulesIn = async (name: string, text: string, settings = {}) =>
  (await analyseFile(name, text, settings)).findings().map(({ rule }) => rule);

test.each([
  ["Makefile", 'ifdef A\nV = a\nelse\nV = b\nendif\nall:\n\techo "$(V)"\n', "‹$(V)›\n"],
  ["Makefile", 'V = a\nt: V = b\nall:\n\techo "$(V) $<"\n', "‹$(V)› ‹$<›\n"],
  ["Makefile", '%.o:\n\techo "$@"\n', "‹$@›\n"],
  ["Makefile", 'CC ?= gcc\nall:\n\techo "$(CC)"\n', "‹$(CC)›\n"],
  ["Makefile", 'all: b\nall: a\n\techo "$< $^"\n', "a ‹$^›\n"],
  ["Makefile", 'VPATH = src\nall: a\n\techo "$<"\n', "‹$<›\n"],
  [
    "Makefile",
    'all:\n\techo "$(strip $(V)) $(if $(V),a) $(wildcard a)"\n',
    "‹$(strip $(V))› ‹$(if $(V),a)› ‹$(wildcard a)›\n",
  ],
  ["justfile", 'v := "a"\nall v:\n  echo "{{v}} {{ arch() }}"\n', "‹{{v}}› ‹{{ arch() }}›\n"],
  ["Dockerfile", 'FROM debian\nRUN echo "$(printf a | sed "s/a/\\U&/")"\n', "A\n"],
  ["Dockerfile", 'FROM alpine\nRUN echo "$(printf a | sed "s/a/\\U&/")"\n', '‹$(printf a | sed "s/a/\\U&/")›\n'],
  ["Dockerfile", 'FROM alpine\nRUN echo "$(printf a | base64 -w0)"\n', "YQ==\n"],
])("what %s does not settle is a gap: %j", async (name, text, output) => {
  expect((await outputsOf(name, text))[0]).toBe(output);
});

test.each([
  ["FROM example/base\nRUN apk add git\nRUN echo a\n", "busybox"],
  ["FROM debian\nRUN ln -sf bash /bin/sh\nRUN echo a\n", "bash-posix"],
  ["FROM amazoncorretto:17\nRUN echo a\n", "bash-posix"],
  ["FROM mysql:8\nRUN echo a\n", "bash-posix"],
  ["FROM openjdk:8-jre\nRUN echo a\n", "dash"],
  ["ARG BASE=fedora\nFROM $BASE\nRUN echo a\n", "bash-posix"],
])("the shell of %j is %s", async (text, shell) => {
  expect((await analyseFile("Dockerfile", text)).previews.shown().sites.at(-1)?.shell).toBe(shell);
});

test("the hover says which layer ate a dollar, and why this shell runs", async () => {
  const text = 'all:\n\techo "$$a"\n';
  const hover = (await analyseFile("Makefile", text)).previews.explainAt(text.indexOf("echo"));
  expect(hover && renderText(hover)).toMatch(/because make runs recipes with sh[^]*make turns \$\$ into \$/);
});

const SAMPLES = [
  ["Dockerfile", 'FROM debian\nARG A=1\nRUN <<END\necho "$A"\nEND\nCMD ["sh", "-c", "echo \\"a\\""]\n'],
  ["Makefile", 'V := $(shell echo a)\ndefine T\nx\nendef\nall: ; echo "$(V)" \\\n\tb\n'],
  ["justfile", 'v := "a"\n[linux]\nall x="a:b":\n  echo "{{v}}" \\\n  b\n'],
  [WORKFLOW, workflow('run: |\n          echo "${{ github.sha }}" >>"$GITHUB_STEP_SUMMARY"')],
  [".gitlab-ci.yml", 'a:\n  image: alpine\n  script:\n    - v=1\n    - echo "$v"\n'],
  ["compose.yml", 'services:\n  a:\n    image: debian\n    command: ["sh", "-c", "echo \\"$$HOME\\""]\n'],
  ["package.json", '{ "scripts": { "a": "echo \\"a\\"" } }\n'],
  ["README.md", '# A\n\n```sh\necho "a"\n```\n'],
];

describe.each(SAMPLES)("%s", (name, text) => {
  test("has shell, and gives no warning while it is typed", async () => {
    expect(await outputsOf(name, text)).not.toEqual([]);
    for (let end = 0; end <= text.length; end++) {
      const findings = (await analyseFile(name, text.slice(0, end))).findings();
      expect(
        findings.filter(({ severity }) => severity !== "info"),
        text.slice(0, end),
      ).toEqual([]);
    }
  });

  test("reads the same with CRLF, but for Docker's here-docs", async () => {
    const [plain, crlf] = [await outputsOf(name, text), await outputsOf(name, text.replaceAll("\n", "\r\n"))];
    expect(crlf.at(-1)).toBe(plain.at(-1));
  });
});

test("a host can be turned off, and a finding by the host's own comment", async () => {
  const run = 'RUN echo -e "a"\n';
  expect(await rulesIn("Dockerfile", `FROM debian\n${run}`)).toEqual(["echo-option-printed"]);
  expect(await rulesIn("Dockerfile", `FROM debian\n${run}`, { hosts: { docker: false } })).toEqual([]);
  expect(await rulesIn("Dockerfile", `FROM debian\n# shellbytes disable=all\n${run}`)).toEqual([]);
});

test("Docker, not a shell, fills in the here-doc of a COPY", async () => {
  const text = (name: string) => `FROM debian\nENV A=1\nCOPY <<${name} /etc/a\n$A \\$A "$(b)" $C\nEND\n`;
  expect(await outputsOf("Dockerfile", text("END"))).toEqual(['1 $A "$(b)" ‹$C›\n']);
  expect(await outputsOf("Dockerfile", text("'END'"))).toEqual(['$A \\$A "$(b)" $C\n']);
});

test("a script that COPY writes is read as the file will hold it", async () => {
  const text = (line: string) => `FROM debian\nCOPY <<END /run.sh\n#!/bin/sh\n${line}\nEND\n`;
  expect(await rulesIn("Dockerfile", text('echo -e "\\$1"'))).toEqual(["echo-option-printed"]);
  expect(await outputsOf("Dockerfile", text('v=1; echo "\\$v"'))).toContain("1\n");
});

test("an entry point that prints gets the words of CMD", async () => {
  const text = 'FROM debian\nENTRYPOINT ["echo", "Hello"]\nCMD ["$USER"]\n';
  expect(await outputsOf("Dockerfile_dev", text)).toEqual(["Hello $USER\n"]);
});

const passing = (expression: string) =>
  `env:\n          V: \${{ ${expression} }}\n        run: echo "v=$V" >>"$GITHUB_OUTPUT"`;

test.each([
  [passing("github.event.pull_request.body"), ["github-file-format"]],
  [passing("toJSON(inputs)"), ["github-file-format"]],
  [passing("github.event.pull_request.title"), []],
  [passing("toJSON(github.event.pull_request.body)"), []],
  ['run: echo "v=$(git tag)" >>"$GITHUB_OUTPUT"', ["github-file-format"]],
  ['run: echo "v="$(git diff --name-only) >>"$GITHUB_OUTPUT"', []],
  ['run: echo "v=$(ls dist/*.whl)" >>"$GITHUB_OUTPUT"', []],
  [`run: echo "\${{ inputs.a && github.event.issue.title || 'none' }}"`, ["expression-in-quotes"]],
  [`run: echo "\${{ format('{0}', github.event['issue'].title) }}"`, ["expression-in-quotes"]],
  [`run: echo "\${{ github.event.issue.title && 'yes' }} \${{ contains(github.event.issue.title, 'a') }}"`, []],
  ['env:\n          T: ${{ github.event.issue.title }}\n        run: echo "${{ env.T }}"', ["expression-in-quotes"]],
  ['run: echo "${{ secrets.ACCOUNT }}" >key.json', ["expression-in-quotes"]],
  ['run: echo "${{ steps.a.outputs.b }}" | jq .', ["expression-in-quotes"]],
  ["run: echo '${{ secrets.ACCOUNT }}' >key.json", []],
  ['run: echo "${{ secrets.ACCOUNT_JSON }}" | base64 -d >key.json', []],
])("the step %j has the findings %j", async (step, rules) => {
  expect(await rulesIn(WORKFLOW, workflow(step))).toEqual(rules);
});

test("a fault in a define is reported once, and text in one is not taken for commands", async () => {
  const text =
    'define say\n@echo -e "$(1)"\nendef\ndefine HELP\necho -e "a"\nendef\nall:\n\t$(call say,a)\n\t$(call say,b)\n';
  expect(await rulesIn("Makefile", text)).toEqual(["echo-option-printed"]);
  expect(await outputsOf("Makefile", text)).toEqual(["-e ‹$(1)›\n", "-e a\n", "-e b\n"]);
});

test("a recipe for Windows is not judged", async () => {
  const text = (condition: string) => `all:\n${condition} ($(OS),Windows_NT)\n\t@echo "a\\nb"\nelse\n\t@:\nendif\n`;
  expect(await rulesIn("Makefile", text("ifeq"))).toEqual([]);
  expect(await rulesIn("Makefile", text("ifneq"))).toEqual(["echo-not-portable"]);
});

test("CR alone as a line end is named as the cause, where it hides shell", async () => {
  await expect(analyseFile("Dockerfile", "FROM debian\rRUN echo a\r")).rejects.toThrow(/CR alone/);
  expect(await rulesIn("a.md", "# A\r\rtext\r")).toEqual([]);
});

test("a listing of folders in a shell fence is left alone", async () => {
  expect(await rulesIn("a.md", "```bash\n.\n│\u00a0\u00a0 └── a\n```\n")).toEqual([]);
});
