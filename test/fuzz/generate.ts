import { readFileSync } from "node:fs";
import type { LiveShell } from "../support/shells";
import { type Random, seeded } from "./random";

// A grammar file has a `[rule]` line, and under it one template a line. `‹rule›` is a hole, `3× ` a weight, `⏎` a
// newline, `→` a tab and `§` a number of its own. A rule's first template is its simplest. Later files add to earlier
// ones. No template runs a value as code, writes outside its folder, or loops without a bound.

export interface Tree {
  readonly rule: string;
  readonly template: string;
  readonly children: readonly Tree[];
}

export type Grammar = ReadonlyMap<string, readonly string[]>;

export interface Profile {
  readonly name: string;
  readonly grammar: Grammar;
  readonly shells: readonly LiveShell[];
  /** The analysis is not told the environment and the arguments. */
  readonly gaps: boolean;
}

export interface Sample {
  readonly seed: number;
  readonly profile: Profile;
  readonly tree: Tree;
  readonly env: Readonly<Record<string, string>>;
  readonly args: readonly string[];
}

const HOLE = /‹(\w+)›/g;
const DEEPEST = 9;
/** One error tends to make the rest of a script a gap, which would hide the next. */
const RARITY_OF_THE_UNUSUAL = 4;
const BENIGN = ["a", "abc", "Zq", "a.b"];
const AWKWARD = [
  ...["", " ", "a", "a b", " a  b ", "a\nb", "a\n\n", "\t", "-n", "-e", "-", "--", "\\", "a\\", "\\c", "\\n", "a\\0"],
  ...["%s", "%", "*", "[a", "é", "'", '"', "a:b", ",", "&", "!", "(", "=", "0", "7", "-1", "08"],
];

function readGrammar(files: readonly string[]): Grammar {
  const rules = new Map<string, string[]>();
  for (const file of files) {
    const text = readFileSync(new URL(`grammar/${file}.txt`, import.meta.url), "utf8");
    const [, ...sections] = `\n${text.trimEnd()}`.split(/\n\[([a-z]{2,})\](?=\n)/);
    for (let at = 0; at < sections.length; at += 2) {
      const rule = sections[at] ?? "";
      const templates = (sections[at + 1] ?? "").split("\n").slice(1);
      const weighted = templates.flatMap((line) =>
        Array<string>(Number(/^(\d+)× /.exec(line)?.[1] ?? 1)).fill(line.replace(/^\d+× /, "")),
      );
      const earlier = rules.get(rule) ?? [];
      const copies = file === "unusual" ? RARITY_OF_THE_UNUSUAL : 1;
      rules.set(rule, [...Array.from({ length: copies }, () => earlier).flat(), ...weighted]);
    }
  }
  return rules;
}

function profile(files: readonly string[], shells: readonly LiveShell[]): Profile {
  return {
    name: files.join("+"),
    grammar: readGrammar(files),
    shells,
    gaps: files.includes("gaps") || files.includes("calls"),
  };
}

const ALL: readonly LiveShell[] = ["bash", "bash-posix", "dash", "busybox", "zsh", "ksh"];

export const PROFILES: readonly Profile[] = [
  profile(["posix"], ALL),
  profile(["posix", "unusual"], ALL),
  profile(["posix", "gaps"], ["bash", "dash", "busybox", "zsh", "ksh"]),
  profile(["posix", "extended"], ["bash", "dash", "busybox", "zsh", "ksh"]),
  profile(["posix", "extended", "bash"], ["bash", "bash-posix", "busybox", "zsh", "ksh"]),
  profile(["posix", "extended", "bash", "unusual"], ["bash", "bash-posix"]),
  profile(["posix", "extended", "bash", "gaps"], ["bash"]),
  // These spend the steps that calls may take, as long scripts do.
  profile(["calls"], ["bash", "dash", "busybox", "zsh"]),
  profile(["calls", "bash-calls"], ["bash"]),
];

function holesOf(template: string): string[] {
  return [...template.matchAll(HOLE)].map(([, rule]) => rule ?? "");
}

function templatesOf(grammar: Grammar, rule: string): readonly string[] {
  const templates = grammar.get(rule);
  if (!templates) throw new Error(`the grammar has no rule ${rule}`);
  return templates;
}

/** The first templates would lead round in a circle here. */
const LEAVES: ReadonlyMap<string, string> = new Map([["plain", ":"]]);

export function simplest(grammar: Grammar, rule: string): Tree {
  const template = LEAVES.get(rule) ?? templatesOf(grammar, rule)[0] ?? "";
  return { rule, template, children: holesOf(template).map((hole) => simplest(grammar, hole)) };
}

function grow(grammar: Grammar, rule: string, depth: number, random: Random): Tree {
  const templates = templatesOf(grammar, rule);
  let template = random.pick(templates);
  // The deeper it is, the likelier the choice falls on a template with few holes.
  for (let tries = 3; tries < depth && random.chance(0.6); tries++) {
    const other = random.pick(templates);
    if (holesOf(other).length < holesOf(template).length) template = other;
  }
  if (depth > DEEPEST && holesOf(template).length > 0) return simplest(grammar, rule);
  return { rule, template, children: holesOf(template).map((hole) => grow(grammar, hole, depth + 1, random)) };
}

function fill({ template, children }: Tree): string {
  let next = 0;
  return template.replace(HOLE, () => {
    const child = children[next++];
    return child ? fill(child) : "";
  });
}

export function scriptOf(tree: Tree): string {
  let count = 0;
  const text = fill(tree).replaceAll("⏎", "\n").replaceAll("→", "\t");
  return `${text.replaceAll("§", () => String(count++))}\n`;
}

export function sampleOf(seed: number, profiles = PROFILES): Sample {
  const random = seeded(seed);
  const chosen = random.pick(profiles);
  const tree = grow(chosen.grammar, "script", 0, random);
  const benign = random.chance(0.25);
  if (!chosen.gaps) return { seed, profile: chosen, tree, env: {}, args: [] };
  const value = (): string => random.pick(benign ? BENIGN : AWKWARD);
  const names = ["G", "H", "x", "y", "z"].filter((name) => random.chance(name < "a" ? 0.85 : 0.3));
  const env = Object.fromEntries(names.map((name) => [name, value()]));
  return { seed, profile: chosen, tree, env, args: Array.from({ length: random.below(4) }, value) };
}
