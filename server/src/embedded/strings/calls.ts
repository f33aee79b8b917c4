import type { Bytes } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { textOf } from "../../bytes/source";
import { bytesOf, knownPrefix, knownSuffix, slice } from "../../bytes/text";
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
const PASSES_INPUT =
  /^(?:schroot|arch-chroot|unshare|nsenter|docker(?:-compose)?|podman|kubectl|oc|lxc|incus|sshpass)$/;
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

/** The value of an option, in the next word or after `=`. */
export function valueOf(args: readonly Field[], option: RegExp): Field | undefined {
  for (const [at, field] of args.entries()) {
    if (option.test(wordOf(field) ?? "")) return args[at + 1];
    const name = /^--[\w-]+(?==)/.exec(knownPrefix(field.text))?.[0];
    if (name && option.test(name)) return { ...field, text: slice(field.text, name.length + 1) };
  }
  return undefined;
}

/** `gcloud compute ssh HOST --command CODE` and `vagrant ssh -c CODE`. */
function toolCall(tool: string, args: readonly Field[]): Omit<ShellCall, "launcher"> | undefined {
  const at = args.findIndex((field) => wordOf(field) === "ssh");
  const code = at < 0 ? undefined : valueOf(args.slice(at), /^(?:-c|--command)$/);
  const [, first] = args.slice(at);
  return code && !code.spread ? { ...LOGIN_SHELL, code: [code], label: `${tool} ssh`, remote: first } : undefined;
}

/** `docker run --entrypoint sh IMAGE -c CODE` */
function entrypointCall(fields: readonly Field[]): ShellCall | undefined {
  const name = programOf(valueOf(fields, /^--entrypoint$/));
  const option = fields.findLastIndex((field) => /^-[eulx]*c$/.test(wordOf(field) ?? ""));
  const call = shellOfProgram(name) && option > 0 ? shellCall(name, fields.slice(option)) : undefined;
  return call && { ...call, launcher: fields.slice(0, option) };
}

function suCall(name: string, args: readonly Field[]): Omit<ShellCall, "launcher"> | undefined {
  const named = valueOf(args, /^(?:-[lmp]*s|--shell)$/);
  const shell = named && shellOfProgram(programOf(named));
  const code = valueOf(args, /^(?:-[flmp]*c|--command|--session-command)$/);
  if ((named && !shell) || code?.spread) return undefined;
  if (!code && name !== "su") return undefined;
  return { ...LOGIN_SHELL, shell, code: code ? [code] : [], label: code ? `${name} -c` : name };
}

function callAt(fields: readonly Field[], index: number): Omit<ShellCall, "launcher"> | undefined {
  const name = programOf(fields[index]);
  if (name === "ssh") return sshCall(fields.slice(index + 1));
  if (name === "su" || name === "runuser") return suCall(name, fields.slice(index + 1));
  if (name === "gcloud" || name === "vagrant") return toolCall(name, fields.slice(index + 1));
  // `useradd -s /bin/sh -c 'A name'` starts no shell.
  const isValue = /^(?:-s|--shell)$/.test(wordOf(fields[index - 1]) ?? "") && programOf(fields[0]) !== "sudo";
  if (name === "busybox" || name === "bats" || !shellOfProgram(name) || isValue) return undefined;
  const call = shellCall(name, fields.slice(index + 1));
  return call && /^a?sh$/.test(name) && programOf(fields[index - 1]) === "busybox"
    ? { ...call, shell: "busybox" }
    : call;
}

/**
 * `sh -c CODE` is code behind any program, as few would take these words for anything else. The other forms count
 * only behind the programs that are known to run their arguments.
 */
export function shellCallOf(fields: readonly Field[]): ShellCall | undefined {
  if (!fields.some((field) => MAY_START_SHELL.test(wordOf(field) ?? programOf(field)))) return undefined;
  const { index: command, wrappers } = unwrapFields(fields);
  const isLauncher = PASSES_INPUT.test(programOf(fields[command]));
  const started = isLauncher ? entrypointCall(fields) : undefined;
  if (started) return started;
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

/** A command as its runs of other commands: each `-exec` of `find` is one, with `find` before it. */
export function actionsOf(fields: readonly Field[]): (readonly Field[])[] {
  const starts = fields.flatMap((field, at) => (/^-(?:exec|ok)(?:dir)?$/.test(wordOf(field) ?? "") ? at : []));
  const [first = 0] = starts;
  if (starts.length < 2 || programOf(fields[unwrapFields(fields).index]) !== "find") return [fields];
  return starts.map((start, index) => [...fields.slice(0, first), ...fields.slice(start, starts[index + 1])]);
}
