import type { Redirect, Simple, Word } from "../../syntax/tree";
import { NAME } from "../words/assign";
import { type Effects, mentionedIn, nameIn, note, noteArithmetic, noteAttributes } from "../words/effects";
import { DECLARERS } from "../machine/invocation";

// What a builtin may change, by the text of its arguments.

/** The builtins that take variables' names, each with its options whose argument is no name. */
const NAMERS = new Map([
  ["read", /^-\w*[dinNptu]$/],
  ["mapfile", /^-\w*[dnOsuCc]$/],
  ["readarray", /^-\w*[dnOsuCc]$/],
  ["unset", /^$/],
  ["getopts", /^getopts$/],
]);
const IMPLIED = new Map([
  ["read", ["REPLY"]],
  ["mapfile", ["MAPFILE"]],
  ["readarray", ["MAPFILE"]],
  ["getopts", ["OPTARG", "OPTIND"]],
  ["cd", ["PWD", "OLDPWD"]],
]);
export const CHANGERS: ReadonlySet<string> = new Set([
  ...DECLARERS,
  ...NAMERS.keys(),
  ...IMPLIED.keys(),
  ..."printf let eval source . set shopt setopt unsetopt shift exit exec kill trap".split(" "),
]);

function noteName(effects: Effects, word: Word): void {
  const name = /^["']?([A-Za-z_]\w*)(["']?$|["']?[=[])/.exec(word.text)?.[1];
  if (name !== undefined) note(effects, name, word, "other");
  else if (word.plain === undefined) effects.anyVariable = true;
}

function noteDeclaration(effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  // Exporting a variable leaves its value.
  for (const word of args) if (name !== "export" || !NAME.test(word.text)) noteName(effects, word);
  const flags = args.flatMap(({ text }) => (/^[-+]\w+$/.test(text) ? text : [])).join("");
  effects.anyVariable ||= name !== "export" && flags.includes("n");
  const global = flags.includes("g");
  const lasts = global || name === "readonly" || name === "typeset";
  const letters = lasts ? (flags + (name === "readonly" ? "r" : "")).replace(/[^+aAilnru]/g, "") : "";
  for (const target of command.words.slice(1).flatMap((word) => nameIn(word) ?? [])) {
    if (global) effects.outer.set(target, "global");
    if (letters !== "") noteAttributes(effects, target, letters);
  }
}

function noteCode(effects: Effects, name: string, args: readonly Word[]): void {
  effects.evaluates = true;
  for (const word of args) for (const mentioned of mentionedIn(word.text)) note(effects, mentioned, word, "other");
  effects.arguments ||= args.some(({ text }) => /\b(set|shift)\b/.test(text));
  if (name !== "eval") return;
  if (args.every(({ plain }) => plain !== undefined))
    return void effects.texts.add(args.map(({ plain }) => plain).join(" "));
  for (const { text } of args) {
    for (const word of text.split(/[^\w.:$-]+/)) effects.mentioned.add(word);
    for (const [, variable = ""] of text.matchAll(/\$\{?([A-Za-z_]\w*)/g)) effects.evaluated.add(variable);
  }
}

function numbersOf(redirect: Redirect): number[] {
  const { descriptor } = redirect;
  if (descriptor !== undefined) return typeof descriptor === "number" ? [descriptor] : [];
  if (redirect.kind !== "redirect" || redirect.operator.startsWith("<")) return [0];
  return redirect.operator.includes("&") ? [1, 2] : [1];
}

export function noteCommand(effects: Effects, command: Simple, name: string, args: readonly Word[]): void {
  const others = effects.commands.get(name);
  if (others) others.push(command);
  else effects.commands.set(name, [command]);
  if (!CHANGERS.has(name)) return;
  for (const implied of IMPLIED.get(name) ?? []) note(effects, implied, command, "other");
  const skips = NAMERS.get(name);
  if (skips) {
    const names = args.filter((_, index) => !skips.test(args[index - 1]?.text ?? name));
    for (const word of name === "getopts" ? names.slice(0, 1) : names) noteName(effects, word);
    if (/^(mapfile|readarray)$/.test(name) || (name === "read" && args.some(({ text }) => /^-\w*a/.test(text))))
      for (const { text } of names) noteAttributes(effects, text, "a");
    if (name === "unset")
      for (const target of names.flatMap((word) => nameIn(word) ?? []))
        if (!effects.outer.has(target)) effects.outer.set(target, "unset");
  } else if (DECLARERS.has(name)) {
    noteDeclaration(effects, command, name, args);
  } else if (name === "printf") {
    const joined = /^-v(\w+)$/.exec(args[0]?.plain ?? "")?.[1];
    if (joined !== undefined) note(effects, joined, command, "other");
    if (args[0]?.plain === "-v" && args[1]) noteName(effects, args[1]);
  } else if (name === "let") {
    for (const word of args) noteArithmetic(effects, word, word);
  } else if (name === "eval" || name === "source" || name === ".") {
    noteCode(effects, name, args);
  } else if (name === "exec") {
    for (const redirect of command.redirects) for (const number of numbersOf(redirect)) effects.descriptors.add(number);
  } else if (name === "set") {
    const operands = args.findIndex(
      ({ text }, index) => text === "--" || !(/^[-+]/.test(text) || /^[-+]\w*o$/.test(args[index - 1]?.text ?? "")),
    );
    effects.arguments ||= operands >= 0;
  }
  effects.arguments ||= name === "shift";
  effects.exits ||= name === "exit" || name === "exec" || name === "kill";
  effects.rewires ||=
    name === "trap" || (name === "exec" && command.redirects.some(({ descriptor = 1 }) => descriptor === 1));
}
