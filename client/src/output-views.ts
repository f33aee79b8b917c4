import {
  type CancellationToken,
  CodeLens,
  type Command,
  Disposable,
  EventEmitter,
  languages,
  Location,
  Position,
  Range,
  type TextDocument,
  type TextDocumentChangeEvent,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { OutputRequest, Place } from "../../server/src/analysis";
import type { Output } from "../../server/src/lsp/protocol";
import { createPainter } from "./output-marks";
import { OUTPUT_SCHEME, scriptOfView, shellOfView } from "./output-uri";
import type { Server } from "./server";

/** What all the views of one script show. */
export type Focus = Omit<OutputRequest, "shell">;

export interface OutputViews extends Disposable {
  readonly focusOf: (script: Uri) => Focus;
  readonly refocus: (script: Uri, change: Partial<Focus>) => void;
  readonly sourceOf: (view: Uri, line: number) => Location | undefined;
}

function nothing(remark: string): Output {
  const marks = [{ line: 0, start: 0, end: remark.length, kind: "remark" } as const];
  return { text: `${remark}\n`, marks, sourceLines: [], summary: "no output", title: "", remarks: [], outputs: [] };
}

/** Text typed just before a place pushes it on; a place that is overwritten starts where the new text does. */
function movedBy(place: Place, { contentChanges }: TextDocumentChangeEvent): Place {
  const move = (offset: number): number =>
    contentChanges.reduce(
      (at, { rangeOffset, rangeLength, text }) =>
        rangeOffset + rangeLength <= at ? at + text.length - rangeLength : Math.min(at, rangeOffset),
      offset,
    );
  return { kind: place.kind, start: move(place.start), end: move(place.end) };
}

function lensesOf(script: Uri, { summary }: Output, { form, place }: Focus): CodeLens[] {
  const link = (title: string, command: string): Command => ({ title, command, arguments: [script] });
  return [
    { title: `${place ? "One command" : "Standard output"}: ${summary}`, command: "" },
    link(form === "hex" ? "Text" : "Hex", "shellbytes.toggleHex"),
    link("Compare", "shellbytes.compareShells"),
    ...(place ? [link("Whole script", "shellbytes.showOutput")] : []),
  ].map((command) => new CodeLens(new Range(0, 0, 0, 0), command));
}

/** Read-only documents that hold a script's output, and follow its edits. */
export function createOutputViews(server: Server): OutputViews {
  const focuses = new Map<string, Focus>();
  const outputs = new Map<string, Output>();
  const stale = new EventEmitter<Uri>();
  const renewed = new EventEmitter<void>();
  const painter = createPainter();
  const focusOf = (script: Uri): Focus => focuses.get(script.toString()) ?? { form: "text" };
  const isView = ({ uri }: TextDocument): boolean => uri.scheme === OUTPUT_SCHEME;

  function paint(): void {
    for (const editor of window.visibleTextEditors) {
      const output = outputs.get(editor.document.uri.toString());
      if (output) painter.paint(editor, output.marks);
    }
  }

  async function outputOf(view: Uri, token: CancellationToken): Promise<Output> {
    const script = scriptOfView(view);
    const isOpen = await workspace.openTextDocument(script).then(Boolean, () => false);
    if (!isOpen) return nothing("The script cannot be opened.");
    const focus = focusOf(script);
    const params = { uri: script.toString(), shell: shellOfView(view), ...focus };
    const output = await server.request("shellbytes/output", params, token);
    return output ?? nothing(focus.place ? "This command is no longer in the script." : "The script is not analysed.");
  }

  async function provideTextDocumentContent(view: Uri, token: CancellationToken): Promise<string> {
    const output = await outputOf(view, token);
    if (!token.isCancellationRequested) outputs.set(view.toString(), output);
    renewed.fire();
    return output.text;
  }

  function refresh(script: string): void {
    for (const { uri } of workspace.textDocuments.filter(isView)) {
      if (scriptOfView(uri).toString() === script) stale.fire(uri);
    }
  }

  function follow(event: TextDocumentChangeEvent): void {
    if (isView(event.document)) return paint();
    const script = event.document.uri.toString();
    const focus = focuses.get(script);
    if (focus?.place) focuses.set(script, { ...focus, place: movedBy(focus.place, event) });
  }

  function sourceOf(view: Uri, line: number): Location | undefined {
    const source = outputs.get(view.toString())?.sourceLines[line];
    return typeof source === "number" ? new Location(scriptOfView(view), new Position(source, 0)) : undefined;
  }

  function provideCodeLenses({ uri }: TextDocument): CodeLens[] {
    const output = outputs.get(uri.toString());
    return output ? lensesOf(scriptOfView(uri), output, focusOf(scriptOfView(uri))) : [];
  }

  const selector = { scheme: OUTPUT_SCHEME };
  const parts = Disposable.from(
    stale,
    renewed,
    painter,
    renewed.event(paint),
    window.onDidChangeVisibleTextEditors(paint),
    server.onAnalysed(({ uri }) => refresh(uri)),
    workspace.onDidChangeTextDocument(follow),
    workspace.onDidCloseTextDocument(({ uri }) => [outputs, focuses].forEach((map) => map.delete(uri.toString()))),
    workspace.registerTextDocumentContentProvider(OUTPUT_SCHEME, {
      onDidChange: stale.event,
      provideTextDocumentContent,
    }),
    languages.registerCodeLensProvider(selector, { onDidChangeCodeLenses: renewed.event, provideCodeLenses }),
    languages.registerDefinitionProvider(selector, { provideDefinition: ({ uri }, { line }) => sourceOf(uri, line) }),
  );

  return {
    focusOf,
    refocus(script, change): void {
      focuses.set(script.toString(), { ...focusOf(script), ...change });
      refresh(script.toString());
    },
    sourceOf,
    dispose: () => void parts.dispose(),
  };
}
