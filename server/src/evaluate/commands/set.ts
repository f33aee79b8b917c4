import type { Status } from "../../bytes/field";
import { knownPrefix } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { doubt, mayFail, notModelled, runOpaque, runUnseen, unmodelled } from "../machine/doubts";
import { has, isBash5, type Machine } from "../machine/machine";
import { isInert, isOptionOn, optionLettered, optionNamed } from "../machine/options";
import { argumentsOf, shiftedBy, UNKNOWN_ARGUMENTS } from "../state/arguments";
import type { Effects } from "../state/effects";
import { bytesOfField, type Invocation } from "../state/invocation";
import { optionOf, setOption, statusOf } from "../state/state";
import { complain, mayComplain } from "../state/streams";
import { printLines } from "./describe";
import { type Parsed, parseOptions } from "./options";

// `set`, `shopt`, `setopt` and `shift`.

/** An option that is not modelled, or whose name is not known. One that the shell lacks is an error, and changes nothing. */
function otherOption(m: Machine, call: Invocation, name: string): Status {
  if (isInert(m, name)) return 0;
  if (name === "" || m.dialect.language.otherOptions.test(name)) return unmodelled(m, call.node);
  if (call.name === "shopt") complain(m.state);
  else doubt(m, call.node, `${m.dialect.name} has no option ${name}`);
  return "unknown";
}

export function set(m: Machine, call: Invocation): Status {
  const { args } = call;
  if (args.length === 0) return runOpaque(m, call.node, false);
  let status: Status = 0;
  for (let index = 0; index < args.length; index++) {
    const word = bytesOfField(args[index]);
    if (word === undefined && !/^[^-+]/.test(knownPrefix(args[index]?.text ?? []))) {
      m.state.arguments = UNKNOWN_ARGUMENTS;
      return runUnseen(m, call.node);
    }
    if (word === undefined || word === "--" || !/^[-+]/.test(word) || (word === "-" && index + 1 < args.length)) {
      m.state.arguments = argumentsOf(
        args.slice(index + Number(word === "--" || word === "-")),
        m.state.arguments,
        " after set",
      );
      return status;
    }
    if (word === "-" && isBash5(m)) {
      for (const name of ["xtrace", "verbose"]) setOption(m.state, name, false);
      return 0;
    }
    if (word.length === 1 && !isBash5(m)) return unmodelled(m, call.node);
    for (const letter of word.slice(1)) {
      if (letter === "o" && index + 1 === args.length) return runOpaque(m, call.node, false);
      const name = letter === "o" ? bytesOfField(args[++index]) : undefined;
      const option = letter === "o" ? optionNamed(m, name ?? "") : optionLettered(m, letter);
      // Shells differ on whether this takes effect where a status is being tested.
      if (option === "errexit" && word.startsWith("-") && m.control.tested && !isBash5(m)) notModelled(m, call.node);
      // POSIX mode turns this on, and leaves it on.
      if (option === "posix" && (word.startsWith("-") || !isBash5(m)))
        setOption(m.state, "inherit_errexit", isBash5(m) || undefined);
      if (option === "posix") setOption(m.state, "expand_aliases", word.startsWith("-") || undefined);
      if (option) setOption(m.state, option, word.startsWith("-"));
      else if (otherOption(m, call, letter === "o" ? (name ?? "") : letter) !== 0) status = "unknown";
    }
  }
  return status;
}

/** The options whose first setting is the same however bash was built and started. */
const FOLLOWED = /^(extglob|nullglob|nocasematch|nocaseglob|lastpipe|xpg_echo|dotglob|failglob|globstar)$/;

function reportOptions(m: Machine, call: Invocation, names: readonly string[], options: Parsed["options"]): Status {
  const ofSet = options.has("o");
  const settings = names.map((name) =>
    ofSet ? isOptionOn(m, name) : FOLLOWED.test(name) ? optionOf(m.state, name) : undefined,
  );
  if (names.length === 0 || settings.includes(undefined) || (ofSet && !isBash5(m)))
    return runOpaque(m, call.node, false);
  const status = statusOf(settings.every(Boolean));
  if (options.has("q")) return status;
  const lines = names.map((name, index) =>
    options.has("p")
      ? `${ofSet ? `set ${settings[index] ? "-" : "+"}o` : `shopt -${settings[index] ? "s" : "u"}`} ${name}`
      : `${name.padEnd(15)}\t${settings[index] ? "on" : "off"}`,
  );
  return printLines(m, call, lines) === 0 ? status : "unknown";
}

export function shopt(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "opqsu");
  if (!parsed || (parsed.options.has("s") && parsed.options.has("u"))) return unmodelled(m, call.node);
  const { options, operands } = parsed;
  const { setOptions, shoptOptions } = m.dialect.language;
  const names = operands.map((field) => bytesOfField(field) ?? "");
  const known = names.every((name) => (options.has("o") ? setOptions : shoptOptions).has(name));
  if (names.length === 0 || !(options.has("s") || options.has("u")))
    return known ? reportOptions(m, call, names, options) : runOpaque(m, call.node, false);
  for (const name of names) {
    if ((options.has("o") ? setOptions : shoptOptions).has(name)) setOption(m.state, name, options.has("s"));
    else otherOption(m, call, name);
  }
  return known ? 0 : "unknown";
}

export function setopt(m: Machine, call: Invocation): Status {
  if (call.args.length === 0) return runOpaque(m, call.node, false);
  let status: Status = 0;
  for (const field of call.args) {
    const name = bytesOfField(field) ?? "";
    const option = optionNamed(m, name);
    if (option) setOption(m.state, option, call.name === "setopt");
    else if (isInert(m, name)) mayComplain(m.state);
    else status = unmodelled(m, call.node);
  }
  return status;
}

/** `emulate zsh` sets the options that matter here as zsh starts with them; any other emulation is another shell. */
export function emulate(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "LR");
  const stays = parsed?.operands.length === 1 && bytesOfField(parsed.operands[0]) === m.dialect.name;
  if (!stays) return unmodelled(m, call.node);
  for (const [name, on] of m.state.options)
    if (on !== m.dialect.language.options.includes(name)) setOption(m.state, name, undefined);
  return 0;
}

export function shift(m: Machine, call: Invocation): Status {
  const { items, more } = m.state.arguments;
  const word = call.args.length === 0 ? "1" : call.args.length === 1 ? bytesOfField(call.args[0]) : "";
  const count = /^(0|[1-9]\d{0,8})$/.test(word ?? "") ? Number(word) : undefined;
  if (count !== undefined && count <= items.length) {
    m.state.arguments = shiftedBy(m.state.arguments, count);
    return 0;
  }
  const quiet =
    has(m, "errors-skip-line") && optionOf(m.state, "posix") === false && optionOf(m.state, "shift_verbose") === false;
  if (count !== undefined && !more && quiet) return 1;
  if (word !== undefined && (count === undefined || !more)) doubt(m, call.node, "shift is given too much");
  else if (!quiet) mayFail(m, call.node);
  // Where there are too few, bash leaves them as they are; each is a gap either way.
  m.state.arguments = count !== undefined && more ? shiftedBy(m.state.arguments, count) : UNKNOWN_ARGUMENTS;
  return "unknown";
}

export function noteSet(effects: Effects, _: Simple, __: string, args: readonly Word[]): void {
  effects.arguments ||= args.some(
    ({ text }, index) => text === "--" || !(/^[-+]/.test(text) || /^[-+]\w*o$/.test(args[index - 1]?.text ?? "")),
  );
}
