import { type TextEditor, window, workspace, WorkspaceEdit } from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";
import type { ConvertedEchoes } from "../../server/src/lsp/protocol";
import type { Server } from "./server";

const NOT_APPLIED = "Nothing was converted: the file has changed meanwhile, or is read-only.";

const echos = (count: number): string => `${count} ${count === 1 ? "echo" : "echos"}`;

/** Bytes change only with the user's consent. */
async function askWhetherSafe({ kept, changed }: ConvertedEchoes): Promise<boolean | undefined> {
  if (changed === 0) return false;
  const choices = [
    { label: `Convert the ${echos(kept)} whose bytes stay the same`, safe: true },
    {
      label: `Convert all: ${echos(kept + changed)}`,
      description: `${changed} may then print other bytes`,
      safe: false,
    },
  ];
  const placeHolder = `As printf, ${echos(changed)} may print other bytes in one of this script's shells`;
  return (await window.showQuickPick(choices.slice(kept === 0 ? 1 : 0), { placeHolder }))?.safe;
}

function summaryOf({ kept, changed, skipped }: ConvertedEchoes): string {
  if (kept + changed + skipped === 0) return "There is no echo to convert.";
  const bytes = changed === 0 ? ", with the same bytes" : `; ${changed} may print other bytes`;
  const converted = kept + changed === 0 ? "Converted no echo." : `Converted ${echos(kept + changed)}${bytes}.`;
  return skipped === 0 ? converted : `${converted} Left ${echos(skipped)} alone.`;
}

async function convertAndReport(server: Server, { document, selection }: TextEditor): Promise<void> {
  const { code2ProtocolConverter, protocol2CodeConverter } = server.client;
  const range = selection.isEmpty ? undefined : code2ProtocolConverter.asRange(selection);
  const convert = (safe: boolean): Promise<ConvertedEchoes | null> =>
    server.request("shellbytes/convertEchoes", { uri: document.uri.toString(), range, safe });

  const all = await convert(false);
  if (!all) return void window.showWarningMessage("shellbytes has not analysed this file.");
  const safe = await askWhetherSafe(all);
  if (safe === undefined) return;
  const conversion = safe ? await convert(true) : all;
  if (!conversion) return;
  const edit = new WorkspaceEdit();
  edit.set(document.uri, await protocol2CodeConverter.asTextEdits(conversion.edits));
  const isApplied = document.version === all.version && (await workspace.applyEdit(edit));
  if (isApplied) void window.showInformationMessage(summaryOf(conversion));
  else void window.showWarningMessage(NOT_APPLIED);
}

/** Converts every echo in the selection, or in the file if nothing is selected. */
export async function convertEchoes(server: Server, editor: TextEditor): Promise<void> {
  try {
    await convertAndReport(server, editor);
  } catch (error) {
    if (!(error instanceof ResponseError) || error.code !== LSPErrorCodes.ContentModified) throw error;
    void window.showWarningMessage(NOT_APPLIED);
  }
}
