import type { Bytes } from "../bytes/encoding";
import { bytesOf, type Text } from "../bytes/text";
import { countOf, type Filter, type Filtered } from "./filter";
import { isStandardInput, withOptions } from "./options";

/** How much `head` or `tail` is asked for. */
export interface Extent {
  readonly unit: "lines" | "bytes";
  readonly sign: string;
  readonly count: number;
}

const USAGE = { letters: "c:n:q", gnuOnly: "q", long: { bytes: "c", lines: "n" } };

/** The offset after the first `count` units; `undefined` if there are fewer. */
export function afterFirst(input: Bytes, unit: Extent["unit"], count: number): number | undefined {
  if (unit === "bytes") return count <= input.length ? count : undefined;
  let at = 0;
  for (let line = 0; line < count; line++) if ((at = input.indexOf("\n", at) + 1) === 0) return undefined;
  return at;
}

/** The offset at which the last `count` units begin. */
export function beforeLast(input: Bytes, unit: Extent["unit"], count: number): number {
  if (unit === "bytes") return Math.max(input.length - count, 0);
  let at = input.length;
  for (let line = 0; line < count && at > 0; line++) at = at < 2 ? 0 : input.lastIndexOf("\n", at - 2) + 1;
  return at;
}

export function withExtent(
  run: (extent: Extent, input: Text, bytes: Bytes | undefined) => Filtered | undefined,
): Filter {
  const filter = withOptions(USAGE, ({ given, operands, gnu }, input) => {
    const [[letter, value] = ["n", "10"], another] = given.filter(([option]) => option !== "q");
    const sign = /^[-+]?/.exec(value)?.[0] ?? "";
    const count = countOf(value.slice(sign.length));
    if (count === undefined || another || !isStandardInput(operands) || (!gnu && operands.length > 0)) return undefined;
    return run({ unit: letter === "c" ? "bytes" : "lines", sign, count }, input, bytesOf(input));
  });
  return (args, input, context) => {
    const [first = ""] = args;
    return filter(args.length === 1 && /^-\d+$/.test(first) ? ["-n", first.slice(1)] : args, input, context);
  };
}
