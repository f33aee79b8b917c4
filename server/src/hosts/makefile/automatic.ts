import type { Text } from "../../bytes/text";
import { literal } from "../values";
import type { Given } from "./expanding";
import type { Makefile, MakeRule } from "./statements";

/** A name that make passes on as it is: no pattern, wildcard, archive member, library or leading `./`. */
const PLAIN_NAME = /^(?!\.\/|-l|\.\w+(?:\.\w+)?$)[^%*?[\\($:~]+$/;

function isPlain(names: readonly string[] | undefined): names is readonly string[] {
  return names?.every((name) => PLAIN_NAME.test(name)) ?? false;
}

/** `$@`, `$<` and `$^` with their `D` and `F` forms, as far as the file settles them. */
export function automaticVariables({ rules, includes, searches }: Makefile, rule: MakeRule): Given {
  const { names, prerequisites } = rule;
  const values = new Map<string, Text>();

  function set(mark: string, words: readonly string[]): void {
    const each = (change: (word: string) => string): Text => literal(words.map(change).join(" "));
    values.set(mark, literal(words.join(" ")));
    if (words.some((word) => /^\/[^/]*$|\/$/.test(word))) return;
    values.set(
      `${mark}D`,
      each((word) => (word.includes("/") ? word.slice(0, word.lastIndexOf("/")) : ".")),
    );
    values.set(
      `${mark}F`,
      each((word) => word.slice(word.lastIndexOf("/") + 1)),
    );
  }

  if (!isPlain(names)) return values;
  if (names.length === 1) set("@", names);
  const isWanted = rule.recipe.some((command) => command.some(({ text }) => /\$[({]?[<^]/.test(text)));
  if (!isWanted || searches || includes || !isPlain(prerequisites) || prerequisites.length === 0) return values;
  set("<", prerequisites.slice(0, 1));
  // Another rule for the same target adds its own.
  const adds = (other: MakeRule): boolean =>
    other !== rule && (other.names?.some((name) => names.includes(name)) ?? true);
  if (!rules.some(adds)) set("^", [...new Set(prerequisites)]);
  return values;
}
