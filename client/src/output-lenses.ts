import { CodeLens, type Command, Range, type TextDocument } from "vscode";
import type { Output } from "../../server/src/lsp/protocol";
import type { Focus } from "./focus";
import { fileNameOf, viewOf } from "./output-uri";

const MAX_FILES = 4;

/** The header of a view: what it shows, and the ways to the script's other outputs. */
export function lensesOf(
  { uri, lineCount }: TextDocument,
  { title, summary, outputs, remarks }: Output,
  { form, anchor }: Focus,
): CodeLens[] {
  const { file } = viewOf(uri);
  // A title can hold icons, as $(name).
  const link = (text: string, command: string, ...rest: unknown[]): Command => ({
    title: text.replaceAll("$(", "\\$("),
    command,
    arguments: [uri, ...rest],
  });
  const others = anchor ? [] : outputs.filter((each) => each.title !== title);
  const listed = others.slice(0, MAX_FILES + 1);
  // The editor cuts a long header, so the other outputs come before the figures.
  const header = [
    link(title, ""),
    ...listed.map((each) =>
      link(
        typeof each.stream === "string" ? each.stream : fileNameOf({ path: each.title }),
        "shellbytes.openOutput",
        each,
      ),
    ),
    ...(others.length > listed.length
      ? [link(`${others.length - listed.length} more…`, "shellbytes.showWrittenFile")]
      : []),
    link(summary, ""),
    link(form === "hex" ? "Text" : "Hex", "shellbytes.toggleHex"),
    ...(file ? [] : [link("Compare", "shellbytes.compareShells")]),
    ...(anchor ? [link("Whole script", "shellbytes.showOutput")] : []),
  ];
  // The text of a file's view is the file's alone, so its remarks stand under it.
  const footer = file && form !== "hex" ? remarks.map((remark) => link(remark, "")) : [];
  const on = (line: number, command: Command): CodeLens => new CodeLens(new Range(line, 0, line, 0), command);
  return [...header.map((each) => on(0, each)), ...footer.map((each) => on(lineCount - 1, each))];
}
