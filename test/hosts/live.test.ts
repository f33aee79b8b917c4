import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { project } from "../cli/project";
import { fixed, outputsOf } from "./reading";

const raw = String.raw;
const has = (program: string) => spawnSync(program, ["--version"]).status === 0;
/** Compose 1, which Debian 12 has, splits a command by other rules and does not show the words. */
const COMPOSE = ["docker-compose", "docker compose"].find((command) =>
  String(spawnSync("sh", ["-c", `${command} config --help`]).stdout).includes("--format"),
);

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
    ["a default for SHELL, which is always set", 'SHELL ?= /bin/bash\nall:\n\t@echo "a\\tb"\n'],
    ["a shell for Windows", "ifeq ($(OS),Windows_NT)\nSHELL := pwsh.exe\nendif\nall:\n\t@echo 'a\\tb'\n"],
    ["the target and what it needs", "d/t: a d/b a | c\n\t@echo $@ $(@D) $(@F) $< $(<D) $^ $(^F)\na d/b c:\n"],
    ["a macro", 'say = @echo "<$1|$(2)|$(3)|$(0)>"\nall:\n\t$(call say, a,b (c,d))\n'],
    ["a function over two lines", 'all:\n\t@echo "$(subst a,b,a   \\\n\t   a)"\n'],
    ["a computed name", 'N = A\nA_V = x\nall:\n\t@echo "$($(N)_V)"\n'],
  ])("%s", async (_, text) => {
    expect((await outputsOf("Makefile", text)).join("")).toBe(realOutput("Makefile", text, "make -s"));
  });

  test.each([
    "$(F:.c=.o)|$(F:%.c=o/%)|$(F:=x)|$(F:%.c=)|$(F:.c=%)",
    "$(subst .c,,$(F))|$(subst ,x,a)|${subst a,b,c,a}|$(patsubst %.c,%.%,$(F))|$(patsubst a%,%,a b a)",
    "$(strip  a   b )|$(words $(F))|$(word 2,$(F))|$(word 9,$(F))|$(firstword $(F))|$(lastword $(F))|$(sort b a B b)",
    "$(dir $(F))|$(notdir $(F) d/ e)|$(basename $(F) .x d.e/f)|$(suffix $(F) g)",
    "$(addprefix -I ,$(F))|$(addsuffix .x,$(F))|$(filter %.c z,$(F))|$(filter-out %.c,$(F))|$(findstring b,$(F))",
    "$(if $(E),a,b,c)|$(if $(F), a )|$(if $(E) ,a)|$(foreach f,$(F),<$f$(G)>)|$(foreach f,a b,)",
  ])("%s", async (references) => {
    const text = `F = a.c  d/b.c z\nE :=\nG = $(f)\nall:\n\t@printf '%s\\n' '${references}'\n`;
    expect((await outputsOf("Makefile", text)).join("")).toBe(realOutput("Makefile", text, "make -s"));
  });

  test("after a fix in a define, and in $(shell) over two lines", async () => {
    const text = [
      'V := $(shell echo -e "a" \\\n    "b")',
      'define say\n\t@echo -e "$(1)\\t$$0"\n\t@echo two\nendef',
      "all:\n\t$(call say,$(V))\n",
    ].join("\n");
    expect(realOutput("Makefile", await fixed("Makefile", text), "make -s")).toBe("a b\t/bin/sh\ntwo\n");
  });

  test("after a fix", async () => {
    const after = await fixed("Makefile", 'V = x\nall:\n\t@n=1; echo -e "$(V)\\t$$n"\n');
    expect(realOutput("Makefile", after, "make -s")).toBe("x\t1\n");
  });
});

describe.runIf(has("just"))("just prints what is shown", () => {
  test.each([
    ["values", `a := "x\\ty"\nb := a + '\\n' / "c"\nall:\n  @printf '%s' '{{b}} {{{{ {{ "z" }}'\n`],
    ["colours", "all:\n  @printf '%s' '{{RED}}{{BG_BLUE}}{{BOLD + INVERT}}a{{NORMAL}}'\n"],
    [
      "functions",
      `a := "It's"\nall:\n  @printf '%s|' {{quote(uppercase(a))}} {{ replace(trim(" a-b "), "-", "+") }}\n`,
    ],
    [
      "a choice",
      `a := "x"\nb := if a != "x" { "1" } else if a == ("" + "x") { "2" } else { "3" }\nall:\n  @echo {{b}}\n`,
    ],
    ["a long string", `a := """\n    x\\t\n\n  y\n  """\nall:\n  @printf '%s' '{{a}}'\n`],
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

const BUILDAH = 'buildah --root "$PWD/store" --runroot "$PWD/run" --storage-driver vfs';
/** The image is this machine's BusyBox alone, so nothing is pulled. */
const BUILD = [
  "mkdir -p root/bin",
  'cp "$(command -v busybox)" root/bin/sh',
  "ln -s sh root/bin/echo",
  "for library in $(ldd root/bin/sh | grep -o '/[^ ]*'); do cp --parents -L $library root; done",
  `${BUILDAH} build --pull-never --format docker --isolation chroot --iidfile id .`,
].join(" && ");
const built = (steps: string) => project({ Dockerfile: `FROM scratch\nCOPY root /\n${steps}\n` }).sh(BUILD);

describe.runIf(has("buildah") && process.getuid?.() === 0)("buildah prints what is shown", () => {
  test.each([
    ["a continued line", 'RUN echo "a \\\n    b" \\\n  c'],
    ["a comment and an empty line inside", "RUN echo 'a \\\n# note\n\n  b'"],
    ["blanks after the backslash", "RUN echo 'a\\  \nb'"],
    ["a newline typed as an escape", raw`RUN echo -e 'a\n\ ` + "\nb'"],
    ["ARG and ENV", `ARG A=one\nENV B="$A  two" C=\\$A D='$A'\nRUN echo "$A|$B|$C|$D" '$A'`],
    ["the old form of ENV", 'ENV A one  "two"\nRUN echo "$A"'],
    ["escapes in ENV", raw`ENV A="a\nb\"\\" B=a\ b\n` + '\nRUN echo "$A|$B"'],
    ["defaults in ENV", 'ENV A=x E=\nENV B=${A:+y}${E:-z}\nRUN echo "$B"'],
    ["values from before the instruction", 'ENV A=old\nENV A=new B=$A\nRUN echo "$A $B"'],
    ["the JSON form", raw`RUN ["/bin/sh", "-c", "printf '%s|' \"a\tb\" 'c\\n' \u00e9"]`],
    ["no arguments", 'RUN echo "exec app $@ <$1>"'],
    ["no shell", raw`RUN ["/bin/echo", "-e", "$A it's\\t\\e", ">", "f"]`],
    ["SHELL", 'SHELL ["/bin/sh", "-e", "-c"]\nRUN echo -n a; echo b'],
  ])("%s", async (_, steps) => {
    const { stdout, status } = built(steps);
    expect(status).toBe(0);
    expect((await outputsOf("Dockerfile", `FROM busybox\n${steps}\n`)).join("")).toBe(
      /^STEP .*: RUN .*\n([^]*)COMMIT\n/m.exec(stdout)?.[1],
    );
  });
});

describe.runIf(COMPOSE)("the command that Compose makes prints what is shown", () => {
  test.each([
    ["dollars", `sh -c 'n=1; echo "$$n" $\${n}0'`],
    ["escapes in double quotes", raw`sh -c "printf '%s|' 'a\nb' 'c\td' 'e\\f' \"g\" '\x'"`],
    ["escapes in single quotes", raw`sh -c 'printf "%s|" "a\nb" "c\\d"'`],
    ["an operator outside quotes", `sh -c 'echo a' && echo b`],
    ["a folded block", `>\n      sh -c "echo 'a\n      b'\n        echo c"`],
    ["a string that is not indented", `"sh -c '\n    echo a;\n\n    echo b'\n    "`],
    ["no shell", raw`echo "a  b" '$$HOME'`],
    ["a list", raw`["sh", "-c", "printf '%s|' 'a\tb' '$$x' 'c\\n'"]`],
    ["a list with a block", `\n      - sh\n      - -c\n      - |\n        v=a\n        echo "$$v\n          b"`],
  ])("%s", async (_, command) => {
    const text = `services:\n  a:\n    image: busybox\n    command: ${command}\n`;
    const { services } = JSON.parse(realOutput("compose.yaml", text, `${COMPOSE} -p a config --format json`));
    // `config` writes each dollar double again.
    const words = services.a.command.map((word: string) => word.replaceAll("$$", "$"));
    expect((await outputsOf("compose.yaml", text)).join("")).toBe(String(spawnSync("busybox", words).stdout));
  });
});
