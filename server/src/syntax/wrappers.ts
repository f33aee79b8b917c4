import { baseName } from "./paths";
import type { Command, Simple } from "./tree";

// Commands such as `sudo` and `env`, which run the rest of their words as another command.

interface Wrapper {
  /** The letters of its options that take a value. */
  readonly valued?: string;
  /** Its long options whose value may be the next word. */
  readonly valuedLong?: RegExp;
  /** Options with which the words after them are not run as they stand. */
  readonly inert?: RegExp;
  /** Options that run the command in another folder. */
  readonly moves?: RegExp;
  /** Options that keep some of the environment from the command. */
  readonly clears?: RegExp;
  /** How many words stand between its options and the command. */
  readonly operands?: number;
  /** It takes `NAME=value` before the command. */
  readonly variables?: boolean;
  /** It runs the command as another user, in an environment of its own. */
  readonly elevates?: boolean;
}

const SUDO: Wrapper = {
  valued: "CDghpRrTtUu",
  valuedLong: /^--(user|group|host|prompt|chdir|chroot|role|type|close-from|command-timeout|other-user)$/,
  inert: /^(-[eKlVv]|--(edit|list|validate|remove-timestamp))$/,
  moves: /^(-[DRi]|--(chdir|chroot|login))$/,
  variables: true,
  elevates: true,
};

const WRAPPERS: ReadonlyMap<string, Wrapper> = new Map(
  Object.entries({
    builtin: {},
    busybox: { inert: /^-/ },
    chroot: { valuedLong: /^--(userspec|groups)$/, operands: 1 },
    command: { inert: /^-[vV]$/ },
    doas: { valued: "aCu", inert: /^-[CLs]$/, elevates: true },
    env: {
      valued: "CPSu",
      valuedLong: /^--(unset|chdir)$/,
      inert: /^(-S|--split-string)$/,
      moves: /^(-C|--chdir)$/,
      clears: /^(-[iu]?|--(unset|ignore-environment))$/,
      variables: true,
    },
    exec: { valued: "a", clears: /^-c$/ },
    flock: { valued: "Ew", valuedLong: /^--(wait|timeout|conflict-exit-code)$/, inert: /^-[cu]$/, operands: 1 },
    ionice: { valued: "cn", valuedLong: /^--class(data)?$/, inert: /^-[pPu]$/ },
    nice: { valued: "n", valuedLong: /^--adjustment$/ },
    nohup: {},
    setsid: {},
    stdbuf: { valued: "eio", valuedLong: /^--(input|output|error)$/ },
    sudo: SUDO,
    time: { valued: "fo", valuedLong: /^--(format|output)$/ },
    timeout: { valued: "ks", valuedLong: /^--(kill-after|signal)$/, operands: 1 },
  }),
);

/** A word that is one expansion, quoted or not. */
const EXPANSION = /^"?\$(\w+|\{[^}]+\}|\(.*\))"?$/s;
const NAMES_SUDO = /sudo|doas|as_?root|root_?(cmd|command|exec)|elevate|privileged/i;
const ASSIGNMENT = /^["']?\w+=/;

export interface Unwrapped {
  /** Of the word that names the command; the number of words if none is run. That word may not be known. */
  readonly index: number;
  /** The names of the wrappers before it. One that is not known has its text. */
  readonly wrappers: readonly string[];
  /** The indexes of their `NAME=value` words. */
  readonly assignments: readonly number[];
  /** The command runs as another user. */
  readonly elevated: boolean;
  /** It runs in another folder, or under another root. */
  readonly moves: boolean;
  /** It does not get all of the environment. */
  readonly clears: boolean;
  /** The caveat under which a word such as `$SUDO` was taken for a wrapper. */
  readonly assumed: string | undefined;
}

/** `undefined` is a word that is not known. */
type Words = readonly (string | undefined)[];
/** How a word that is not known is written. */
type LabelAt = (index: number) => string;
type Reading = { -readonly [Key in keyof Unwrapped]: Unwrapped[Key] } & { wrappers: string[]; assignments: number[] };

export function isWrapper(name: string): boolean {
  return WRAPPERS.has(baseName(name));
}

/** The options in one word, and whether the next word is the value of the last. */
function optionsIn(word: string, { valued = "", valuedLong }: Wrapper): [names: string[], takesNext: boolean] {
  if (word === "-" || word.startsWith("--")) return [[word.replace(/=.*/s, "")], valuedLong?.test(word) === true];
  const letters = [...word.slice(1)];
  const last = letters.findIndex((letter) => valued.includes(letter));
  const options = last < 0 ? letters : letters.slice(0, last + 1);
  return [options.map((letter) => `-${letter}`), last === letters.length - 1];
}

/** Moves `reading.index` from a wrapper's name to the command that it runs. */
function skipWrapper(reading: Reading, words: Words, labelAt: LabelAt, wrapper: Wrapper): void {
  let operands = wrapper.operands ?? 0;
  let hasOptions = true;
  while (++reading.index < words.length) {
    const word = words[reading.index] ?? labelAt(reading.index);
    if (hasOptions && word === "--") hasOptions = false;
    else if (hasOptions && word.startsWith("-")) {
      const [names, takesNext] = optionsIn(word, wrapper);
      const has = (pattern: RegExp | undefined): boolean => names.some((name) => pattern?.test(name));
      reading.moves ||= has(wrapper.moves);
      reading.clears ||= has(wrapper.clears);
      if (has(wrapper.inert) || has(/^--(help|version)$/)) reading.index = words.length;
      else if (takesNext) reading.index++;
    } else if (wrapper.variables && ASSIGNMENT.test(word)) reading.assignments.push(reading.index);
    else if (operands-- === 0) break;
  }
  reading.index = Math.min(reading.index, words.length);
}

/** A variable before a command is a wrapper if its name says so, or if that command is `tee`, which is no subcommand. */
function standsForSudo(words: Words, index: number, label: string): boolean {
  return index + 1 < words.length && EXPANSION.test(label) && (NAMES_SUDO.test(label) || words[index + 1] === "tee");
}

/** Finds the command behind any wrappers. */
export function unwrap(words: Words, labelAt: LabelAt = () => ""): Unwrapped {
  const reading: Reading = {
    index: 0,
    wrappers: [],
    assignments: [],
    elevated: false,
    moves: false,
    clears: false,
    assumed: undefined,
  };
  while (reading.index < words.length) {
    const word = words[reading.index];
    const name = word === undefined ? labelAt(reading.index) : baseName(word);
    const guessed = word === undefined && standsForSudo(words, reading.index, name);
    const wrapper = guessed ? SUDO : word === undefined ? undefined : WRAPPERS.get(name);
    if (!wrapper) break;
    if (guessed) reading.assumed ??= `${name.replaceAll('"', "")} only runs the command after it, as sudo does`;
    reading.wrappers.push(name);
    reading.moves ||= name === "chroot";
    if (wrapper.elevates) reading.elevated = reading.clears = true;
    skipWrapper(reading, words, labelAt, wrapper);
  }
  return reading;
}

/** The first word of a simple command, if it holds no expansion. */
export function plainName(command: Command): string | undefined {
  const word = command.kind === "simple" ? command.words[0] : undefined;
  return word?.kind === "word" ? word.plain : undefined;
}

/** `unwrap` for a command as it is typed. */
export function unwrapTyped({ words }: Simple): Unwrapped {
  const textAt = (index: number): string => {
    const word = words[index];
    return word?.kind === "word" ? word.text : "";
  };
  return unwrap(
    words.map((word) => (word.kind === "word" ? word.plain : undefined)),
    textAt,
  );
}
