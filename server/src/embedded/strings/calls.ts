import type { Bytes } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import { bytesOf, knownPrefix, knownSuffix } from "../../bytes/text";
import { baseName } from "../../syntax/paths";
import { shellOfProgram } from "../../syntax/targets";
import { unwrap, type Unwrapped } from "../../syntax/wrappers";

// Which commands hand code to a shell, read from their expanded arguments.

export interface ShellCall {
  /** The arguments that are the code, to be joined by spaces; with none, it is read from standard input. */
  readonly code: readonly Field[];
  /** As `shellOfProgram` gives it; `undefined` for a user's login shell. */
  readonly shell: string | undefined;
  /** As a person would name the command: `sh -c`, `ssh`. */
  readonly label: string;
  readonly flags: string;
  readonly options: readonly string[];
  /** `$0` and the rest; `undefined` if they are not known. */
  readonly operands: readonly Field[] | undefined;
  /** The command's name and all up to the shell's. */
  readonly launcher: readonly Field[];
  /** The host that it runs on. */
  readonly remote?: Field | undefined;
}

/** Besides the wrappers, the programs that run their last arguments with the same standard input. */
const PASSES_INPUT = /^(?:schroot|arch-chroot|unshare|nsenter|docker|podman|kubectl|oc|lxc|incus|sshpass)$/;
const MAY_START_SHELL = /(?:sh[-\d.]*|sh-static|su|sudo|runuser)$/;
const SSH_VALUED = /^-[46AaCfGgKkMNnqsTtVvXxYy]*[BbcDEeFIiJLlmOoPpQRSWw]$/;

export function wordOf(field: Field | undefined): Bytes | undefined {
  return field && !field.spread ? bytesOf(field.text) : undefined;
}

/** Without its folder, which need not be known. */
export function programOf(field: Field | undefined): string {
  const end = wordOf(field) ?? /\/[^/]*$/.exec(field ? knownSuffix(field.text) : "")?.[0];
  return baseName(end ?? "");
}

export function unwrapFields(fields: readonly Field[]): Unwrapped {
  return unwrap(fields.map(wordOf), (index) => (fields[index] ? textOf(fields[index].word) : ""));
}

/** `args` follow the shell's name. */
function shellCall(name: string, args: readonly Field[]): Omit<ShellCall, "launcher"> | undefined {
  let shell = shellOfProgram(name);
  let flags = "";
  const options: string[] = [];
  let at = 0;
  for (let word = wordOf(args[0]); word !== undefined && /^[-+]/.test(word); word = wordOf(args[at])) {
    at++;
    if (word === "--" || word === "-") break;
    if (word === "--posix" && shell === "bash") shell = "bash-posix";
    if (/^-\w+$/.test(word)) flags += word.slice(1);
    const value = /^[-+]\w*[oO]$|^--(?:rcfile|init-file)$/.test(word) ? wordOf(args[at++]) : undefined;
    if (value !== undefined && /^-\w*o$/.test(word)) options.push(value);
  }
  const [first, ...rest] = args.slice(at);
  // With `-n` it is only parsed.
  if (flags.includes("n")) return undefined;
  const call = { shell, flags: flags.replace(/[^aefuvxC]/g, ""), options };
  if (flags.includes("c"))
    return first && !first.spread ? { ...call, code: [first], label: `${name} -c`, operands: rest } : undefined;
  if (first && !flags.includes("s")) return undefined;
  const zero: Field[] = args[0] ? [{ text: [{ kind: "known", bytes: name }], word: args[0].word }] : [];
  return { ...call, code: [], label: name, operands: [...zero, ...args.slice(at)] };
}

const LOGIN_SHELL = { shell: undefined, flags: "", options: [], operands: undefined };

function sshCall(args: readonly Field[]): Omit<ShellCall, "launcher"> | undefined {
  let remote: Field | undefined;
  let at = 0;
  for (let field = args[0]; field; field = args[++at]) {
    const start = knownPrefix(field.text);
    // An unknown word that is not quoted may be options, the host or both. The code starts where a word says so.
    const isUnknown = start === "" && field.text.every(({ kind }) => kind === "gap");
    if (start.startsWith("-")) at += Number(SSH_VALUED.test(wordOf(field) ?? ""));
    else if (
      !remote ||
      (remote.spread && (isUnknown || (/@/.test(knownSuffix(field.text) + start) && !/\s/.test(start))))
    )
      remote = field;
    else break;
  }
  return remote && { ...LOGIN_SHELL, code: args.slice(at), label: "ssh", remote };
}

function suCall(name: string, args: readonly Field[]): Omit<ShellCall, "launcher"> | undefined {
  const words = args.map(wordOf);
  const after = (option: RegExp): Field | undefined =>
    args[words.findIndex((word) => option.test(word ?? "")) + 1 || args.length];
  const joined = words.find((word) => word?.startsWith("--shell="));
  const named = after(/^(?:-[lmp]*s|--shell)$/);
  const shell = named || joined ? shellOfProgram(named ? programOf(named) : baseName(joined ?? "")) : undefined;
  const code = after(/^(?:-[flmp]*c|--command|--session-command)$/);
  if (((named ?? joined) && !shell) || code?.spread) return undefined;
  if (!code && (name !== "su" || words.some((word) => word?.startsWith("--command=")))) return undefined;
  return { ...LOGIN_SHELL, shell, code: code ? [code] : [], label: code ? `${name} -c` : name };
}

function callAt(fields: readonly Field[], index: number): Omit<ShellCall, "launcher"> | undefined {
  const name = programOf(fields[index]);
  if (name === "ssh") return sshCall(fields.slice(index + 1));
  if (name === "su" || name === "runuser") return suCall(name, fields.slice(index + 1));
  // `useradd -s /bin/sh -c 'A name'` starts no shell.
  const isValue = /^(?:-s|--shell)$/.test(wordOf(fields[index - 1]) ?? "") && programOf(fields[0]) !== "sudo";
  if (name === "busybox" || name === "bats" || !shellOfProgram(name) || isValue) return undefined;
  return shellCall(name, fields.slice(index + 1));
}

/**
 * `sh -c CODE` is code behind any program, as few would take these words for anything else. The other forms count
 * only behind the programs that are known to run their arguments.
 */
export function shellCallOf(fields: readonly Field[]): ShellCall | undefined {
  if (!fields.some((field) => MAY_START_SHELL.test(wordOf(field) ?? programOf(field)))) return undefined;
  const { index: command, wrappers } = unwrapFields(fields);
  const isLauncher = PASSES_INPUT.test(programOf(fields[command]));
  for (let index = 0; index < fields.length; index++) {
    const call =
      index === command || index > (command < fields.length ? command : 0) ? callAt(fields, index) : undefined;
    const isPlain = call?.label.endsWith(" -c") === true;
    if (call && (index === command || isLauncher || isPlain)) return { ...call, launcher: fields.slice(0, index) };
  }
  const opensShell = wrappers.at(-1) === "sudo" && fields.some((field) => /^-[EH]*[is]$/.test(wordOf(field) ?? ""));
  return opensShell && command === fields.length
    ? { ...LOGIN_SHELL, code: [], label: "sudo", launcher: fields.slice(0, 1) }
    : undefined;
}
