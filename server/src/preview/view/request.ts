import type { Bytes } from "../../bytes/encoding";
import type { ShellName } from "../../dialects/dialect";
import type { Place, Stream } from "../explanation";

// What the output view is asked, and what it answers, as plain JSON.

export type { Stream };

export interface OutputRequest {
  /** `plain` has real blanks and line ends, and no remarks below it, for a file under its own highlighting. */
  readonly form: "text" | "hex" | "plain";
  /** The shown shell, if absent. */
  readonly shell?: ShellName | undefined;
  /** One command's bytes. With a `stream`, all of that stream in the script that holds this command. */
  readonly place?: Place | undefined;
  /** Standard output, if absent. */
  readonly stream?: Stream | undefined;
  /** The view is one side of a comparison with this shell: its text differs from the other side's only in bytes. */
  readonly against?: ShellName | undefined;
}

/** A stretch of the view that is not the script's own text, in UTF-16 units from 0. */
export interface OutputMark {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly kind: "blank" | "control" | "gap" | "tried" | "remark";
  /** For a gap: the whole reason and what to do about it, as lines of plain text. */
  readonly detail?: string | undefined;
  /** For a gap that opening the file in another encoding may fill. */
  readonly advice?: "encoding" | undefined;
}

export interface OutputEntry {
  readonly stream: Stream;
  /** `Standard error`, or a file's path. */
  readonly title: string;
  readonly summary: string;
}

/** A line of the view that a command in a sourced file wrote. Lines count from 0. */
export interface Elsewhere {
  readonly line: number;
  readonly path: string;
  readonly sourceLine: number;
}

export interface Verdict {
  /** `undecided`: where the two are not alike, one of them has a gap. */
  readonly verdict: "same" | "differs" | "undecided";
  readonly message: string;
}

export interface OutputView {
  /** `Standard output`, a file's path, or `echo on line 12`. */
  readonly title: string;
  /** It names no shell. In the `text` form output has no real space, so a line with one is a remark. */
  readonly text: string;
  /** For each line, the offset in the script that made it. Only the remarks at the end have none. */
  readonly offsets: readonly (number | undefined)[];
  /** For these lines, `offsets` has the call in this script. */
  readonly elsewhere: readonly Elsewhere[];
  /** The first few thousand. */
  readonly marks: readonly OutputMark[];
  /** `21 bytes · ends in a newline · bash` */
  readonly summary: string;
  /** What the bytes rest on. */
  readonly remarks: readonly string[];
  /** Standard output, standard error, and each file that the script writes; none in the view of one command. */
  readonly outputs: readonly OutputEntry[];
  /** The command that the request's place led to. */
  readonly place?: Place | undefined;
  readonly comparison?: Verdict | undefined;
}

/** A stream as it is written. */
export interface Content {
  /** A gap stands as `‹name›`, in UTF-8. */
  readonly bytes: Bytes;
  /** It has no gap. */
  readonly exact: boolean;
  readonly remarks: readonly string[];
}
