import { endsScript } from "../../syntax/ending";
import type { Script } from "../../syntax/tree";

/** The script up to its first unconditional `exit` or `exec`. What follows may be an archive, and the shell never reads it. */
export function codeOf({ source, lines }: Script): string {
  const last = lines.find(({ commands }) => commands.some(endsScript));
  return last ? source.text.slice(0, last.end + 2) : source.text;
}
