import type { CancellationToken, Connection, Disposable } from "vscode-languageserver";
import { type Analysis, type Conversion, isShellScript, mayBeHost, type Selection, whyNotFixed } from "../analysis";
import { echoesLeft, whyOneLine } from "../files/unseen";
import { prepareEchoes } from "./batches";
import { textEditsOf } from "./edits";
import type { Pause } from "./idle";
import type { ServerRequests } from "./protocol";
import { statusOf } from "./publisher";
import type { OpenScript } from "./open-script";
import type { Scripts } from "./scripts";
import { tidy, uriOfPath } from "./uris";

type AboutBuffer = Exclude<keyof ServerRequests, "shellbytes/mayHoldShell">;

type Answer<Method extends AboutBuffer> = (
  script: OpenScript,
  params: ServerRequests[Method]["params"],
  pause: Pause,
) => ServerRequests[Method]["result"] | Promise<ServerRequests[Method]["result"]>;

function conversionOf(analysis: Analysis, selection: Selection | undefined, safe: boolean): Conversion {
  const conversion = analysis.fixes.convertEchoes(selection, { safe });
  const reason = whyOneLine(analysis.source);
  return reason
    ? { ...conversion, edits: [], fixes: [], kept: 0, changed: 0, left: [{ start: 0, end: 0, reason }] }
    : { ...conversion, left: echoesLeft(analysis, conversion.left, selection) };
}

/** The requests behind the VS Code extension's links, commands and output view. */
export function answerOwnRequests(connection: Connection, scripts: Scripts): Disposable[] {
  const handlers: Disposable[] = [];
  function on<Method extends AboutBuffer>(
    method: Method,
    answer: Answer<Method>,
    refused?: (message: string) => ServerRequests[Method]["result"],
  ): void {
    handlers.push(
      connection.onRequest(method, (params: ServerRequests[Method]["params"], token: CancellationToken) =>
        scripts.ask({
          uri: params.uri,
          token,
          ...(refused && { refused }),
          answer: (script, pause) => (script.analysis.hasShell ? answer(script, params, pause) : null),
        }),
      ),
    );
  }

  on("shellbytes/copy", async (script, { place, form }) => {
    const { previews } = await script.withTriedValues();
    return previews.copy(script.fromClient(place), form) ?? null;
  });

  on("shellbytes/placeAt", async (script, { position }) => {
    const { previews } = await script.withTriedValues();
    const explanation = previews.explainAt(script.offsetAt(position));
    return explanation ? script.toClient(explanation.place) : null;
  });

  on("shellbytes/output", async (script, { form, shell, place, stream, against }) => {
    const { previews } = await script.withTriedValues();
    const view = previews.output({ form, shell, stream, against, place: place && script.fromClient(place) });
    if (!view) return null;
    const { offsets, elsewhere, ...rest } = view;
    const { uri } = script.buffer;
    return {
      ...rest,
      place: view.place && script.toClient(view.place),
      sourceLines: offsets.map((at) => (at === undefined ? null : script.positionAt(at).line)),
      elsewhere: elsewhere.map(({ path, ...lines }) => ({ ...lines, uri: tidy(uriOfPath(uri, path) ?? uri) })),
    };
  });

  on("shellbytes/convertEchoes", async (script, { range, safe }, pause) => {
    const selection = range && script.selectionOf(range);
    await prepareEchoes(script, selection, pause);
    const { analysis } = script;
    const { edits, kept, changed, ...rest } = conversionOf(analysis, selection, safe);
    const left = rest.left.map(({ start, reason }) => ({ position: script.positionAt(start), reason }));
    const fixes = rest.fixes.map(({ title, keepsBytes, edits }) => ({
      title,
      keepsBytes,
      edits: textEditsOf(script, edits),
    }));
    return {
      version: script.buffer.document.version,
      edits: textEditsOf(script, edits),
      kept,
      changed,
      skipped: left.length,
      fixes,
      left,
      refused: script.project?.excludesScript ? "its project file excludes it" : whyNotFixed(script.project),
    };
  });

  on(
    "shellbytes/statusAt",
    (script, { position }) => statusOf(script, script.analysis.targetsAt(script.offsetAt(position))),
    (message) => ({ kind: "refused", message }),
  );

  handlers.push(
    connection.onRequest("shellbytes/mayHoldShell", ({ paths }: ServerRequests["shellbytes/mayHoldShell"]["params"]) =>
      paths.map((path) => mayBeHost(path) || isShellScript(path, "") || /\/[^/.]+$/.test(path)),
    ),
  );
  return handlers;
}
