import type { Truth } from "../../bytes/field";
import { optionOf, setOption, type State } from "../state/state";
import { isBash5, isZsh, type Machine } from "./machine";

// The options of `set`, by name and by letter.

const LETTERS = new Map(
  Object.entries({
    a: "allexport",
    e: "errexit",
    f: "noglob",
    u: "nounset",
    v: "verbose",
    x: "xtrace",
    B: "braceexpand",
    C: "noclobber",
    E: "errtrace",
    T: "functrace",
    h: "hashall",
    b: "notify",
    m: "monitor",
    P: "physical",
  }),
);

/** zsh ignores case and underscores in the name of an option. */
export function optionNamed(m: Machine, name: string): string | undefined {
  const { setOptions } = m.dialect.language;
  if (setOptions.has(name) || !isZsh(m)) return setOptions.has(name) ? name : undefined;
  const plain = name.toLowerCase().replaceAll("_", "");
  return [...setOptions].find((option) => option.replace("_", "") === plain);
}

export function optionLettered(m: Machine, letter: string): string | undefined {
  // To zsh, -f is another option.
  return letter === "f" && isZsh(m) ? undefined : optionNamed(m, LETTERS.get(letter) ?? "");
}

/** bash's `$-`. */
export function optionLetters(m: Machine): string | undefined {
  const letters = [..."abefhmuvxBCEPT"];
  const settings = letters.map((letter) => optionOf(m.state, LETTERS.get(letter) ?? ""));
  // A file that another shell sources may be in an interactive one, so only a known environment tells.
  if (!isBash5(m) || !m.world.emptyEnvironment || settings.includes(undefined)) return undefined;
  return letters.filter((_, index) => settings[index]).join("");
}

export function isInert(m: Machine, name: string): boolean {
  return m.dialect.language.inertOptions.test(isZsh(m) ? name.toLowerCase().replaceAll("_", "") : name);
}

/** Applies the flags that the shell was started with. Returns whether all are modelled. */
export function setFlags(m: Machine, letters: string): boolean {
  // These only choose start-up files.
  const others = [...letters].filter((letter) => !optionLettered(m, letter) && !/[flp]/.test(letter));
  const names = m.world.options ?? [];
  const options = [
    ...[...letters].map((letter) => optionLettered(m, letter)),
    ...names.map((name) => optionNamed(m, name)),
  ];
  for (const option of options) if (option) setOption(m.state, option, true);
  return [...others, ...names.filter((name) => !optionNamed(m, name))].every((name) => isInert(m, name));
}

/** `[ -o errexit ]`. */
export function isOptionOn(m: Machine, name: string): Truth {
  return /^(allexport|errexit|noclobber|noglob|nounset|pipefail|xtrace)$/.test(name)
    ? optionOf(m.state, name)
    : undefined;
}

/** Forgets each option that the script's text may change. */
export function forgetOptions(m: Machine, state: State): void {
  const { setOptions, shoptOptions } = m.dialect.language;
  const { text } = m.script.source;
  const letters = (text.match(/\bset( +[-+]\w+)+/g) ?? []).join("").replaceAll("set", "");
  const lettered = [...letters].map((letter) => LETTERS.get(letter));
  for (const name of [...setOptions, ...shoptOptions])
    if (lettered.includes(name) || text.includes(`o ${name}`) || (!setOptions.has(name) && text.includes(name)))
      setOption(state, name, undefined);
}
