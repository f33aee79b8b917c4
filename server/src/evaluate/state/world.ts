import type { Bytes } from "../../bytes/encoding";
import type { Source } from "../../bytes/source";
import type { Script } from "../../syntax/tree";

/** What a script gets from outside. */
export interface World {
  /** Values for variables and arguments (`1`). A key such as `$(date)` gives the gap of that name a value. */
  readonly values?: ReadonlyMap<string, Bytes> | undefined;
  /** Other variables are unset and there are no other arguments; otherwise they are gaps. */
  readonly emptyEnvironment?: boolean | undefined;
  /** Reads a sourced file. `path` is absolute, or is the script's own path with the last stretches changed. */
  readonly read?: ((path: string) => Source | undefined) | undefined;
  readonly parse: (source: Source) => Script;
  /** A hint that no preview will be asked for, so that less need be kept. It changes no answer. */
  readonly findingsOnly?: boolean | undefined;
}
