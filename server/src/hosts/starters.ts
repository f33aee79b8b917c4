import type { Fragment } from "../embedded/fragment";
import { baseName } from "../syntax/paths";
import { readShebang } from "../syntax/shebang";
import { shellOfProgram } from "../syntax/targets";
import type { System } from "./systems";

/** How a script is started, and why so. */
export type Starter = Pick<Fragment, "shell" | "reason" | "flags" | "options" | "sh">;

/** The starter for a shell's name. `reason` says who names it; for `sh`, the system has the last word. */
export function starterOf(shell: string, reason: string, system?: System): Starter {
  return { ...(shell === "sh" && system ? system : { shell, reason }), sh: system?.shell };
}

interface ShellStart {
  readonly shell: string;
  /** Where the shell's name stands, and where its options end. */
  readonly program: number;
  readonly operand: number;
  readonly takesCode: boolean;
  readonly flags: string;
  readonly options: readonly string[];
}

/** Finds a shell among the words of a command, also behind `env`, `tini --` and the like, and reads its options. */
export function shellCallIn(words: readonly string[]): ShellStart | undefined {
  const program = words.findIndex((word) => baseName(word) !== "busybox" && shellOfProgram(baseName(word)));
  let shell = shellOfProgram(baseName(words[program] ?? ""));
  if (!shell) return undefined;
  let [letters, operand] = ["", program + 1];
  const options: string[] = [];
  while (/^[-+]/.test(words[operand] ?? "")) {
    const word = words[operand++] ?? "";
    if (word === "--") break;
    if (word === "--posix" && shell === "bash") shell = "bash-posix";
    if (/^-\w+$/.test(word)) letters += word;
    for (const letter of /^--(?:rcfile|init-file)$/.test(word) ? "O" : word.replace(/^--.*|[^oO]/g, "")) {
      const name = words[operand++] ?? "";
      if (letter === "o" && word.startsWith("-")) options.push(name);
    }
  }
  return {
    shell,
    program,
    operand,
    takesCode: letters.includes("c"),
    flags: letters.replace(/[^aefuvxC]/g, ""),
    options,
  };
}

/** The starter for a command that is given the script as its last argument, as `bash -euo pipefail -c` is. */
export function starterOfCommand(words: readonly string[], reason: string, system?: System): Starter | undefined {
  const call = shellCallIn(words);
  return call && { ...starterOf(call.shell, reason, system), flags: call.flags, options: call.options };
}

/** The starter for a script that is saved to a file and run; `undefined` if its shebang names no shell. */
export function starterOfShebang(script: string, system?: System): Starter | undefined {
  const { program = "", flags } = readShebang(script) ?? {};
  const shell = shellOfProgram(program);
  return shell ? { ...starterOf(shell, "from its shebang", system), flags } : undefined;
}
