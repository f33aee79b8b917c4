import type { Text } from "../../bytes/text";
import type { ProgramCall } from "../evidence/invocations";
import type { Preset } from "../levels";
import type { Who } from "../rule";

/** Bytes as they arrive somewhere. */
export interface Delivery {
  readonly text: Text;
  /** `text` with one character for each byte or gap. */
  readonly chars: string;
  /** Nothing more will be added to it. */
  readonly isWhole: boolean;
  /** For a message: `app.json`, `jq`. */
  readonly name: string;
}

/** Characters that the format does not allow. */
export interface Fault {
  readonly from: number;
  readonly to: number;
  readonly message: (who: Who) => string;
  /** It depends on a value that is not known. */
  readonly doubtful?: boolean;
}

/** How a program gets a text: on standard input, or as the argument of this index. */
export type Way = "input" | number;

/** A format that bytes must have where they arrive. */
export interface Reader {
  /** The id of the rule that reports its faults. */
  readonly rule: string;
  /** Whether a file has the format, by its path, in which a gap stands as its name, and by how it starts. */
  readonly isFile: (path: string, start: () => string) => boolean;
  /** The programs that may read it, and the ways in which one call of them does. */
  readonly programs?: RegExp;
  readonly waysInto?: (invocation: ProgramCall) => readonly Way[];
  readonly faultsIn: (delivery: Delivery, preset: Preset) => Iterable<Fault>;
}

/** The indexes of the arguments that follow one of these options. */
export function valuesOf({ args }: ProgramCall, option: RegExp): number[] {
  return args.flatMap((arg, index) => (option.test(arg) && index + 1 < args.length ? index + 1 : []));
}
