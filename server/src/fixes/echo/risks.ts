import { DIALECTS } from "../../dialects/shells";
import type { ShellName } from "../../dialects/dialect";
import { bytesOf } from "../../bytes/text";
import { encloses } from "../../bytes/source";
import { ifsIsCertain, isSettled } from "../proof/certainty";
import { eventsOf, valuesOf } from "../proof/runs";
import { separatorAt } from "../proof/surroundings";
import { excerpt, listed } from "../titles";
import { isInteger, type ValueChunk } from "../writing/chunks";
import type { EchoCall } from "./call";
import { percentBIsEcho } from "./escapes";
import { COLOUR_CODE } from "./meaning";
import type { Form } from "./forms";

// The structural half of the proof. A value that echo printed as it is, and that printf gets as one `%s` argument,
// comes out the same whatever it holds. Each departure from that is a risk, which only known values can clear.

const CHANGES = {
  split: (names: string): string => `no longer splits or globs ${names}`,
  glob: (names: string): string => `no longer matches ${names} against file names`,
  vanishing: (names: string): string => `leaves a space where ${names} is empty`,
  joined: (names: string): string => `joins ${names} with the first character of IFS`,
  list: (names: string): string => `the bytes may change if ${names} has several elements`,
  left: (names: string, shells: string): string => `backslashes in ${names} are no longer expanded${shells}`,
  expanded: (names: string, shells: string): string => `escapes in ${names} are now expanded${shells}`,
  reread: (names: string): string => `%b may read a rare escape in ${names}, such as \\101, another way`,
};

export interface Risk {
  readonly kind: keyof typeof CHANGES;
  readonly name: string;
  /** Every value that can reach it is known, so that the trials decide. */
  readonly settled: boolean;
  /** A known value has what it takes to make the difference. */
  readonly suspect: boolean;
}

function kindsOf(call: EchoCall, form: Pick<Form, "letterOf" | "readsThrough">, value: ValueChunk): Risk["kind"][] {
  const { part } = value;
  const kinds: Risk["kind"][] = [];
  if (value.split) kinds.push("split");
  const operation = part.kind === "parameter" ? part.operation : undefined;
  // An indirect name may be that of a list, and shells differ on how an operator applies to `$@` and to `$*`.
  const isIndirect = part.kind === "parameter" && part.prefix === "!" && !value.joined && !part.index && !operation;
  if (isIndirect || (value.joined && operation && operation.kind !== "slice" && value.text !== "$*"))
    kinds.push("list");
  if (isInteger(part)) return kinds;
  if (form.letterOf(value) === "s") return call.expanding.length > 0 ? [...kinds, "left"] : kinds;
  if (call.leaving.length > 0) return [...kinds, "expanded"];
  const isSame = form.readsThrough(value) && call.expanding.every((shell) => percentBIsEcho(DIALECTS[shell]));
  return isSame ? kinds : [...kinds, "reread"];
}

export function riskOf(call: EchoCall, kind: Risk["kind"], { word, part }: Pick<ValueChunk, "word" | "part">): Risk {
  const { evaluation, site, runs } = call;
  const { backslash, bytes } = valuesOf(runs, word, part);
  // No IFS that a script would set splits letters and digits.
  const mayBeSplit = kind === "split" && /[^A-Za-z\d ]/.test(bytes) && !ifsIsCertain(evaluation, site);
  return {
    kind,
    name: excerpt(part),
    settled: kind !== "glob" && kind !== "joined" && !mayBeSplit && isSettled(call, { word, part }),
    suspect:
      kind === "reread"
        ? bytes.split(COLOUR_CODE).join("").includes("\\")
        : backslash || !["left", "expanded"].includes(kind),
  };
}

export function risksOf(call: EchoCall, form: Omit<Form, "text">): Risk[] {
  const { evaluation, site } = call;
  const isPlain = (): boolean => separatorAt(evaluation, site) === "space";
  return form.values.flatMap((value) => {
    // Unless IFS has been changed, an unquoted integer is one field.
    const kinds = kindsOf(call, form, value).filter((kind) => kind !== "split" || !isInteger(value.part) || !isPlain());
    if (value.joined && !(ifsIsCertain(evaluation, site) && isPlain())) kinds.push("joined");
    return kinds.map((kind) => riskOf(call, kind, value));
  });
}

/** ` by dash and busybox`, or nothing if that is every target. */
export function byShells({ evaluation }: EchoCall, shells: readonly ShellName[]): string {
  return shells.length < evaluation.targets.shells.length ? ` by ${listed(shells)}` : "";
}

/** One phrase for each kind of risk that has not been cleared. */
export function describeRisks(call: EchoCall, risks: readonly Risk[]): string[] {
  return [...new Set(risks.map(({ kind }) => kind))].map((kind) => {
    const names = listed(risks.filter((risk) => risk.kind === kind).map(({ name }) => name));
    return CHANGES[kind](names, byShells(call, kind === "left" ? call.expanding : call.leaving));
  });
}

/** The known values among the operands that some target took for options. */
export function swallowedBy({ runs, operands }: EchoCall): string[] {
  return eventsOf(runs, "option")
    .filter(({ field }) => operands.some((word) => encloses(word, field.word)))
    .map(({ field }) => excerpt(bytesOf(field.text) ?? field.word));
}
