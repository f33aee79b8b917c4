import type { Bytes } from "../bytes/encoding";
import { bytesOf, type Text } from "../bytes/text";
import type { Filter, FilterContext, Filtered } from "./filter";

/** The allow-list of a program's options. */
export interface Usage {
  /** As for getopt: a letter with `:` after it takes a value. */
  readonly letters: string;
  /** Those of the letters that BSD's program lacks, or reads another way. */
  readonly gnuOnly?: string;
  /** Long options, each with the letter that it stands for. */
  readonly long?: Readonly<Record<string, string>>;
  /** Options end at the first operand. Otherwise GNU's programs take them anywhere. */
  readonly ordered?: boolean;
}

export interface FilterCall extends FilterContext {
  /** In the order given; an option without a value has an empty one. */
  readonly given: readonly (readonly [letter: string, value: Bytes])[];
  /** The last value of each option. */
  readonly options: ReadonlyMap<string, Bytes>;
  readonly operands: readonly Bytes[];
}

interface Parsed extends Pick<FilterCall, "given" | "operands"> {
  readonly note: string | undefined;
}

function parse(args: readonly Bytes[], usage: Usage): Parsed | undefined {
  const given: [string, Bytes][] = [];
  const operands: Bytes[] = [];
  const takesValue = (letter: string): boolean => usage.letters.includes(`${letter}:`);
  let note: string | undefined;
  let ended = false;
  for (let index = 0; index < args.length; index++) {
    const arg = args[index] ?? "";
    if (ended || arg === "-" || !arg.startsWith("-")) {
      operands.push(arg);
      ended ||= usage.ordered === true;
      continue;
    }
    if (operands.length > 0) note = "Only GNU's programs take an option after an operand.";
    if (arg === "--") ended = true;
    else if (arg.startsWith("--")) {
      const [, name = "", attached] = /^--([^=]*)(?:=([^]*))?$/.exec(arg) ?? [];
      const letter = usage.long && Object.hasOwn(usage.long, name) ? usage.long[name] : undefined;
      if (letter === undefined || (attached !== undefined && !takesValue(letter))) return undefined;
      const value = takesValue(letter) ? (attached ?? args[++index]) : "";
      if (value === undefined) return undefined;
      given.push([letter, value]);
      note = `--${name} is GNU's.`;
    } else {
      for (let at = 1; at < arg.length; at++) {
        const letter = arg.charAt(at);
        if (!/\w/.test(letter) || !usage.letters.includes(letter)) return undefined;
        const value = takesValue(letter) ? arg.slice(at + 1) || args[++index] : "";
        if (value === undefined) return undefined;
        given.push([letter, value]);
        if (usage.gnuOnly?.includes(letter)) note = `-${letter} is GNU's.`;
        if (takesValue(letter)) break;
      }
    }
  }
  return { given, operands, note };
}

/** A filter that reads its arguments as getopt does. */
export function withOptions(usage: Usage, run: (call: FilterCall, input: Text) => Filtered | undefined): Filter {
  return (args, input, context) => {
    const parsed = parse(args, usage);
    if (!parsed) return undefined;
    const { given, operands, note } = parsed;
    const { locale, gnu, pipe } = context;
    const result = run({ locale, gnu, pipe, given, operands, options: new Map(given) }, input);
    return result && note !== undefined ? { ...result, note: result.note ?? note } : result;
  };
}

/** Whether these file operands name standard input and nothing else. */
export function isStandardInput(files: readonly Bytes[]): boolean {
  return files.length === 0 || (files.length === 1 && files[0] === "-");
}

/** Whether an option with a value is given twice. Programs differ on whether that adds up, wins or fails. */
export function repeatsOption({ given }: FilterCall): boolean {
  const letters = given.flatMap(([letter, value]) => (value === "" ? [] : [letter]));
  return new Set(letters).size < letters.length;
}

/** A filter whose operands are files, and which needs all of its input known. */
export function onKnownInput(usage: Usage, run: (call: FilterCall, input: Bytes) => Filtered | undefined): Filter {
  return withOptions(usage, (call, input) => {
    const bytes = bytesOf(input);
    // Many of BSD's programs take `-` for a file's name.
    if (bytes === undefined || !isStandardInput(call.operands) || (!call.gnu && call.operands.length > 0))
      return undefined;
    return run(call, bytes);
  });
}
