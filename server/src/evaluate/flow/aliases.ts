import { decodeUtf8 } from "../../bytes/encoding";
import { indexAt, textOf } from "../../bytes/source";
import { known } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { unmodelled } from "../machine/doubts";
import { charge, isBash5, type Machine } from "../machine/machine";
import { definitionsOf } from "../state/functions";
import { DECLARERS } from "../state/invocation";
import type { Setting } from "../state/learned";
import { mayBeAlias, optionOf, type State } from "../state/state";
import { mayCallMentioned } from "../summaries/unseen-calls";
import { forgetMentioned } from "../words/lookup";

// An alias is put in when its line is read, which may be long before the command runs.

const MAX_NESTED_ALIASES = 20;

function settingOf(state: State): Setting {
  const expands = optionOf(state, "expand_aliases");
  // POSIX mode turns the option on and off as it comes and goes.
  return { aliases: state.aliases, expands: optionOf(state, "posix") === false || expands ? expands : undefined };
}

/** Notes the aliases with which the line at `start` is read. */
export function noteReading({ state, learned: { readings } }: Machine, start: number): void {
  if (state.aliases.size === 0) return;
  const setting = settingOf(state);
  const last = readings.settings.at(-1);
  if (last?.aliases === setting.aliases && last.expands === setting.expands) return;
  readings.starts.push(start);
  readings.settings.push(setting);
}

/** `undefined` where it is not known when the command is read, as in `eval` or `$(…)`. */
function settingAt(m: Machine, node: Simple): Setting | undefined {
  if ((!isBash5(m) && m.dialect.language.family !== "ash") || node.source !== m.script.source) return undefined;
  const { starts, settings } = m.learned.readings;
  const read = node.start < (starts[0] ?? Infinity) ? undefined : settings[indexAt(starts, node.start)];
  const now = settingOf(m.state);
  // A `$(…)` is read again when it runs, and in POSIX mode it has its aliases put in both times.
  const isSame = read?.aliases === now.aliases && read.expands === now.expands;
  if (m.control.subshell && (!isSame || optionOf(m.state, "posix") !== false)) return undefined;
  return read ?? { aliases: new Map(), expands: false };
}

/** The words of an alias that is the start of a simple command and no more. */
function wordsOf(m: Machine, text: string): readonly Word[] | undefined {
  if (/[\n#]|\\$|[;&]\s*$/.test(text)) return undefined;
  charge(m, 100 + text.length * 2);
  const { lines, problems } = m.world.parse({ text: decodeUtf8(text) });
  const [line] = lines;
  const [command] = line?.commands ?? [];
  if (problems.length > 0 || line?.commands.length !== 1 || line.features.length > 0) return undefined;
  if (command?.kind !== "simple" || command.assignments.length + command.redirects.length > 0) return undefined;
  return command.words.every((word) => word.kind === "word") ? command.words : undefined;
}

/** Also whether the word after these is looked up, as it is when an alias ends in a blank. */
function substituted(
  m: Machine,
  words: readonly Word[],
  { aliases }: Setting,
  open: readonly string[],
): { readonly words: Word[]; readonly goesOn: boolean } | undefined {
  const result: Word[] = [];
  let goesOn = true;
  for (const word of words) {
    const alias = goesOn && !open.includes(word.text) ? aliases.get(word.text) : undefined;
    if (!alias || alias.text === null) {
      result.push(word);
      goesOn = false;
      continue;
    }
    const own = alias.text === undefined || open.length > MAX_NESTED_ALIASES ? undefined : wordsOf(m, alias.text);
    const inner =
      own && m.budget.steps < m.budget.deadline
        ? substituted(m, own, { aliases, expands: true }, [...open, word.text])
        : undefined;
    const endsInBlank = /[ \t]$/.test(alias.text ?? "");
    // Where only an inner alias ends in a blank, bash's choice depends on how it buffers them.
    if (!inner || (inner.goesOn && !endsInBlank)) return undefined;
    result.push(...inner.words);
    goesOn = endsInBlank;
  }
  return { words: result, goesOn };
}

/** The command's words with its aliases put in: the same array if it has none, and `undefined` if they are not known. */
export function wordsAfterAliases(m: Machine, node: Simple): Simple["words"] | undefined {
  const { words } = node;
  const first = words[0];
  if (m.state.aliases.size === 0 || first?.kind !== "word" || !m.state.aliases.has(first.text)) return words;
  const setting = settingAt(m, node);
  if (!setting) return settingOf(m.state).expands === false ? words : undefined;
  if (setting.expands === false || !mayBeAlias(setting.aliases, first.text)) return words;
  if (!setting.expands || !words.every((word) => word.kind === "word")) return undefined;
  const result = substituted(m, words, setting, [])?.words;
  // The arguments of these are parsed in another way.
  return DECLARERS.has(result?.[0]?.text ?? "") ? undefined : result;
}

/** An alias whose words are not known. One that has only ever named a program or a printer changes nothing else. */
export function doubtAlias(m: Machine, node: Simple): void {
  const name = node.words[0]?.kind === "word" ? node.words[0].text : "";
  const text = m.state.aliases.get(name)?.only ?? "";
  const [, first = ""] = /^([\w./-]+)(?: [\w ./=:,%+-]*[\w./=:,%+-])?$/.exec(text) ?? [];
  const harmless = (command: string): boolean =>
    !definitionsOf(m.state, command) && (/^(echo|printf?)$/.test(command) || !m.dialect.language.builtins.has(command));
  const simple = first !== "" && harmless(first) && harmless(name) && (first === name || !m.state.aliases.has(first));
  if (simple && !/^(for|if|while|until|case|do|done|then|fi|else|time)$/.test(first)) return;
  forgetMentioned(m, `${text} ${textOf(node)}`);
  mayCallMentioned(m, known(text));
  unmodelled(m, node);
}
