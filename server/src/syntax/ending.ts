import type { Command } from "./tree";

/** Whether the shell reads no further after this command at the top level, so that what follows may be an archive. */
export function endsScript(command: Command): boolean {
  const [name, argument] = command.kind === "simple" ? command.words : [];
  if (name?.kind !== "word") return false;
  // A Perl script may start with `eval 'exec perl …'`.
  if (name.plain === "eval") return argument?.kind === "word" && /^exec +[\w/]/.test(argument.plain ?? "");
  return name.plain === "exit" || (name.plain === "exec" && argument !== undefined);
}
