import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { project } from "../cli/project";
import { fixed, outputsOf } from "./reading";

const raw = String.raw;
const has = (program: string) => spawnSync(program, ["--version"]).status === 0;

function realOutput(name: string, text: string, command: string) {
  const { stdout, status } = project({ [name]: text }).sh(`unset MAKEFLAGS; ${command}`);
  expect(status).toBe(0);
  return stdout;
}

describe.runIf(has("make"))("make prints what is shown", () => {
  test.each([
    ["dollars", 'V = a b\nall:\n\t@n=1; echo "$(V) $$n $@ ${V} $HOME"\n'],
    ["a variable that is set later", 'A = $(B)\nC := <$(D)>\nall:\n\t@echo "$(A)"\nB = late\n'],
    ["blanks before a comment", 'V = a  # note\nall:\n\t@echo "<$(V)>"\n'],
    ["adding, and a default", 'V := a\nV += b\nV ?= c\nall:\n\t@echo "$(V)"\n'],
    ["a continued value", 'V = a   \\\n    b\nall:\n\t@echo "$(V)"\n'],
    ["a continued line", 'all:\n\t@echo "a \\\n\t  b" \\\n\tc\n'],
    ["no shell for a plain line", raw`all:${"\n\t"}@echo 'a\tb'${"\n\t"}@echo -e 'a\tb'${"\n\t"}@echo "a\tb"` + "\n"],
    ["a recipe after a semicolon", "all: ; @echo one\n\t-@echo two\n"],
    ["an escaped hash", 'H := \\#\nall:\n\t@echo "$(H) #"\n'],
    ["one shell", '.ONESHELL:\nall:\n\t@n=1\n\t@echo "$$n"\n'],
    ["another shell", 'SHELL := /usr/bin/env bash\nall:\n\t@echo -e "a\\tb"\n'],
    ["an exported block", 'define T\none\n  two\nendef\nexport T\nall:\n\t@echo "$$T"\n'],
    ["another prefix", '.RECIPEPREFIX = >\nall:\n>@echo "a"\n'],
    ["a silencer", 'Q = @\nall:\n\t$(Q)echo "a"\n'],
    ["a computed name", 'N = A\nA_V = x\nall:\n\t@echo "$($(N)_V)"\n'],
  ])("%s", async (_, text) => {
    expect((await outputsOf("Makefile", text)).join("")).toBe(realOutput("Makefile", text, "make -s"));
  });

  test("after a fix", async () => {
    const after = await fixed("Makefile", 'V = x\nall:\n\t@n=1; echo -e "$(V)\\t$$n"\n');
    expect(realOutput("Makefile", after, "make -s")).toBe("x\t1\n");
  });
});

describe.runIf(has("just"))("just prints what is shown", () => {
  test.each([
    ["values", `a := "x\\ty"\nb := a + '\\n' / "c"\nall:\n  @printf '%s' '{{b}} {{{{ {{ "z" }}'\n`],
    ["a continued line", "all:\n  @echo 'a \\\n     b'\n"],
    ["a script", 'all:\n  #!/bin/bash\n  v=1\n\n  echo -e "$v\\t"\n'],
    ["another shell", 'set shell := ["bash", "-uc"]\nexport V := "x"\nall:\n  -@echo -e "$V\\t"\n'],
  ])("%s", async (_, text) => {
    expect((await outputsOf("justfile", text)).join("")).toBe(realOutput("justfile", text, "just"));
  });
});

test("npm prints what is shown", async () => {
  const text = JSON.stringify({ name: "demo", scripts: { a: raw`printf '%s\n' "a\\b $npm_package_name"` } });
  expect((await outputsOf("package.json", text)).join("")).toBe(realOutput("package.json", text, "npm run -s a"));
});
