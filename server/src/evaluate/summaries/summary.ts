import { decodeUtf8 } from "../../bytes/encoding";
import { textOf } from "../../bytes/source";
import type { Command, Script, Simple } from "../../syntax/tree";
import { BUILTINS, SPECIAL_BUILTINS } from "../commands/builtins";
import { has, type Machine } from "../machine/machine";
import type { Definition, State } from "../state/state";
import { definitionsOf } from "../flow/calls";
import { type Effects, nameIn } from "../words/effects";
import { DECLARERS } from "../machine/invocation";
import { effectsOf, scan } from "./scan";

/** What a function and all that it calls may change, while the functions are `functions`. */
export interface Summary extends Pick<
  Effects,
  | "anyVariable"
  | "evaluates"
  | "rewires"
  | "exits"
  | "definitions"
  | "attributes"
  | "outer"
  | "calculated"
  | "descriptors"
  | "runners"
  | "evaluated"
> {
  readonly functions: State["functions"];
  readonly names: Set<string>;
  /** The operands of `export` and its kin, which can make `v=1 f` outlast the call, and in zsh set what is unset. */
  readonly declared: Set<string>;
  /** The variables that are assigned before a command, and end with it unless it declares them. */
  readonly prefixes: Set<string>;
  /** The commands that change options, aliases or functions, by their text. */
  readonly settings: Map<string, Simple>;
  moves: boolean;
}

/** The variables that a body declares local before it does anything else with them. */
function localsOf(body: Command): Set<string> {
  const locals = new Set<string>();
  const { assigned, outer } = effectsOf(body);
  for (const command of body.kind === "group" ? body.body : []) {
    const [first, ...words] = command.kind === "simple" ? command.words : [];
    if (first?.kind !== "word" || first.plain !== "local") continue;
    for (const word of words) {
      const name = word.kind === "word" ? word.text : word.name;
      if (assigned.get(name)?.at === word && outer.get(name) !== "global") locals.add(name);
    }
  }
  return locals;
}

const globalsByDefinition = new WeakMap<Definition, readonly string[]>();

function globalsOf(m: Machine, definition: Definition): readonly string[] {
  const assigned = effectsOf(definition.body).assigned;
  if (!m.dialect.language.builtins.has("local")) return [...assigned.keys()];
  let globals = globalsByDefinition.get(definition);
  if (!globals) {
    const locals = localsOf(definition.body);
    globalsByDefinition.set(definition, (globals = [...assigned.keys()].filter((name) => !locals.has(name))));
  }
  return globals;
}

const effectsByScript = new WeakMap<Script, Effects>();

function effectsOfText(m: Machine, code: string): Effects {
  const script = m.world.parse({ text: decodeUtf8(code) });
  const effects =
    effectsByScript.get(script) ??
    scan(
      script.lines.flatMap(({ commands }) => commands),
      false,
    );
  effectsByScript.set(script, effects);
  return effects;
}

const SETTERS = new Set("set shopt setopt unsetopt emulate alias unalias hash".split(" "));
const MOVERS = new Set("cd chdir pushd popd".split(" "));

function changesSettings(m: Machine, name: string, [, first, ...others]: Simple["words"]): boolean {
  const isFunction = (word: Simple["words"][number] | undefined): boolean =>
    word?.kind === "word" && (word.plain === "-f" || definitionsOf(m.state, word.plain ?? "") !== undefined);
  if (name === "unset") return [first, ...others].some(isFunction);
  if (name === "set" && first?.kind === "word" && /^(--$|[^-+])/.test(first.plain ?? "")) return false;
  return SETTERS.has(name) || !BUILTINS.has(name);
}

/** Whether `v=1 name` may leave `v` assigned, under any options. */
function mayKeepPrefix(m: Machine, name: string): boolean {
  if (definitionsOf(m.state, name)) return !has(m, "function-prefix-ends") || !has(m, "corners");
  return SPECIAL_BUILTINS.has(name) || DECLARERS.has(name);
}

/** Adds one piece of code, of whose variables `globals` outlast it. Its callees go into `reached`. */
function add(m: Machine, summary: Summary, effects: Effects, globals: Iterable<string>, reached: Reached): void {
  for (const name of globals) {
    summary.names.add(name);
    const letters = effects.attributes.get(name);
    if (letters) summary.attributes.set(name, (summary.attributes.get(name) ?? "") + letters);
    const hasBase = effects.calculated.get(name);
    if (hasBase !== undefined) summary.calculated.set(name, hasBase || summary.calculated.get(name) === true);
    const outer = effects.outer.get(name);
    if (outer) summary.outer.set(name, outer);
  }
  for (const {
    words: [first],
    assignments,
  } of effects.prefixed) {
    const name = first?.kind === "word" ? first.plain : undefined;
    const into = name === undefined || mayKeepPrefix(m, name) ? summary.names : summary.prefixes;
    for (const each of assignments) into.add(each.name);
  }
  effects.evaluated.forEach((name) => summary.evaluated.add(name));
  summary.definitions.push(...effects.definitions);
  summary.anyVariable ||= effects.anyVariable;
  summary.evaluates ||= effects.evaluates;
  summary.rewires ||= effects.rewires;
  summary.exits ||= effects.exits;
  effects.descriptors.forEach((number) => summary.descriptors.add(number));
  effects.runners.forEach((name) => summary.runners.add(name));
  effects.texts.forEach((text) => reached.add(text));
  const call = (name: string): void => definitionsOf(m.state, name)?.forEach((callee) => callee && reached.add(callee));
  effects.mentioned.forEach(call);
  effects.commands.forEach((commands, name) => {
    call(name);
    if (!m.dialect.language.builtins.has(name)) return;
    if (DECLARERS.has(name))
      for (const { words } of commands) for (const word of words.slice(1)) summary.declared.add(nameIn(word) ?? "");
    summary.moves ||= MOVERS.has(name);
    if (name === "unset" || SETTERS.has(name) || !BUILTINS.has(name))
      for (const command of commands)
        if (changesSettings(m, name, command.words)) summary.settings.set(textOf(command), command);
  });
  // One function may call what another defines.
  effects.definitions.forEach((definition) => reached.add(definition));
}

/** Functions, and the texts of `eval`s. */
type Reached = Set<Definition | string>;

export function summaryOf(m: Machine, root: Definition): Summary {
  const { functions } = m.state;
  const kept = m.summaries.get(root);
  if (kept?.functions === functions) return kept;
  const summary: Summary = {
    functions,
    names: new Set(),
    declared: new Set(),
    prefixes: new Set(),
    attributes: new Map(),
    outer: new Map(),
    calculated: new Map(),
    descriptors: new Set(),
    runners: new Set(),
    evaluated: new Set(),
    settings: new Map(),
    definitions: [],
    anyVariable: false,
    evaluates: false,
    rewires: false,
    exits: false,
    moves: false,
  };
  const reached: Reached = new Set([root]);
  for (const code of reached) {
    const effects = typeof code === "string" ? effectsOfText(m, code) : effectsOf(code.body);
    add(m, summary, effects, typeof code === "string" ? effects.assigned.keys() : globalsOf(m, code), reached);
  }
  m.summaries.set(root, summary);
  return summary;
}
