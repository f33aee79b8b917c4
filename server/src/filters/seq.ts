import type { Bytes } from "../bytes/encoding";
import { collect, type Filter, printed } from "./filter";
import { type FilterCall, withOptions } from "./options";

const USAGE = { letters: "f:s:w", long: { format: "f", separator: "s", "equal-width": "w" }, ordered: true };
const INTEGER = /^(?:-?[1-9]\d{0,17}|\d{1,18})$/;
/** Short enough for the error of floating point never to reach a printed digit. */
const DECIMAL = /^\d{1,4}(?:\.\d{1,3})?$/;
const FORMAT = /^([^%]*)%(0?)([1-9]\d?)?(?:g|\.0f)([^%]*)$/;
/** From here on `%g` has an exponent. */
const MILLION = 1_000_000n;

type Format = (value: bigint) => Bytes;

function padded(value: bigint, width: number, zeros: boolean): Bytes {
  if (!zeros) return String(value).padStart(width);
  return value < 0n ? `-${String(-value).padStart(width - 1, "0")}` : String(value).padStart(width, "0");
}

function* sequence(first: bigint, step: bigint, last: bigint, separator: Bytes, format: Format): Generator<Bytes> {
  let value = first;
  for (; step > 0n ? value <= last : value >= last; value += step)
    yield (value === first ? "" : separator) + format(value);
  if (value !== first) yield "\n";
}

function decimals(operands: readonly [Bytes, Bytes, Bytes], separator: Bytes): Bytes | undefined {
  const places = (operand: Bytes): number => operand.split(".")[1]?.length ?? 0;
  const [first = 0n, step = 0n, last = 0n] = operands.map((operand) => BigInt(Math.round(+operand * 1000)));
  if (step === 0n) return undefined;
  const precision = Math.max(places(operands[0]), places(operands[1]));
  return collect(sequence(first, step, last, separator, (value) => (Number(value) / 1000).toFixed(precision)));
}

function integerFormat({ options }: FilterCall, first: Bytes, last: Bytes, small: boolean): Format | undefined {
  const format = options.get("f");
  const widest = Math.max(first.length, last.length);
  if (format === undefined) return (value) => padded(value, options.has("w") ? widest : 0, true);
  const [typed, before = "", zeros, width = "0", after = ""] = FORMAT.exec(format) ?? [];
  if (typed === undefined || options.has("w") || !small) return undefined;
  return (value) => before + padded(value, +width, zeros === "0") + after;
}

const run = withOptions(USAGE, (call) => {
  const { operands, options, locale } = call;
  const last = operands.at(-1);
  if (last === undefined || operands.length > 3) return undefined;
  const [first = "1", step = "1"] = operands.slice(0, -1);
  const separator = options.get("s") ?? "\n";
  if (!operands.every((operand) => INTEGER.test(operand))) {
    const plain = locale !== "unknown" && !options.has("w") && !options.has("f");
    const output =
      plain && operands.every((operand) => DECIMAL.test(operand))
        ? decimals([first, step, last], separator)
        : undefined;
    return output === undefined ? undefined : printed(output, "BSD's seq prints fractions in another way.");
  }
  const small = [first, last].every((end) => -MILLION < BigInt(end) && BigInt(end) < MILLION);
  const format = integerFormat(call, first, last, small);
  if (!format || BigInt(step) === 0n) return undefined;
  const output = collect(sequence(BigInt(first), BigInt(step), BigInt(last), separator, format));
  if (output === "") return printed(output, "Where GNU's seq prints nothing, BSD's counts down or fails.");
  if (options.has("s")) return printed(output, "BSD's seq also puts the separator after the last number.");
  const differs = !small || (options.size > 0 && /\\|(?:^| )[-0]/.test([...options.values(), ...operands].join(" ")));
  return printed(output, differs && "BSD's seq formats these numbers in another way.");
});

/** A negative number is an operand, not an option. */
export const seq: Filter = (args, input, context) => {
  let at = 0;
  for (let arg = args[at]; arg !== undefined && /^-[^\d]/.test(arg) && arg !== "--"; arg = args[at]) {
    at += /^(?:-w*[fs]|--format|--separator)$/.test(arg) ? 2 : 1;
  }
  return run(/^-\d/.test(args[at] ?? "") ? args.toSpliced(at, 0, "--") : args, input, context);
};
