import type { Bytes } from "../../server/src/bytes/encoding";
import { known, type Text } from "../../server/src/bytes/text";
import type { ShellName } from "../../server/src/dialects/dialect";
import { DIALECTS } from "../../server/src/dialects/shells";
import type { Field, Locale } from "../../server/src/bytes/field";
import { decodeAnsiString } from "../../server/src/printing/ansi-string";
import { echo } from "../../server/src/printing/echo";
import { print } from "../../server/src/printing/print";
import type { PrintContext, Printed, Printer } from "../../server/src/printing/printed";
import { printf } from "../../server/src/printing/printf";
import { echoProgram, printfProgram } from "../../server/src/printing/programs";
import { singleQuoted } from "../../server/src/printing/quote";
import { type LiveShell, runShell } from "../support/shells";

const NOWHERE = { source: { text: "" }, start: 0, end: 0 };

const ansiString: Printer = ([body], context) => {
  const { text, events } = decodeAnsiString(body?.text ?? [], context);
  return { output: text, events, status: text.some((piece) => piece.kind === "gap") ? "unknown" : 0 };
};

const quotedValue: Printer = ([value], context) => {
  const bytes = (value?.text ?? []).map((piece) => (piece.kind === "known" ? piece.bytes : "")).join("");
  const quoted = singleQuoted(bytes, context);
  return { output: quoted === undefined ? [{ kind: "gap", name: "@Q" }] : known(quoted), events: [], status: 0 };
};

const PRINTERS = {
  echo,
  printf,
  print,
  "/bin/echo": echoProgram,
  "/usr/bin/printf": printfProgram,
  "$'": ansiString,
  "@E": ansiString,
  "@Q": quotedValue,
} satisfies Record<string, Printer>;

export type Name = keyof typeof PRINTERS;

export interface Command {
  readonly name: Name;
  readonly args: readonly Bytes[];
}

export interface Setting {
  readonly locale?: Locale;
  readonly options?: readonly ("xpg_echo" | "posix" | "bsd_echo")[];
}

const STARTS_WITH: Partial<Record<ShellName, string[]>> = {
  "bash-posix": ["posix"],
  "macos-sh": ["posix", "xpg_echo"],
};

export function fieldOf(text: Text | string, spread = false): Field {
  return { text: typeof text === "string" ? known(text) : text, word: NOWHERE, spread };
}

export function predict(shell: ShellName, name: Name, args: readonly Field[], setting: Setting = {}): Printed {
  const options = [...(STARTS_WITH[shell] ?? []), ...(setting.options ?? [])];
  const context: PrintContext = {
    dialect: DIALECTS[shell],
    option: (option) => options.includes(option),
    locale: setting.locale ?? "utf8",
    name: NOWHERE,
  };
  return PRINTERS[name](args, context);
}

export function scriptOf({ name, args }: Command): Bytes {
  const words = args.map((arg) => `'${arg.replaceAll("'", "'\\''")}'`).join(" ");
  if (name === "$'") return `printf %s $'${args.join("")}'`;
  return name.startsWith("@") ? `v=${words}; printf %s "\${v${name}}"` : `${name} ${words}`;
}

export interface Outcome {
  readonly stdout: Bytes;
  readonly status: number;
  readonly complained: boolean;
}

const MARK = "@END@";
const SWITCHES = { xpg_echo: "shopt -s xpg_echo", posix: "set -o posix", bsd_echo: "setopt bsd_echo" };

/** Runs many commands in one shell process. */
export function runAll(shell: LiveShell, commands: readonly Command[], setting: Setting = {}): Outcome[] {
  const start = (setting.options ?? []).map((option) => SWITCHES[option]);
  if (setting.locale === "c") start.push("export LC_ALL=C");
  // An error in zsh's or ksh's printing can end the shell.
  const [open, close] = shell === "zsh" || shell === "ksh" ? ["( ", " )"] : ["", ""];
  const lines = commands.map(
    (command) => `${open}${scriptOf(command)}${close}; printf ${MARK}%s${MARK} $?; printf ${MARK} >&2`,
  );
  const script = Buffer.from(["# commands", ...start, ...lines].join("\n"), "latin1");
  const { stdout, stderr, killed } = runShell(shell, script, { timeoutMs: 120_000 });
  const parts = stdout.split(MARK);
  const errors = stderr.split(MARK);
  if (parts.length !== 2 * commands.length + 1) {
    throw new Error(
      `${shell} ${killed ? "was killed" : "stopped"} at ${JSON.stringify(lines[(parts.length - 1) >> 1])}: ${stderr.slice(-200)}`,
    );
  }
  return commands.map((_, index) => ({
    stdout: parts[2 * index] ?? "",
    status: Number(parts[2 * index + 1]),
    complained: errors[index] !== "",
  }));
}
