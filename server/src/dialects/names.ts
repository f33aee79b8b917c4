export const SHELL_NAMES = ["bash", "bash-posix", "dash", "busybox", "zsh", "ksh", "macos-bash", "macos-sh"] as const;

export type ShellName = (typeof SHELL_NAMES)[number];
