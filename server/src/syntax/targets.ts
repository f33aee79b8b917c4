import { SHELL_NAMES, type ShellName } from "../dialects/dialect";
import { directivesOf } from "./directives";
import { baseName } from "./paths";
import { readShebang } from "./shebang";
import type { Script } from "./tree";

export interface TargetSettings {
  /** `--shell`, or the editor's choice for the file: it wins over all that the file says. */
  readonly shell?: string | undefined;
  /** For a file that says nothing. */
  readonly defaultShell?: string | undefined;
  /** Where `defaultShell` was set: in the editor, if absent, or in `.shellbytes.json`. */
  readonly defaultShellFrom?: "setting" | "project" | undefined;
}

/** The shells that a script must work in. */
export interface Targets {
  /** As a person would write it: `sh`, `bash`, `dash,zsh`. */
  readonly name: string;
  readonly shells: readonly ShellName[];
  /** The one whose bytes are shown first. */
  readonly shown: ShellName;
  /** Why these, as a phrase that can follow the name: `from the shebang`. */
  readonly reason: string;
  /** The one-letter options that the shebang turns on: `eu`. */
  readonly flags: string;
}

const SHELLS_BY_NAME: ReadonlyMap<string, readonly ShellName[]> = new Map<string, readonly ShellName[]>([
  ...SHELL_NAMES.map((name) => [name, [name]] as const),
  ["sh", ["dash", "busybox", "bash-posix", "macos-sh"]],
]);

/** The names of programs, and those that ShellCheck takes, for the shells that are modelled. */
const PROGRAMS: readonly (readonly [RegExp, string])[] = [
  [/^sh$/, "sh"],
  [/^(?:r?bash(?:-?[\d.]+|-static)?|bats)$/, "bash"],
  [/^dash$/, "dash"],
  [/^(?:ash|busybox)$/, "busybox"],
  [/^zsh(?:-?[\d.]+|-static)?$/, "zsh"],
  [/^r?ksh(?:93)?$/, "ksh"],
];

const FILE_NAMES: readonly (readonly [RegExp, string])[] = [
  [/\.zsh(?:-theme)?$|^\.?z(?:shrc|shenv|profile|login|logout)(?:\.local)?$/, "zsh"],
  [/\.ksh$|^\.?kshrc$/, "ksh"],
  [/\.(?:bash|bats)$|(?:^|\.)bashrc(?:\.local)?$|^\.?bash_(?:profile|login|logout|aliases|completion)$/, "bash"],
  [/\.dash$/, "dash"],
];

function lookUp(table: typeof PROGRAMS, text: string): string | undefined {
  return table.find(([pattern]) => pattern.test(text))?.[1];
}

function namesIn(list: string): string[] {
  return [...new Set(list.split(",").map((name) => name.trim()))];
}

/** The shells that a comma-separated list of names stands for; `undefined` if one of the names is unknown. */
export function shellsNamed(list: string): ShellName[] | undefined {
  const groups = namesIn(list).map((name) => SHELLS_BY_NAME.get(name));
  return groups.includes(undefined) ? undefined : [...new Set(groups.flatMap((group) => group ?? []))];
}

function namedByComment(script: Script, tool: string): string | undefined {
  const directive = directivesOf(script).find((found) => found.tool === tool && found.key === "shell");
  if (!directive) return undefined;
  return tool === "shellcheck" ? lookUp(PROGRAMS, directive.value) : directive.value;
}

/** The shell that a program is, by its name without a folder. */
export function shellOfProgram(name: string): string | undefined {
  return lookUp(PROGRAMS, name);
}

/** What starts a script that is written inside something else. */
export interface Starter {
  readonly shell: string;
  readonly reason: string;
  readonly flags?: string | undefined;
}

/** With a `starter`, a shebang is only a comment. */
export function detectTargets(script: Script, settings: TargetSettings = {}, starter?: Starter): Targets {
  const { text, path } = script.source;
  const shebang = starter ? undefined : readShebang(text);
  const program = shebang && lookUp(PROGRAMS, shebang.program);
  const flags = shebang && program ? shebang.flags : (starter?.flags ?? "");
  const setting = settings.defaultShellFrom === "project" ? ".shellbytes.json" : "the default shell setting";
  const choices: readonly (readonly [string, () => string | undefined])[] = [
    ["chosen for this file", () => settings.shell],
    ["from a shellbytes comment", () => namedByComment(script, "shellbytes")],
    ["from a shellcheck comment", () => namedByComment(script, "shellcheck")],
    [starter?.reason ?? "", () => starter?.shell],
    ["from the shebang", () => (program === "bash" && shebang?.posix ? "bash-posix" : program)],
    ["from the file's name", () => lookUp(FILE_NAMES, baseName(path ?? ""))],
    [`from ${setting}`, () => settings.defaultShell],
  ];
  for (const [reason, choose] of choices) {
    const list = choose() ?? "";
    const shells = shellsNamed(list);
    if (shells?.[0]) return { name: namesIn(list).join(","), shells, shown: shells[0], reason, flags };
  }
  return { name: "bash", shells: ["bash"], shown: "bash", reason: "the default", flags };
}

/** How many targets a script with this first line is likely to have. */
export function likelyTargetCount(firstLine: string): number {
  return shellsNamed(lookUp(PROGRAMS, readShebang(firstLine)?.program ?? "") ?? "")?.length ?? 1;
}

/** Names that mark a shell script without saying which shell it is for. */
const ANY_SHELL = /\.a?sh$|^\.?(?:profile|envrc|shrc)$/;

/** Whether a file is a script for one of the modelled shells. A shebang decides; without one, the name does. */
export function isShellScript(name: string, firstLine: string): boolean {
  const shebang = readShebang(firstLine);
  if (shebang) return lookUp(PROGRAMS, shebang.program) !== undefined;
  const base = baseName(name);
  return ANY_SHELL.test(base) || lookUp(FILE_NAMES, base) !== undefined;
}
