import type { Command, Makefile } from "./statements";

/** The variable that a line opens with, by name or through `call`. */
export function cannedName(line: string): string | undefined {
  return /^[@+\-\s]*\$[({](?:call\s+)?([\w.-]+)\s*[,)}]/.exec(line)?.[1];
}

/** The `define`s that hold lines of a recipe: a recipe line opens with one, or nothing names it and it starts with `@`. */
export function cannedRecipes(file: string, { rules, blocks }: Makefile): Map<string, readonly Command[]> {
  const names = new Set(
    rules.flatMap(({ recipe }) => recipe.flatMap(([first]) => cannedName(first?.text ?? "") ?? [])),
  );
  const mentioned = new Set(Array.from(file.matchAll(/\$[({](?:call\s+)?([\w.-]+)/g), ([, name]) => name));
  for (const [name, commands] of blocks)
    if (!mentioned.has(name) && /^\s*@/.test(commands[0]?.[0]?.text ?? "")) names.add(name);
  const canned = new Map<string, readonly Command[]>();
  // The set grows as it is walked.
  for (const name of names) {
    const commands = blocks.get(name);
    if (commands) canned.set(name, commands);
    for (const [first] of commands ?? []) names.add(cannedName(first?.text ?? "") ?? name);
  }
  return canned;
}
