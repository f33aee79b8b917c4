import type { QuickPickItem } from "vscode";
import type { ShellName } from "../../server/src/analysis";

const DESCRIPTIONS: Readonly<Record<ShellName, string>> = {
  bash: "bash 5.2",
  "bash-posix": "bash 5.2 run as sh (Fedora, RHEL, Arch)",
  dash: "dash 0.5.12 (Debian, Ubuntu)",
  busybox: "BusyBox 1.35 ash (Alpine)",
  zsh: "zsh 5.9",
  ksh: "ksh93u+m 1.0",
  "macos-bash": "bash 3.2.57, macOS's /bin/bash",
  "macos-sh": "bash 3.2.57, macOS's /bin/sh",
};

export interface ShellItem extends QuickPickItem {
  readonly label: ShellName;
}

export const SHELL_ITEMS: readonly ShellItem[] = (Object.keys(DESCRIPTIONS) as ShellName[]).map((label) => ({
  label,
  description: DESCRIPTIONS[label],
}));
