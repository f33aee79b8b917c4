import type { Command } from "./tree";

/** Whether the shell reads no further after this command at the top level, so that what follows may be an archive. */
export function endsScript(command: Command): boolean {
  const [name, argument] = command.kind === "simple" ? command.words : [];
  return name?.kind === "word" && (name.plain === "exit" || (name.plain === "exec" && argument !== undefined));
}
