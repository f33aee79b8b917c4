import { baseName } from "../../syntax/paths";
import type { Assignment, Script, Simple, Word } from "../../syntax/tree";
import { type Node, walk } from "../../syntax/walk";

/** The ways in which a script's text lets values in from elsewhere. */
export interface Survey {
  /** Where the first command stands that may run code of another file, or code that is built at run time. */
  readonly firstUnseen: number;
  /** Where it first sources a file. */
  readonly firstSource: number;
  /** A trap may run between any two commands, and let the script go on. */
  readonly hasTrap: boolean;
  /** The values that each variable is assigned, also by `for`. */
  readonly assigned: ReadonlyMap<string, readonly Node[]>;
  /** The names that a command gets as a word, as `read` and `printf -v` do. */
  readonly handedOver: ReadonlySet<string>;
  /** The names of its commands. */
  readonly called: ReadonlySet<string>;
  readonly exportsFunctions: boolean;
  /** IFS is assigned for more than one command. */
  readonly setsIfs: boolean;
}

const PASSES_ON = /^(?:command|builtin)$/;
const RUNS_CODE = /^(?:\.|source|eval|alias|emulate|autoload|enable)$/;
/** Programs seldom have such names, and functions often. */
const FUNCTION_NAME = /_|::/;
const TAKES_NO_NAME = /^(?:echo|export|local|readonly|unset|\[|test)$/;

/** The words from the command's own name on; `undefined` for one that is not plain text. */
export function plainWordsOf({ words }: Simple): (string | undefined)[] {
  const plain = words.map((word) => (word.kind === "word" ? word.plain : undefined));
  const isLookUp = /^-[vV]$/.test(plain[1] ?? "");
  return PASSES_ON.test(plain[0] ?? "") && !isLookUp ? plain.slice(1) : plain;
}

function letsScriptGoOn([, ...args]: readonly (string | undefined)[], { words }: Simple): boolean {
  const [handler, ...signals] = args[0] === "--" ? args.slice(1) : args;
  const typed = words.at(-1 - signals.length);
  const exits = typed?.kind === "word" && /(?:^["']?|; *)exit(?: +[\w$?]+)?;? *["']?$/.test(typed.text);
  return !exits && handler !== "" && handler !== "-" && !signals.every((signal) => /^(?:0|EXIT)$/i.test(signal ?? ""));
}

const surveys = new WeakMap<Script, Survey>();

export function surveyOf(script: Script): Survey {
  const known = surveys.get(script);
  if (known) return known;
  const assigned = new Map<string, Node[]>();
  const handedOver = new Set<string>();
  const calls = new Map<string, number>();
  const functions = new Set<string>();
  const passing = new Set<Assignment>();
  const found = {
    firstUnseen: Infinity,
    firstSource: Infinity,
    hasTrap: false,
    exportsFunctions: false,
    setsIfs: false,
  };

  const assign = (name: string, value: Assignment["value"] | Word): void => {
    const values = assigned.get(name);
    if (values) values.push(value);
    else assigned.set(name, [value]);
  };
  const noteCommand = (command: Simple): void => {
    const words = plainWordsOf(command);
    const [name, option] = words;
    if (name === undefined || RUNS_CODE.test(name)) found.firstUnseen = Math.min(found.firstUnseen, command.start);
    else if (!calls.has(name)) calls.set(name, command.start);
    if (name === "." || name === "source") found.firstSource = Math.min(found.firstSource, command.start);
    if (name === "trap") found.hasTrap ||= letsScriptGoOn(words, command);
    if (/^(?:export|declare|typeset)$/.test(name ?? "")) found.exportsFunctions ||= /^-\w*f/.test(option ?? "");
    if (name === "read") for (const assignment of command.assignments) passing.add(assignment);
    if (!TAKES_NO_NAME.test(name ?? "")) for (const word of words.slice(1)) if (word) handedOver.add(word);
  };
  walk(
    script.lines.flatMap(({ commands }) => commands),
    (node) => {
      if (node.kind === "simple" && node.words.length > 0) noteCommand(node);
      else if (node.kind === "function") functions.add(node.name);
      else if (node.kind === "broken") found.firstUnseen = Math.min(found.firstUnseen, node.start);
      else if (node.kind === "assignment") {
        assign(node.name, node.value);
        found.setsIfs ||= node.name === "IFS" && !passing.has(node);
      } else if (node.kind === "for" || node.kind === "select") {
        if (!node.words) handedOver.add(node.name.text);
        for (const word of node.words ?? []) assign(node.name.text, word);
      } else if (node.kind === "parameter" && node.operation?.kind === "default" && node.operation.operator === "=")
        handedOver.add(node.name);
    },
  );
  for (const [name, start] of calls) {
    const mayBeUnseenFunction = baseName(name) === name && FUNCTION_NAME.test(name) && !functions.has(name);
    if (mayBeUnseenFunction) found.firstUnseen = Math.min(found.firstUnseen, start);
  }
  const survey = { ...found, assigned, handedOver, called: new Set(calls.keys()) };
  surveys.set(script, survey);
  return survey;
}
