import type { Script } from "../../syntax/tree";

/** The script up to its first unconditional `exit`. What follows may be an archive, and the shell never reads it. */
export function codeOf({ source, lines }: Script): string {
  const last = lines.find(({ commands: [first] }) => {
    const name = first?.kind === "simple" ? first.words[0] : undefined;
    return name?.kind === "word" && name.plain === "exit";
  });
  return last ? source.text.slice(0, last.end + 2) : source.text;
}
