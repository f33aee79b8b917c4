import type { Bytes } from "../../bytes/encoding";
import type { Status } from "../../bytes/field";
import { bytesOf, known } from "../../bytes/text";
import type { Simple, Word } from "../../syntax/tree";
import { notModelled } from "../machine/doubts";
import { isBash5, type Machine } from "../machine/machine";
import { argumentsOf } from "../state/arguments";
import { type Effects, note } from "../state/effects";
import { bytesOfField, type Invocation } from "../state/invocation";
import { UNSET, type Value } from "../state/state";
import { complain, mayComplain } from "../state/streams";
import { NAME } from "../state/variables";
import { assignText, store } from "../words/assign";
import { forgetName, lookUp } from "../words/lookup";
import { forgetTargets } from "../words/target";
import { noteNames } from "./options";

interface NextOption {
  readonly letter: Bytes;
  readonly argument: Bytes | undefined;
  readonly index: number;
  readonly offset: number;
  readonly complains?: boolean;
}

/** `undefined` at the end of the options. */
function step(letters: Bytes, words: readonly Bytes[], index: number, offset: number): NextOption | undefined {
  const word = words[index - 1];
  if (word === undefined || word === "--" || !/^-./s.test(word)) return undefined;
  const letter = word.charAt(offset);
  const silent = letters.startsWith(":");
  const rest = word.slice(offset + 1);
  const next = rest === "" ? { index: index + 1, offset: 1 } : { index, offset: offset + 1 };
  const wrong = (mark: Bytes): NextOption => ({
    ...next,
    letter: silent ? mark : "?",
    argument: silent ? letter : undefined,
    complains: !silent,
  });
  if (letter === ":" || !letters.includes(letter)) return wrong("?");
  if (!letters.includes(`${letter}:`)) return { ...next, letter, argument: undefined };
  if (rest !== "") return { letter, argument: rest, index: index + 1, offset: 1 };
  const argument = words[index];
  return argument === undefined ? wrong(":") : { letter, argument, index: index + 2, offset: 1 };
}

function indexIn(value: Value): number | undefined {
  if (value.kind === "unset") return 1;
  // A local OPTIND leaves the place in a cluster as it was.
  if (value.kind !== "scalar") return undefined;
  const digits = bytesOf(value.text) ?? "";
  return /^[1-9]\d{0,5}$/.test(digits) && (digits === "1" || value.cluster !== undefined) ? Number(digits) : undefined;
}

function unknownOptions(m: Machine, call: Invocation): Status {
  for (const name of ["OPTARG", "OPTIND"]) forgetName(m, name);
  forgetTargets(m, call.args.slice(1, 2));
  if (!NAME.test(bytesOfField(call.args[1]) ?? "")) notModelled(m, call.node);
  mayComplain(m.state);
  return "unknown";
}

export function getopts(m: Machine, call: Invocation): Status {
  const [letters = "", name = ""] = call.args.slice(0, 2).map(bytesOfField);
  const { items, more } =
    call.args.length > 2 ? argumentsOf(call.args.slice(2), m.state.arguments, "") : m.state.arguments;
  const words = items.map(bytesOf);
  const { value } = lookUp(m, "OPTIND");
  const index = indexIn(value);
  const offset = (value.kind === "scalar" ? value.cluster : undefined) ?? 1;
  const plain =
    isBash5(m) && /^:?(\w:?)+$/.test(letters) && NAME.test(name) && lookUp(m, "OPTERR").value.kind === "unknown";
  if (!plain || more || index === undefined || index > words.length + 1 || !words.every((word) => word !== undefined))
    return unknownOptions(m, call);
  if (offset > 1 && offset >= (words[index - 1]?.length ?? 0)) return unknownOptions(m, call);
  const found = step(letters, words, index, offset);
  if (found?.complains) complain(m.state);
  assignText(m, name, known(found?.letter ?? "?"), call.node);
  if (found?.argument === undefined) store(m, "OPTARG", UNSET.value, call.node);
  else assignText(m, "OPTARG", known(found.argument), call.node);
  const next = known(String(found?.index ?? index + Number(words[index - 1] === "--")));
  store(m, "OPTIND", { kind: "scalar", text: next, cluster: found?.offset ?? 1 }, call.node);
  return found ? 0 : 1;
}

export function noteGetopts(effects: Effects, command: Simple, _: string, args: readonly Word[]): void {
  for (const name of ["OPTARG", "OPTIND"]) note(effects, name, command, "other");
  noteNames(effects, args.slice(1, 2));
}
