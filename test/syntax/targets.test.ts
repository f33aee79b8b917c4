import { describe, expect, test } from "vitest";
import { textOf } from "../../server/src/bytes/source";
import { directivesOf, sourceDirective } from "../../server/src/syntax/directives";
import { parseScript } from "../../server/src/syntax/parse";
import { detectTargets, isShellScript, shellsNamed, type TargetSettings } from "../../server/src/syntax/targets";
import { nodesOf, parsed } from "./nodes";

function targets(text: string, path?: string, settings: TargetSettings = {}) {
  return detectTargets(parseScript({ text, path }), settings);
}

describe("targets", () => {
  test.each([
    ["#!/bin/sh", "sh", ""],
    ["#! /bin/bash -eu", "bash", "eu"],
    ["#!/bin/bash --posix", "bash-posix", ""],
    ["#!/usr/bin/env zsh", "zsh", ""],
    ["#!/usr/bin/env -S -u X A=1 bash -e -o nounset -o pipefail", "bash", "eu"],
    ["#!/usr/bin/env -Sdash -f", "dash", "f"],
    ["#!/bin/ash", "busybox", ""],
    ["#!/bin/busybox sh", "busybox", ""],
    ["#!/bin/ksh93", "ksh", ""],
    ["\ufeff#!/bin/dash\r", "dash", ""],
    ["#!/usr/bin/python3 -u", "bash", ""],
  ])("%j is %s", (line, name, flags) => expect(targets(`${line}\n`)).toMatchObject({ name, flags }));

  test("the first that says anything wins", () => {
    const lines = ["#!/bin/dash", "# shellcheck shell=ksh", "# shellbytes shell=zsh, busybox"];
    const setting = { defaultShell: "macos-sh" };
    expect(
      [
        targets(lines.join("\n"), "a.bash", { shell: "bash-posix" }),
        ...[3, 2, 1, 0].map((count) => targets(lines.slice(0, count).join("\n"), "/x/.zshrc", setting)),
        targets("", "a.sh", setting),
        targets("", "a.sh"),
      ].map(({ name }) => name),
    ).toEqual(["bash-posix", "zsh,busybox", "ksh", "dash", "zsh", "macos-sh", "bash"]);
  });

  test("sh is four shells, and dash is shown", () => {
    expect(targets("#!/bin/sh\n")).toMatchObject({
      shells: ["dash", "busybox", "bash-posix", "macos-sh"],
      shown: "dash",
    });
  });

  test("an unknown name decides nothing", () => {
    expect([shellsNamed("bash,fish"), shellsNamed("__proto__"), shellsNamed("")]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(targets("#!/bin/dash\n# shellbytes shell=fish\n").name).toBe("dash");
  });

  test("a shebang decides what is a script, and then the name", () => {
    expect([isShellScript("a", "#!/bin/sh"), isShellScript("a.sh", ""), isShellScript(".profile", "")]).not.toContain(
      false,
    );
    expect([isShellScript("a.sh", "#!/usr/bin/expect"), isShellScript("a.txt", "echo")]).not.toContain(true);
  });
});

describe("directives", () => {
  const pairs = (text: string) => directivesOf(parsed(text)).map(({ tool, key, value }) => `${tool} ${key} ${value}`);

  test("each pair of a comment is one", () => {
    expect(pairs('# shellcheck disable=SC1,SC2 source="a b" # why=x\r\necho "#" # shellbytes disable=c\n')).toEqual([
      "shellcheck disable SC1,SC2",
      "shellcheck source a b",
      "shellbytes disable c",
    ]);
  });

  test.each(["x='\n%\n'", 'x="\n%\n"', "cat <<E\n%\nE", "cat <<'E'\n%\nE", "x=${a:-\n%\n}", "echo a%", "# not %"])(
    "%j holds none",
    (around) => expect(pairs(around.replace("%", "# shellbytes shell=zsh"))).toEqual([]),
  );

  test("a comment inside a substitution is one", () => {
    expect(pairs('x="$(\n# shellcheck disable=SC1\necho a\n)"')).toEqual(["shellcheck disable SC1"]);
  });

  test("it covers the next statement with its here-doc, or the next case item", () => {
    const text = "# shellcheck disable=1\n\n# c\ncat <<E | a\nb\nE\ncase a in\n# shellcheck disable=2\n(a) b ;;\nesac";
    const found = directivesOf(parsed(text)).map(({ covers, leading }) => [covers && textOf(covers), leading]);
    expect(found).toEqual([
      ["cat <<E | a\nb\nE", true],
      ["a) b", false],
    ]);
  });

  test("source= holds for the command under it", () => {
    const text = 'f() {\n  # shellcheck source=lib.sh\n  [ -f "$a" ] && . "$a"\n  . "$b"\n}';
    const script = parsed(text);
    const commands = nodesOf(script).filter((node) => node.kind === "simple");
    expect(commands.slice(1).map((command) => sourceDirective(script, command))).toEqual(["lib.sh", undefined]);
  });
});
