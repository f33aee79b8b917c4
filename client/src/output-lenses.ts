import { CodeLens, type Command, Range, type Uri } from "vscode";
import type { Output } from "../../server/src/lsp/protocol";
import type { Focus } from "./focus";
import { fileNameOf, viewOf } from "./output-uri";

const MAX_FILES = 4;

/** The header of a view: what it shows, and the ways to the script's other outputs. */
export function lensesOf(uri: Uri, { title, summary, outputs, remarks }: Output, { form, anchor }: Focus): CodeLens[] {
  const { file } = viewOf(uri);
  // A title can hold icons, as $(name).
  const link = (text: string, command: string, ...rest: unknown[]): Command => ({
    title: text.replaceAll("$(", "\\$("),
    command,
    arguments: [uri, ...rest],
  });
  const others = outputs.filter((each) => each.title !== title);
  const listed = others.slice(0, MAX_FILES + 1);
  return [
    link(`${title}: ${summary}`, ""),
    link(form === "hex" ? "Text" : "Hex", "shellbytes.toggleHex"),
    ...(file ? [] : [link("Compare", "shellbytes.compareShells")]),
    ...(anchor ? [link("Whole script", "shellbytes.showOutput")] : []),
    ...listed.map((each) =>
      link(
        typeof each.stream === "string" ? each.title : fileNameOf({ path: each.title }),
        "shellbytes.openOutput",
        each,
      ),
    ),
    ...(others.length > listed.length
      ? [link(`${others.length - listed.length} more…`, "shellbytes.showWrittenFile")]
      : []),
    // The text of a file's view is the file's alone, so its remarks stand here.
    ...(file && form !== "hex" ? remarks.slice(0, 2).map((remark) => link(remark, "")) : []),
  ].map((command) => new CodeLens(new Range(0, 0, 0, 0), command));
}
