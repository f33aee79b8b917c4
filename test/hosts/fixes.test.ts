import { expect, test } from "vitest";
import { parse } from "yaml";
import { project } from "../cli/project";
import { fixed, WORKFLOW, workflow } from "./reading";

const stepOf = (text: string) => parse(text).jobs.a.steps[0];

test("a value of several lines becomes a block", async () => {
  const { run } = stepOf(
    await fixed(WORKFLOW, workflow(`run: |\n          v=$'a\\nb'\n          echo "v=$v" >>"$GITHUB_ENV"`)),
  );
  expect(project({ run }).sh("GITHUB_ENV=env bash -e run; cat env").stdout).toBe("v<<END_OF_V\na\nb\nEND_OF_V\n");
});

test("an expression moves to env", async () => {
  const { run, env } = stepOf(await fixed(WORKFLOW, workflow(`run: echo "<\${{ github.event.issue.title }}>"`)));
  expect(env).toEqual({ ISSUE_TITLE: "${{ github.event.issue.title }}" });
  expect(project({ run }).sh(`ISSUE_TITLE='"$(a)' bash -e run`).stdout).toBe('<"$(a)>\n');
});

test("an expression joins the env that the step has", async () => {
  const step =
    "env:\n          A: b\n        run: |\n          echo '${{ github.head_ref }}' \"${{ toJSON(inputs) }}\"";
  expect(stepOf(await fixed(WORKFLOW, workflow(step)))).toEqual({
    env: { A: "b", HEAD_REF: "${{ github.head_ref }}", INPUTS_JSON: "${{ toJSON(inputs) }}" },
    run: 'echo "$HEAD_REF" "$INPUTS_JSON"\n',
  });
});

test("an entry of env is not made from another of the same step", async () => {
  const text = workflow('env:\n          T: ${{ github.event.issue.title }}\n        run: echo "${{ env.T }}"');
  expect(await fixed(WORKFLOW, text)).toBe(text);
});

test("a value of make stays out of the format", async () => {
  expect(await fixed("Makefile", 'a:\n\techo "$@"\n', { preset: "strict" })).toBe(`a:\n\tprintf '%s\\n' "$@"\n`);
});

test("sudo gets to open the file", async () => {
  const run = await fixed("a.sh", "sudo echo a >>/etc/demo\n");
  expect(project({ run }).sh(`sudo() { echo "$* <$(cat)>" >&2; }; . ./run`).stderr).toBe("tee -a /etc/demo <a>\n");
});

test.each([
  [
    "Dockerfile",
    'FROM debian\nRUN a && \\\n    echo -e "x\\ty"\n',
    "FROM debian\nRUN a && \\\n    printf 'x\\ty\\n'\n",
  ],
  [
    "Dockerfile",
    "FROM debian\nCOPY <<'END' /a.sh\n#!/bin/bash\necho \"a\\nb\"\nEND\n",
    "FROM debian\nCOPY <<'END' /a.sh\n#!/bin/bash\nprintf 'a\\nb\\n'\nEND\n",
  ],
  [
    "Dockerfile",
    'FROM debian\nRUN echo -e "\\\n[a]\\n\\\nb=$B\\n\\\nc\\n" >f\n',
    "FROM debian\nRUN printf '\\\n[a]\\n\\\nb=%b\\n\\\nc\\n\\n' \"$B\" >f\n",
  ],
  [
    "Dockerfile",
    "FROM debian\nRUN cat <<END\na\n  END\nRUN echo b\n",
    "FROM debian\nRUN cat <<END\na\nEND\nRUN echo b\n",
  ],
  ["Makefile", 'N := \\n\nall:\n\techo "a$(N)b"\n', "N := \\n\nall:\n\tprintf 'a$(N)b\\n'\n"],
  ["justfile", "v := `echo -e a`\n", "v := `printf 'a\\n'`\n"],
  ["justfile", 'v := "x"\na:\n  echo -e "{{v}}\\t"\n', 'v := "x"\na:\n  printf \'%b\\t\\n\' "{{v}}"\n'],
  ["package.json", '{"scripts":{"a":"echo -e \\"x\\\\ty\\""}}', '{"scripts":{"a":"printf \'x\\\\ty\\\\n\'"}}'],
  [
    "a.md",
    '1. Run\n\n   ```console\n   $ echo "a\\nb"\n   ```\n',
    "1. Run\n\n   ```console\n   $ printf 'a\\nb\\n'\n   ```\n",
  ],
])("a fix is written back in %s", async (name, before, after) => {
  expect(await fixed(name, before)).toBe(after);
});
