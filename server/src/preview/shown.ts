import { toHex } from "../bytes/encoding";
import { positionAt } from "../bytes/source";
import { compact, type Text } from "../bytes/text";
import type { ShellName } from "../dialects/dialect";
import { type To, toOf, type Trace } from "../evaluate/interpreter";
import type { Script, Site } from "../syntax/tree";
import { anchorOf, recordOf } from "./places";
import { scriptCaveats } from "./view/streams";

export type Segment = { readonly hex: string } | { readonly unknown: string };

export interface ShownSite {
  readonly kind: Site["kind"];
  /** From 1: of the command's name, or of the `<<` operator. */
  readonly line: number;
  readonly column: number;
  /** Before any pipe or redirection; true of every run. */
  readonly output: readonly Segment[];
  readonly caveats: readonly string[];
  /** The last place that the bytes can be followed to. */
  readonly to: To;
  readonly shell: ShellName;
}

export interface ShownFile {
  readonly path: readonly Segment[];
  /** As it stands when the script ends, however the script goes. */
  readonly content: readonly Segment[];
  /** What it holds under the `caveats`. */
  readonly ifWritten: readonly Segment[];
  readonly caveats: readonly string[];
}

export interface Shown {
  readonly shell: ShellName;
  readonly stdout: readonly Segment[];
  readonly caveats: readonly string[];
  readonly sites: readonly ShownSite[];
  readonly files: readonly ShownFile[];
}

function segmentsOf(text: Text): Segment[] {
  return compact(text).map((piece) => (piece.kind === "gap" ? { unknown: piece.name } : { hex: toHex(piece.bytes) }));
}

export function shownOf(script: Script, trace: Trace, sites: readonly Site[]): Shown {
  return {
    shell: trace.dialect.name,
    stdout: segmentsOf(trace.stdout),
    caveats: scriptCaveats(trace, trace.stdout),
    sites: sites.map((site) => {
      const { line, character } = positionAt(script.source, anchorOf(site));
      const { output, runs } = recordOf(trace, site);
      return {
        kind: site.kind,
        line: line + 1,
        column: character + 1,
        output: segmentsOf(output),
        caveats: trace.caveatsOf(site),
        to: toOf(runs),
        shell: trace.dialect.name,
      };
    }),
    files: trace.files.map(({ path, content, ifWritten, caveats }) => ({
      path: segmentsOf(path),
      content: segmentsOf(content),
      ifWritten: segmentsOf(ifWritten),
      caveats: [...caveats, ...scriptCaveats(trace, ifWritten)],
    })),
  };
}
