import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { BASH_LANGUAGE_SERVER, bashLanguageServer, ltmain } from "./cache.mjs";
import { connect, timed } from "./client.mjs";
import { median, ROUNDS, scratchFile, shellbytes } from "./measure.mjs";
import { count, memory, printTable, time, times, verdict } from "./table.mjs";

const EDITS = 10;
const HOVERS = 50;
/** Long enough for the work that follows an edit to end before the next is timed. */
const SETTLE_MS = 200;

/** Both servers get these two lines in the middle of the script. */
const probe = (value) => `bench_value=${value}\necho "$bench_value"\n`;
const valueOf = (edit) => `edit${edit}of${EDITS}`;

/** A hover at the top level needs the lines before it. One in a function needs the whole script. */
const PLACES = { top: "\n}\n\n", function: "()\n{\n" };

function withProbe(text, place, value) {
  const at = text.indexOf(place, text.length >> 1) + place.length;
  return { text: text.slice(0, at) + probe(value) + text.slice(at), line: text.slice(0, at).split("\n").length - 1 };
}

/** `showsValues`: the hover is on the echo, and an edit is timed to a hover that holds the new value. */
async function session(command, script, place, showsValues) {
  const { text, line } = withProbe(script, place, valueOf(0));
  const uri = pathToFileURL(scratchFile("server.sh", text)).href;
  const start = performance.now();
  const { connection, diagnosticsOf, peak, stop } = connect(command);

  async function hover(edit) {
    const position = { line: line + 1, character: showsValues ? 1 : 9 };
    const answer = JSON.stringify(
      await connection.sendRequest("textDocument/hover", { textDocument: { uri }, position }),
    );
    if (!answer.includes(showsValues ? valueOf(edit) : "bench_value")) throw new Error(`A wrong hover: ${answer}`);
  }

  async function settle(diagnostics) {
    await diagnostics;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  }

  try {
    const capabilities = { textDocument: { hover: { contentFormat: ["markdown"] } } };
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities });
    let diagnostics = diagnosticsOf(uri);
    await connection.sendNotification("initialized", {});
    const textDocument = { uri, languageId: "shellscript", version: 1, text };
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    // bash-language-server answers a hover with nothing until it has read the file.
    if (!showsValues) await diagnostics;
    await hover(0);
    const first = performance.now() - start;
    const edits = [];
    for (let edit = 1; edit <= EDITS; edit++) {
      await settle(diagnostics);
      diagnostics = diagnosticsOf(uri);
      const change = {
        textDocument: { uri, version: edit + 1 },
        contentChanges: [{ text: withProbe(script, place, valueOf(edit)).text }],
      };
      const work = async () => {
        await connection.sendNotification("textDocument/didChange", change);
        await (showsValues ? hover(edit) : diagnostics);
      };
      edits.push(await timed(work));
    }
    await settle(diagnostics);
    const hovers = [];
    while (hovers.length < HOVERS) hovers.push(await timed(() => hover(EDITS)));
    return { first, firstEdit: edits[0], edit: median(edits), hover: median(hovers), peak: peak() };
  } finally {
    stop();
  }
}

export async function benchServer() {
  const script = readFileSync(ltmain(), "utf8");
  const peerCommand = [process.execPath, bashLanguageServer(), "start"];
  const sessionsAt = (place) => {
    const rounds = [];
    return {
      async run() {
        const own = await session(shellbytes("--stdio"), script, place, true);
        rounds.push([own, await session(peerCommand, script, place, false)]);
      },
      of: (key) => [0, 1].map((side) => rounds.map((round) => round[side][key])),
    };
  };
  const [top, inside] = [PLACES.top, PLACES.function].map(sessionsAt);
  for (let round = 0; round < ROUNDS; round++) for (const sessions of [top, inside]) await sessions.run();
  const row = (label, sessions, key, most = 1) => {
    const [ours, theirs] = sessions.of(key).map(median);
    return [label, time(ours), time(theirs), times(ours / theirs), verdict(`${most}× or less`, ours <= most * theirs)];
  };
  const peaks = [0, 1].map((side) => Math.max(...[top, inside].flatMap((sessions) => sessions.of("peak")[side])));
  printTable(
    `The server on ltmain.sh (${count(script.split("\n").length - 1)} lines), beside ${BASH_LANGUAGE_SERVER}`,
    ["work", "shellbytes", "bash-language-server", "ratio", "target"],
    [
      row("start to first hover, at the top level", top, "first", 0.7),
      row("start to first hover, in a function", inside, "first", 0.7),
      row("an edit to its hover (the peer: to its diagnostics), at the top level", top, "edit", 0.5),
      row("the same, in a function", inside, "edit", 0.5),
      row("the same, for the first edit there", inside, "firstEdit", 0.5),
      row("a hover with no edit", top, "hover"),
      ["peak memory", ...peaks.map(memory), times(peaks[0] / peaks[1]), ""],
    ],
  );
}
