import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { LSPErrorCodes, type Position } from "vscode-languageserver";
import { type Random, seeded } from "../fuzz/random";
import { type Client, type ClientOptions, startClient } from "./client";

const NAMES = ["lib.sh", ...Array.from({ length: 11 }, (_, index) => `script-${index}.sh`)];
const SOURCING = '. "$(dirname "$0")/lib.sh"\necho "$v" "${w:-none}"\n';
const STARTS = [readFileSync("examples/tour.sh", "utf8"), `#!/bin/sh\n${SOURCING}echo -e 'a\\tb'\n`, SOURCING];
const SCRAPS = [
  ...["v=-n\n", "v='a\\nb'\n", "w=$v$v\n", 'echo "$v"\n', "printf '%d %s\\n' 08\n", "cat <<END\n $v\nEND\n", SOURCING],
  ...['"', "'", "$(", ")", "\n", "\r\n", "\\", " ", "é", "😀", "if x; then ", "fi\n", "f() { ", "}\n", "| tr a b", ""],
];
const MAX_LENGTH = 2000;
const WHOLE = { start: { line: 0, character: 0 }, end: { line: MAX_LENGTH, character: 0 } };

export interface Soak {
  readonly seed: number;
  readonly steps: number;
  readonly checkpoints: number;
  readonly options?: ClientOptions;
  readonly onCheckpoint?: (step: number, client: Client) => Promise<void>;
}

/** Never inside a surrogate pair or a CRLF, as in an editor. */
function positionIn(client: Client, uri: string, offset: number): Position {
  const document = client.documents.get(uri);
  assert.ok(document);
  return document.positionAt(offset - Number(/[\udc00-\udfff]/.test(document.getText().charAt(offset))));
}

function act(client: Client, random: Random, uri: string, libraryPath: string): Promise<unknown> | undefined {
  const length = client.documents.get(uri)?.getText().length;
  if (length === undefined) return void client.open(uri.endsWith("lib.sh") ? "v=buffer\n" : random.pick(STARTS), uri);
  if (length > MAX_LENGTH || random.chance(0.04)) return void client.close(uri);
  if (random.chance(0.02)) {
    writeFileSync(libraryPath, `v=${random.pick(["-n", "disk", "'a\\nb'"])}\n`);
    client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: pathToFileURL(libraryPath).href, type: 2 }] });
  }
  const from = random.below(length + 1);
  const [start, end] = [from, from + random.pick([0, 0, 1, 12])].map((offset) => positionIn(client, uri, offset));
  client.change(uri, { start, end }, random.pick(SCRAPS));
  if (random.chance(0.1)) {
    client.request("textDocument/inlayHint", { textDocument: { uri }, range: WHOLE }).catch(({ code }) => {
      assert.equal(code, LSPErrorCodes.ContentModified);
    });
  }
  if (random.chance(0.005)) return client.diagnostics(uri);
  return random.chance(0.7) ? client.hoverAt(uri, start) : undefined;
}

function answersOf(client: Client, uri: string, positions: readonly Position[]) {
  const textDocument = { uri };
  return Promise.all([
    client.request("textDocument/inlayHint", { textDocument, range: WHOLE }),
    client.request("textDocument/semanticTokens/full", { textDocument }),
    client.request("shellbytes/output", { uri, form: "text" }),
    ...positions.flatMap((position) => [
      client.hoverAt(uri, position),
      client.request("textDocument/codeAction", {
        textDocument,
        range: { start: position, end: position },
        context: { diagnostics: [] },
      }),
    ]),
  ]);
}

/** Gives the number of answers compared. */
async function compareWithFresh(worn: Client, random: Random): Promise<number> {
  const fresh = await startClient();
  let compared = 0;
  try {
    for (const [uri, document] of worn.documents)
      fresh.open(document.getText(), uri, document.languageId, document.version);
    for (const [uri, document] of worn.documents) {
      const positions = [1, 2, 3].map(() => positionIn(worn, uri, random.below(document.getText().length + 1)));
      const [got, expected] = await Promise.all([answersOf(worn, uri, positions), answersOf(fresh, uri, positions)]);
      assert.deepEqual(got, expected);
      // A dependant's diagnostics are published again with no new version, so the right ones may be still to come.
      const diagnostics = await fresh.diagnostics(uri);
      await worn.diagnostics(uri, (published) => isDeepStrictEqual(published, diagnostics));
      compared += got.length + 1;
    }
  } finally {
    await fresh.stop();
  }
  return compared;
}

/** Edits, opens and closes at random, and throws where the server's answers differ from a fresh one's. */
export async function soak({ seed, steps, checkpoints, options, onCheckpoint }: Soak) {
  const random = seeded(seed);
  const root = realpathSync(mkdtempSync(join(tmpdir(), "shellbytes-soak-")));
  const uris = [...NAMES.map((name) => pathToFileURL(join(root, name)).href), "untitled:one", "untitled:two"];
  const client = await startClient(options);
  let compared = 0;
  try {
    for (let step = 1; step <= steps; step++) {
      await act(client, random, random.pick(uris), join(root, "lib.sh"));
      if (step % (steps / checkpoints) !== 0) continue;
      compared += await compareWithFresh(client, random);
      await onCheckpoint?.(step, client);
    }
    return { compared, faults: client.heard<{ message: string }>("window/logMessage").map(({ message }) => message) };
  } finally {
    await client.stop();
    rmSync(root, { recursive: true, force: true });
  }
}
