import { baseName } from "./paths";

export interface Shebang {
  /** The interpreter's name, without its folder, and behind `env` or `busybox`. */
  readonly program: string;
  /** The one-letter options that it turns on. */
  readonly flags: string;
  readonly posix: boolean;
}

const LONG_FLAGS: ReadonlyMap<string, string> = new Map([
  ["errexit", "e"],
  ["nounset", "u"],
  ["noglob", "f"],
  ["noexec", "n"],
  ["allexport", "a"],
  ["noclobber", "C"],
  ["xtrace", "x"],
  ["verbose", "v"],
]);

/** The words after those that `env` takes for itself. */
function afterEnv(words: readonly string[]): string[] {
  const rest = words.map((word) => word.replace(/^(?:-[iv]*S|--split-string=)(?=.)/, ""));
  let at = 0;
  while (/^-|=/.test(rest[at] ?? "")) at += /^(?:-[iv]*[uCP]|--unset|--chdir)$/.test(rest[at] ?? "") ? 2 : 1;
  return rest.slice(at);
}

/** A byte-order mark or a carriage return breaks the line for the kernel, but the author's meaning is plain. */
export function readShebang(text: string): Shebang | undefined {
  const line = /^\ufeff?#!([^\n]{0,512})/.exec(text)?.[1];
  if (line === undefined) return undefined;
  let words = line.trim().split(/\s+/);
  if (baseName(words[0] ?? "") === "env") words = afterEnv(words.slice(1));
  const applet = baseName(words[0] ?? "") === "busybox";
  const options = words.slice(applet ? 2 : 1);
  let flags = "";
  for (const [index, word] of options.entries()) {
    if (/^-[A-Za-z]+$/.test(word)) flags += word.slice(1).replace(/o/gi, "");
    else if (/^-[A-Za-z]*o$/.test(options[index - 1] ?? "")) flags += LONG_FLAGS.get(word) ?? "";
  }
  const program = applet && !/^a?sh$/.test(words[1] ?? "sh") ? "" : baseName(words[0] ?? "");
  return { program, flags, posix: options.includes("--posix") || options.includes("posix") };
}
