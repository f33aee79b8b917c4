import { decodeUtf8 } from "../../bytes/encoding";
import { textOf } from "../../bytes/source";
import type { Command, Script, Simple } from "../../syntax/tree";
import { has, isBash5, type Machine } from "../machine/machine";
import { isSpecialBuiltin } from "../machine/running";
import { type Effects, nameIn } from "../state/effects";
import { definitionsOf } from "../state/functions";
import { DECLARERS } from "../state/invocation";
import type { Summary } from "../state/learned";
import type { Definition } from "../state/state";
import { effectsOf, scan } from "./scan";

/** The variables that a body declares local before it does anything else with them. */
function localsOf(m: Machine, body: Command): Set<string> {
  const locals = new Set<string>();
  const { assigned, outer } = effectsOf(m, body);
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
  const assigned = effectsOf(m, definition.body).assigned;
  if (!m.dialect.language.builtins.has("local")) return [...assigned.keys()];
  let globals = globalsByDefinition.get(definition);
  if (!globals) {
    const locals = localsOf(m, definition.body);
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
      m,
      script.lines.flatMap(({ commands }) => commands),
      false,
    );
  effectsByScript.set(script, effects);
  return effects;
}

function changesSettings(m: Machine, name: string, [, first, ...others]: Simple["words"]): boolean {
  const isFunction = (word: Simple["words"][number] | undefined): boolean =>
    word?.kind === "word" && (word.plain === "-f" || definitionsOf(m.state, word.plain ?? "") !== undefined);
  if (name === "unset") return [first, ...others].some(isFunction);
  return name !== "set" || first?.kind !== "word" || !/^(--$|[^-+])/.test(first.plain ?? "");
}

/** Whether `v=1 name` may leave `v` assigned, under any options. */
function mayKeepPrefix(m: Machine, name: string): boolean {
  if (definitionsOf(m.state, name)) return !has(m, "function-prefix-ends") || !isBash5(m);
  return isSpecialBuiltin(m, name) || DECLARERS.has(name);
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
    const { changes } = m.runner.builtins.get(name) ?? { changes: "settings" };
    summary.moves ||= changes === "folder";
    if (changes === "settings")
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
  const kept = m.learned.summaries.get(root);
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
    const effects = typeof code === "string" ? effectsOfText(m, code) : effectsOf(m, code.body);
    add(m, summary, effects, typeof code === "string" ? effects.assigned.keys() : globalsOf(m, code), reached);
  }
  m.learned.summaries.set(root, summary);
  return summary;
}
