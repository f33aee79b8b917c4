import { bounded, type Text } from "../../bytes/text";
import { literal } from "../values";
import { expanderOf, type Variable } from "./expanding";

export type Variables = Map<string, Variable>;

export interface Assignment {
  readonly name: string;
  readonly operator: string;
  readonly typed: string;
  /** It is not inside `ifeq` or the like, nor for one target. */
  readonly isCertain: boolean;
}

/** Make starts with these set, so `?=` does nothing to them. */
const BUILT_IN =
  /^(?:SHELL|\.SHELLFLAGS|MAKE(?:FLAGS|LEVEL|_VERSION|_HOST)?|CURDIR|AR|ARFLAGS|AS|CC|CO|CPP|CXX|F77|FC|GET|LD|LEX|LINT|M2C|MAKEINFO|OBJC|PC|RM|TEX|TEXI2DVI|YACC|OUTPUT_OPTION|(?:COMPILE|LINK)\.\w+)$/;

export function assign(variables: Variables, { name, operator, typed, isCertain }: Assignment): void {
  const old = variables.get(name);
  const history = [...(old?.history ?? []).slice(-8), typed];
  const expanded = (): Text => expanderOf(variables).text(typed);
  if (operator === "?=" && (old || BUILT_IN.test(name))) return;
  if (!isCertain || operator === "!=") variables.set(name, { typed: undefined, history });
  else if (operator.startsWith(":")) variables.set(name, { typed, value: expanded(), history });
  else if (operator !== "+=") variables.set(name, { typed, history });
  // What it is added to may come from the environment.
  else if (old?.typed === undefined) variables.set(name, { typed: undefined, history });
  else if (!old.value) variables.set(name, { typed: [old.typed, typed].filter(Boolean).join(" "), history });
  else {
    const [before, after] = [old.value, expanded()];
    const space = before.length > 0 && after.length > 0 ? literal(" ") : [];
    variables.set(name, { typed, value: bounded([...before, ...space, ...after]), history });
  }
}
