import {
  type CancellationToken,
  type CodeLens,
  Disposable,
  EventEmitter,
  Hover,
  languages,
  Location,
  MarkdownString,
  Position,
  Range,
  type TextDocument,
  Uri,
  window,
  workspace,
} from "vscode";
import type { Output } from "../../server/src/lsp/protocol";
import { placeOf } from "./anchor";
import type { Focus, Focuses } from "./focus";
import { lensesOf } from "./output-lenses";
import { createPainter } from "./output-marks";
import { fileNameOf, OUTPUT_SCHEME, type View, viewOf } from "./output-uri";
import { isOvertaken, type Server, whyNothing } from "./server";

export interface OutputViews extends Disposable {
  readonly focusOf: (view: View) => Focus;
  readonly refocus: (view: View, change: Partial<Focus>) => void;
  /** What the view would show now. */
  readonly outputOf: (view: View) => Promise<Output>;
  readonly sourceOf: (view: Uri, line: number) => Location | undefined;
}

function nothing(remark: string): Output {
  const marks = [{ line: 0, start: 0, end: remark.length, kind: "remark" } as const];
  return {
    title: "Nothing to show",
    text: `${remark}\n`,
    marks,
    sourceLines: [],
    summary: "no output",
    remarks: [],
    outputs: [],
  };
}

/** Read-only documents that hold a script's output, and follow its edits. */
export function createOutputViews(server: Server, focuses: Focuses): OutputViews {
  const outputs = new Map<string, Output>();
  const stale = new EventEmitter<Uri>();
  const renewed = new EventEmitter<void>();
  const painter = createPainter();
  const isView = ({ uri }: TextDocument): boolean => uri.scheme === OUTPUT_SCHEME;

  function paint(): void {
    for (const editor of window.visibleTextEditors) {
      const output = outputs.get(editor.document.uri.toString());
      if (output) painter.paint(editor, output.marks);
    }
  }

  async function outputOf(view: View, token?: CancellationToken): Promise<Output> {
    const { script, shells, file } = view;
    // To open a new file by its name would make an empty one.
    const open = workspace.textDocuments.find(({ uri }) => uri.toString() === script.toString());
    const document =
      open ??
      (script.scheme === "untitled"
        ? undefined
        : await workspace.openTextDocument(script).then(undefined, () => undefined));
    if (!document) return nothing(`${fileNameOf(script)} has been closed, moved or deleted.`);
    await server.hasSeen(document);
    const { form, stream, anchor } = focuses.of(view);
    const place = anchor && placeOf(document, anchor);
    const gone = anchor && `This command is no longer in the script: ${anchor.text}`;
    if (gone && !place) return nothing(gone);
    const params = {
      uri: script.toString(),
      form: file && form === "text" ? ("plain" as const) : form,
      stream: file ? { file: file.key } : place ? undefined : stream,
      shell: shells?.[0],
      against: shells?.[1],
      place,
    };
    const output = await server.request("shellbytes/output", params, token).catch((error: unknown) => {
      if (isOvertaken(error)) return outputOf(view, token);
      throw error;
    });
    if (output) return output;
    const status = await server.statusOf(script);
    const missing = gone ?? (file && `The script no longer writes ${file.title}.`);
    return nothing(status?.kind === "analysed" && missing ? missing : whyNothing(status));
  }

  async function provideTextDocumentContent(uri: Uri, token: CancellationToken): Promise<string> {
    const output = await outputOf(viewOf(uri), token);
    if (!token.isCancellationRequested) outputs.set(uri.toString(), output);
    renewed.fire();
    return output.text;
  }

  function refresh(script?: string): void {
    for (const { uri } of workspace.textDocuments.filter(isView))
      if (script === undefined || viewOf(uri).script.toString() === script) stale.fire(uri);
  }

  function sourceOf(view: Uri, line: number): Location | undefined {
    const output = outputs.get(view.toString());
    const sourced = output?.elsewhere?.find((each) => each.line === line);
    if (sourced) return new Location(Uri.parse(sourced.uri), new Position(sourced.sourceLine, 0));
    // The editor shows an empty line after the last.
    const source = output?.sourceLines[Math.min(line, output.sourceLines.length - 1)];
    return typeof source === "number" ? new Location(viewOf(view).script, new Position(source, 0)) : undefined;
  }

  function provideCodeLenses(document: TextDocument): CodeLens[] {
    const { uri } = document;
    const output = outputs.get(uri.toString());
    return output ? lensesOf(document, output, focuses.of(viewOf(uri))) : [];
  }

  function provideHover({ uri }: TextDocument, { line, character }: Position): Hover | undefined {
    const mark = outputs
      .get(uri.toString())
      ?.marks.find((each) => each.detail && each.line === line && each.start <= character && character < each.end);
    return mark?.detail
      ? new Hover(
          new MarkdownString().appendCodeblock(mark.detail, "plaintext"),
          new Range(line, mark.start, line, mark.end),
        )
      : undefined;
  }

  const selector = { scheme: OUTPUT_SCHEME };
  const parts = Disposable.from(
    stale,
    renewed,
    painter,
    renewed.event(paint),
    window.onDidChangeVisibleTextEditors(paint),
    server.onAnalysed(({ uri }) => refresh(uri)),
    workspace.onDidDeleteFiles(() => refresh()),
    workspace.onDidChangeTextDocument((event) => (isView(event.document) ? paint() : focuses.follow(event))),
    workspace.onDidCloseTextDocument((document) => {
      outputs.delete(document.uri.toString());
      if (document.isUntitled) refresh(document.uri.toString());
    }),
    workspace.registerTextDocumentContentProvider(OUTPUT_SCHEME, {
      onDidChange: stale.event,
      provideTextDocumentContent,
    }),
    languages.registerCodeLensProvider(selector, { onDidChangeCodeLenses: renewed.event, provideCodeLenses }),
    languages.registerDefinitionProvider(selector, { provideDefinition: ({ uri }, { line }) => sourceOf(uri, line) }),
    languages.registerHoverProvider(selector, { provideHover }),
  );

  return {
    focusOf: focuses.of,
    refocus(view, change): void {
      focuses.set(view, { ...focuses.of(view), ...change });
      refresh(view.script.toString());
    },
    outputOf,
    sourceOf,
    dispose: () => void parts.dispose(),
  };
}
