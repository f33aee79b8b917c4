import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { IS_POSIX, project } from "./project";

const page = readFileSync("docs/ci.md", "utf8");
const FAULT = "#!/bin/sh\necho -e a\n";

test("the recipes are YAML", () => {
  const recipes = [...page.matchAll(/```yaml\n([^]*?)```/g)].map(([, text]) => Object.keys(parse(text)));
  expect(recipes).toEqual([["steps"], ["shellbytes"], ["repos"]]);
});

test.runIf(IS_POSIX)("their commands pass on an old fault, and fail on a new one", () => {
  const [write = "", ...checks] = page.match(/shellbytes check .*/g) ?? [];
  const { sh } = project({ "old.sh": FAULT });
  expect([write, ...checks].map((line) => sh(line).status)).toEqual([0, 0, 0, 0]);
  expect(checks.map((line) => sh(`cp old.sh new.sh; ${line}`).status)).toEqual([1, 1, 1]);
});

test.runIf(IS_POSIX)("the hooks take any text file that pre-commit names", () => {
  const { sh } = project({ "-x.sh": FAULT, "a.py": "print(1)\n" });
  const hooks = parse(readFileSync(".pre-commit-hooks.yaml", "utf8"));
  expect(hooks.map(({ entry, args }) => sh(`${entry} ${args.join(" ")} -x.sh a.py`).status)).toEqual([1, 0]);
});
