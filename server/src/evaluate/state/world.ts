import type { Bytes } from "../../bytes/encoding";
import type { Source } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import type { ShellName } from "../../dialects/names";
import type { Script } from "../../syntax/tree";
import type { State } from "./state";

/** What a script gets from outside. */
export interface World {
  /** Values that the user tries, for variables and arguments (`1`). A key such as `$(date)` is for the gap of that name. */
  readonly values?: ReadonlyMap<string, Bytes> | undefined;
  /** Other variables are unset and there are no other arguments; otherwise they are gaps. */
  readonly emptyEnvironment?: boolean | undefined;
  /** Whether the script's own output goes to a terminal, which is then taken for an xterm with 256 colours. */
  readonly terminal?: boolean | undefined;
  /** The variables that a host or an outer shell exports to it. */
  readonly environment?: ReadonlyMap<string, Text> | undefined;
  /** `$0`, `$1` and so on. With `more`, any number of unknown ones follow. */
  readonly arguments?: { readonly items: readonly Text[]; readonly more: boolean } | undefined;
  /** The names given to `-o` as the shell starts. */
  readonly options?: readonly string[] | undefined;
  /** No shell runs the command, as with a simple line of a Makefile, so `echo` and `printf` are the programs. */
  readonly withoutBuiltins?: boolean | undefined;
  /** The shells that `sh` may be on the system, where a host tells. With `busybox` the programs are its applets. */
  readonly sh?: string | undefined;
  /** For the code of `eval` or `trap`: the shell that it runs in. */
  readonly inherited?: ((shell: ShellName) => State | undefined) | undefined;
  /** Text that was pasted in before the shell read the script, by the private-use character that stands for it. */
  readonly holes?: ReadonlyMap<string, Text> | undefined;
  /**
   * Reads a sourced file. `path` is absolute, or is the script's own path with the last segments changed. The script
   * will run elsewhere, so a file outside the workspace is only given if a `source=` directive has `named` it.
   */
  readonly read?: ((path: string, named?: boolean) => Source | undefined) | undefined;
  readonly parse: (source: Source) => Script;
  /** A hint that no preview will be asked for, so that less need be kept. It changes no answer. */
  readonly findingsOnly?: boolean | undefined;
}
