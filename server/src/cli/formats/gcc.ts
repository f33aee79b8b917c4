import { type Finding, printable, type Severity } from "../../analysis";
import { placeOf } from "../location";
import { write } from "../terminal";
import type { Format } from "./format";

/** gcc and SARIF have the same three levels. */
export const THREE_LEVELS: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  info: "note",
  hint: "note",
};

function describe(name: string, { span, severity, message, rule }: Finding): string {
  return `${printable(`${placeOf(name, span)}: ${THREE_LEVELS[severity]}: ${message} [${rule}]`)}\n`;
}

export function gccFormat(): Format<string> {
  return {
    describe: (name, { findings }) => findings().reduce((all, each) => all + describe(name, each), ""),
    add: write,
  };
}
