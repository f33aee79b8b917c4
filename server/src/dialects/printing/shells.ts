import type { ShellName } from "../dialect";
import { BASH, MACOS_BASH } from "./bash";
import { BUSYBOX } from "./busybox";
import { DASH } from "./dash";
import type { Printing } from "./facts";
import { KSH } from "./ksh";
import { ZSH } from "./zsh";

/** A shell run as `sh` differs from its parent only by the options that it starts with. */
export const PRINTING: Record<ShellName, Printing> = {
  bash: BASH,
  "bash-posix": BASH,
  dash: DASH,
  busybox: BUSYBOX,
  zsh: ZSH,
  ksh: KSH,
  "macos-bash": MACOS_BASH,
  "macos-sh": MACOS_BASH,
};
