import { alternativesOf } from "../../bytes/join";
import { gapsOf, knownPrefix, knownSuffix, type Text } from "../../bytes/text";
import { charge, type Machine } from "../machine";
import { definitionsOf } from "./calls";
import { generalise, wordsIn } from "./entries";
import { forgetEffects } from "./skipped";

// The script's own functions that code with gaps in it may call.

/** The values that the script has been seen to give the variables that the gaps stand for. */
function earlierValues(m: Machine, code: Text): Text {
  return gapsOf(code).flatMap((piece) => {
    const name = /^\$\{?(\w+)\}?$/.exec(piece.name)?.[1];
    const values = name === undefined ? undefined : m.recorder.assigned.get(name)?.values;
    return values?.flatMap((value) => (value.kind === "scalar" ? alternativesOf(value.text).flat() : [])) ?? [];
  });
}

/** The code may call each function that it names, or that its variables have named before. */
export function mayCallMentioned(m: Machine, code: Text): void {
  const words = new Set([...wordsIn(code), ...wordsIn(earlierValues(m, code))]);
  charge(m, words.size);
  const callees = [...words].flatMap((word) => definitionsOf(m.state, word) ?? []);
  for (const callee of callees) if (callee) forgetEffects(m, callee);
  generalise(m, callees);
}

/** A name made from the script's arguments, as in `"$@"` or `cmd_$1`, may be that of any function that it fits. */
export function mayCallNamed(m: Machine, name: Text): void {
  const start = knownPrefix(name);
  const end = knownSuffix(name);
  const fromArguments = !m.generalising && gapsOf(name).some((piece) => /^\$\{?[1-9@*]/.test(piece.name));
  if (start === "" && end === "" && !fromArguments) return mayCallMentioned(m, name);
  if (m.supposing) return;
  charge(m, m.recorder.definitions.size);
  generalise(
    m,
    [...m.recorder.definitions].filter((other) => other.name.startsWith(start) && other.name.endsWith(end)),
  );
}
