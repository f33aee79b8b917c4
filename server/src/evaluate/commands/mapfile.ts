import type { Status } from "../../bytes/field";
import { bytesOf, EMPTY, known, originAt, type Text } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { notModelled, runUnseen } from "../machine/doubts";
import { charge, type Machine } from "../machine/machine";
import { type Effects, note, noteAttributes } from "../state/effects";
import { bytesOfField, type Invocation } from "../state/invocation";
import { UNKNOWN } from "../state/state";
import { forgetInputs, inputOf, setInput } from "../state/streams";
import { NAME } from "../state/variables";
import { elementsOf, sortedArray } from "../words/arrays";
import { store } from "../words/assign";
import { forgetName, isAssociative, lookUp, markAttribute } from "../words/lookup";
import { forgetTargets } from "../words/target";
import { noteNames, parseOptions } from "./options";
import { countOption, delimiterOption } from "./read";

export function mapfile(m: Machine, call: Invocation): Status {
  const parsed = parseOptions(call.args, "td:n:s:O:u:");
  // A callback is code.
  if (!parsed) {
    forgetName(m, "MAPFILE");
    forgetTargets(m, call.args.slice(-1));
    return runUnseen(m, call.node);
  }
  const name = parsed.operands.length > 0 ? (bytesOfField(parsed.operands[0]) ?? "") : "MAPFILE";
  const variable = lookUp(m, name);
  if (!NAME.test(name) || isAssociative(variable) || /[ilu]/.test(variable.attributes)) {
    notModelled(m, call.node);
    forgetTargets(m, parsed.operands);
    if (NAME.test(name)) markAttribute(m, name, "m");
    forgetInputs(m.state);
    return "unknown";
  }
  markAttribute(m, name, "a");
  const [descriptor, most, skip, origin] = ["u", "n", "s", "O"].map((letter) => countOption(parsed, letter, 0));
  const delimiter = delimiterOption(parsed);
  const input = descriptor === undefined ? undefined : bytesOf(inputOf(m.state, descriptor));
  const old = parsed.options.has("O") ? elementsOf(variable.value) : new Map<number, Text>();
  if (
    input === undefined ||
    descriptor === undefined ||
    delimiter === undefined ||
    most === undefined ||
    skip === undefined ||
    origin === undefined ||
    !old
  ) {
    forgetInputs(m.state);
    store(m, name, UNKNOWN.value, call.node);
    return "unknown";
  }
  charge(m, input.length);
  const items = new Map(old);
  let at = 0;
  for (let line = 0; at < input.length && (most === 0 || line < skip + most); line++) {
    const found = input.indexOf(delimiter, at);
    const end = found < 0 ? input.length : found + 1;
    const bytes = input.slice(at, found >= 0 && parsed.options.has("t") ? found : end);
    // An element ends at a NUL.
    if (line >= skip)
      items.set(origin + line - skip, known(bytes.split("\0", 1)[0] ?? "", originAt(call.node, "computed")));
    at = end;
  }
  setInput(m.state, descriptor, at < input.length ? known(input.slice(at)) : EMPTY);
  store(m, name, sortedArray(items), call.node);
  return 0;
}

export function noteMapfile(effects: Effects, command: Simple, _: string, args: readonly Word[]): void {
  note(effects, "MAPFILE", command, "other");
  for (const { text } of noteNames(effects, args, /^-\w*[dnOsuCc]$/)) noteAttributes(effects, text, "a");
}
