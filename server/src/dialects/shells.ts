import { ARITHMETIC } from "./arithmetic";
import { BUSYBOX, DASH } from "./ash";
import { BASH, BASH_POSIX, MACOS_BASH, MACOS_SH } from "./bash";
import type { Dialect, ShellName } from "./dialect";
import { KSH } from "./ksh";
import type { Language } from "./language";
import { PRINTING } from "./printing/shells";
import { SYNTAX } from "./syntax";
import { ZSH } from "./zsh";

function dialect(name: ShellName, title: string, language: Language, posix: ShellName = name): Dialect {
  return {
    name,
    title,
    language,
    printing: PRINTING[name],
    syntax: SYNTAX[name],
    posixSyntax: SYNTAX[posix],
    arithmetic: ARITHMETIC[name],
  };
}

export const DIALECTS: Readonly<Record<ShellName, Dialect>> = {
  bash: dialect("bash", "bash 5.2", BASH, "bash-posix"),
  "bash-posix": dialect("bash-posix", "bash 5.2 as sh (Fedora, RHEL, Arch)", BASH_POSIX),
  dash: dialect("dash", "dash 0.5.12 (Debian, Ubuntu)", DASH),
  busybox: dialect("busybox", "BusyBox 1.35 ash (Alpine)", BUSYBOX),
  zsh: dialect("zsh", "zsh 5.9", ZSH),
  ksh: dialect("ksh", "ksh93u+m 1.0", KSH),
  "macos-bash": dialect("macos-bash", "Apple's bash 3.2.57 as /bin/bash", MACOS_BASH, "macos-sh"),
  "macos-sh": dialect("macos-sh", "Apple's bash 3.2.57 as /bin/sh", MACOS_SH),
};
