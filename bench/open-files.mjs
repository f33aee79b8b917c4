import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { projectScripts } from "./cache.mjs";
import { connect, timed } from "./client.mjs";
import { median, ROUNDS, scratchFile, shellbytes } from "./measure.mjs";
import { count, printTable, time, times, verdict } from "./table.mjs";

/** Opens `size` scripts at once, edits one in the middle while the rest wait, and closes them when all are done. */
async function session(size, texts) {
  const { connection, diagnosticsOf, stop } = connect(shellbytes("--stdio"));
  const uris = Array.from({ length: size }, (_, n) => pathToFileURL(scratchFile(`open-${n}.sh`, "")).href);
  const send = (method, textDocument, more) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument, ...more });
  try {
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    const all = Promise.all(uris.map((uri) => diagnosticsOf(uri)));
    const [last, inHand] = [diagnosticsOf(uris.at(-1)), uris[size >> 1]];
    for (const [n, uri] of uris.entries())
      await send("didOpen", { uri, languageId: "shellscript", version: 1, text: texts[n % texts.length] });
    await last;
    const edit = await timed(() =>
      Promise.all([
        diagnosticsOf(inHand, 2),
        send("didChange", { uri: inHand, version: 2 }, { contentChanges: [{ text: "echo a\n" }] }),
      ]),
    );
    await all;
    const close = await timed(() =>
      Promise.all([diagnosticsOf(uris.at(-1)), ...uris.map((uri) => send("didClose", { uri }))]),
    );
    return { edit, close };
  } finally {
    stop();
  }
}

export async function benchOpenFiles() {
  const texts = projectScripts()
    .map((file) => readFileSync(file, "utf8"))
    .filter((text) => text.length < 2000);
  const results = [];
  for (const size of [500, 1000]) {
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push(await session(size, texts));
    results.push([size, ...["edit", "close"].map((key) => median(rounds.map((round) => round[key])))]);
  }
  const growth = results[1][2] / results[0][2];
  printTable(
    "Many open files",
    ["files", "an edit to its diagnostics, while the rest wait", "closing them all", "target"],
    results.map(([size, edit, close], row) => [
      count(size),
      time(edit),
      time(close),
      row ? verdict(`${times(growth)}, 3× or less`, growth <= 3) : "",
    ]),
  );
}
