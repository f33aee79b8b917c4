import type { Source } from "../bytes/source";
import type { Text } from "../bytes/text";
import type { World } from "../evaluate/interpreter";
import type { Edit } from "../fixes/fix";
import type { Mapped, Unwritable } from "./mapped";

export { asIs, type Decoder, decoder, holesOf, type Mapped, sliced, type Unwritable, type Writer } from "./mapped";

/** What `sh` may be in an image that is not known. macOS is not among them. */
export const ANY_LINUX_SH = "dash,busybox,bash-posix";

/** Shell that is written inside something else, and that one shell runs from start to end. */
export interface Fragment {
  /** The text as the shell gets it. */
  readonly script: Mapped;
  /** The shells that it must work in, the shown one first: `sh`, `bash`, `dash,busybox`. */
  readonly shell: string;
  /** Why these, as a phrase that can follow the name: `because the image is debian:12`. */
  readonly reason: string;
  /** What the hover says in place of the shell and the reason, where no shell runs it. */
  readonly runner?: string | undefined;
  /** The one-letter options that the shell is started with: `eu`. */
  readonly flags?: string | undefined;
  /** Those that have only a name: `pipefail`. */
  readonly options?: readonly string[] | undefined;
  /** The variables that it is given. Any other is a gap. */
  readonly environment?: ReadonlyMap<string, Text> | undefined;
  /** `$0`, `$1` and so on, where they are known. */
  readonly arguments?: readonly Text[] | undefined;
  /** Where each expansion starts, in the outer text, that is likely to hold code which is not typed there. */
  readonly unseenCode?: readonly number[] | undefined;
  /** It gets previews, but no finding and no fix: a shell may not be what runs it. */
  readonly isOnlyShown?: boolean | undefined;
  /** An edit of the outer text that gives the script one more variable. `value` is as the outer language spells it. */
  readonly define?: ((name: string, value: string) => Edit | Unwritable) | undefined;
  /** The files that it writes are another machine's, or may not stay as it leaves them. */
  readonly files?: "elsewhere" | "unsure" | undefined;
  /** What else the interpreter is to know. */
  readonly world?: Partial<World> | undefined;
  /** The shells that a command named `sh` is where it runs, if that is known: `busybox` on Alpine. */
  readonly sh?: string | undefined;
  /** What all its bytes rest on, each as a clause: `the login shell on web is bash`. */
  readonly caveats?: readonly string[] | undefined;
  /** For the hover of each of its commands, one sentence each. A note on a few characters belongs to their stretch. */
  readonly notes?: readonly string[] | undefined;
  /**
   * An offset in the outer text, on the line above which a comment of the outer language is about this script: the
   * `RUN`, the `run:` key, the fence. Without it, that is the line on which the script starts.
   */
  readonly anchor?: number | undefined;
}

/** A language that holds shell. */
export interface HostLanguage {
  /** What a comment on a line of its own starts and ends with: `["# ", ""]`. JSON has none. */
  readonly comment?: readonly [open: string, close: string] | undefined;
  /** The scripts of a file, in a steady order. It keeps what can be read of an invalid file, and never throws. */
  readonly extract: (source: Source) => readonly Fragment[];
  /** The first mistake in the language's own syntax, past which a script may have been missed. */
  readonly mistakeIn?: ((text: string) => { readonly at: number; readonly message: string } | undefined) | undefined;
}
