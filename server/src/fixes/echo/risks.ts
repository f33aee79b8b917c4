import { DIALECTS } from "../../dialects/shells";
import type { ShellName } from "../../dialects/dialect";
import { bytesOf } from "../../bytes/text";
import { encloses } from "../../bytes/source";
import { eventsOf, hasEveryRun, valuesOf } from "../proof/runs";
import { excerpt, listed } from "../titles";
import { isInteger, type ValueChunk } from "../writing/chunks";
import type { EchoCall } from "./call";
import { percentBIsEcho } from "./escapes";
import type { Form } from "./forms";

// The structural half of the proof. A value that echo printed as it is, and that printf gets as one `%s` argument,
// comes out the same whatever it holds. Each departure from that is a risk, which only known values can clear.

const CHANGES = {
  split: (names: string): string => `no longer splits or globs ${names}`,
  glob: (names: string): string => `no longer matches ${names} against file names`,
  vanishing: (names: string): string => `leaves a space where ${names} is empty`,
  list: (names: string): string => `the bytes may change if ${names} has several elements`,
  left: (names: string, shells: string): string => `backslashes in ${names} are no longer expanded${shells}`,
  expanded: (names: string, shells: string): string => `escapes in ${names} are now expanded${shells}`,
  reread: (names: string): string => `%b may read a rare escape in ${names}, such as \\101, another way`,
};

export interface Risk {
  readonly kind: keyof typeof CHANGES;
  readonly name: string;
  /** The values are known in every run, so that the trials decide. */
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
  const { settled, backslash } = valuesOf(call.runs, word, part);
  return {
    kind,
    name: excerpt(part),
    settled: settled && kind !== "glob" && hasEveryRun(call.evaluation, call.site),
    suspect: backslash || !["left", "expanded", "reread"].includes(kind),
  };
}

/** `plainIfs`: no digit is a separator, so that an unquoted integer is one field. */
export function risksOf(call: EchoCall, form: Omit<Form, "text">, plainIfs: () => boolean): Risk[] {
  return form.values.flatMap((value) =>
    kindsOf(call, form, value)
      .filter((kind) => kind !== "split" || !isInteger(value.part) || !plainIfs())
      .map((kind) => riskOf(call, kind, value)),
  );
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
