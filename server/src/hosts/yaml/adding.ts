import type { Fragment } from "../../embedded/fragment";
import { lineEndOf, lineStartOf } from "../../syntax/scanning";
import { indenting } from "../values";
import type { Yaml } from "./document";

/** The blanks that put a new key under this one; `undefined` if its mapping is not written as a block. */
function marginOf(file: string, { at }: Yaml): string | undefined {
  const before = file.slice(lineStartOf(file, at), at);
  return /^[ -]*$/.test(before) ? " ".repeat(before.length) : undefined;
}

/** Adds variables to a step's `env`, or gives it one after its `run`. */
export function definerOf(file: string, run: Yaml, env: Yaml | undefined): Fragment["define"] {
  return (name, value) => {
    const own = [...value.matchAll(/\benv\.(\w+)/g)].find(([, other = ""]) => env?.entries.has(other))?.[1];
    if (own) return { refused: `one entry of env cannot use another; write "$${own}" in its place` };
    const entry = `${name}: ${/: | #/.test(value) ? JSON.stringify(value) : value}`;
    const [first] = env?.entries.values() ?? [];
    const margin = marginOf(file, first ?? run);
    // An `env` that is another's too has an anchor, or lies elsewhere.
    const isOwn =
      !env ||
      (first &&
        !/[&*]/.test(file.slice(env.at, first.at)) &&
        env.at < first.at &&
        marginOf(file, env) === marginOf(file, run));
    if (margin === undefined || !isOwn) return { refused: "the step's env is not a plain block of its own" };
    if (first) return { start: first.at, end: first.at, text: indenting(file, margin)(`${entry}\n`) };
    const last = lineEndOf(file, file.indexOf(run.typed, run.at) + run.typed.trimEnd().length);
    const end = file[last - 1] === "\r" ? last - 1 : last;
    return { start: end, end, text: indenting(file, margin)(`\nenv:\n  ${entry}`) };
  };
}
