import type { Node, Parser } from "web-tree-sitter";

export interface GrammarFiles {
  /** web-tree-sitter.wasm */
  readonly runtime: Uint8Array;
  /** tree-sitter-bash.wasm */
  readonly grammar: Uint8Array;
}

/** Where things are in text that has syntax errors. Each list rises. No byte ever comes from it. */
export interface Outline {
  /** Where it met something unexpected, or missed something. */
  readonly errors: readonly number[];
  /** Where the statements that stand in no other statement start. */
  readonly statements: readonly number[];
  /** The ranges of the sound simple commands that stand in no other simple command. */
  readonly commands: readonly (readonly [number, number])[];
}

export interface Recovery {
  readonly outline: (text: string) => Outline;
}

/** tree-sitter reports its progress every hundred steps or so; error recovery can take many steps for a character. */
const REPORTS_PER_CHARACTER = 0.1;

function outlineOf(root: Node): Outline {
  const errors: number[] = [];
  const statements: number[] = [];
  const commands: [number, number][] = [];
  const pending: [Node, boolean][] = [[root, true]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [node, outermost] = entry;
    const holdsStatements = node.isError || node.type === "program";
    if (node.isError || node.isMissing) errors.push(node.startIndex);
    if (outermost && !holdsStatements && node.isNamed && !node.hasError) statements.push(node.startIndex);
    if (node.type === "command" && !node.hasError) commands.push([node.startIndex, node.endIndex]);
    else for (const child of node.children.toReversed()) pending.push([child, outermost && holdsStatements]);
  }
  return { errors, statements, commands };
}

function outline(parser: Parser, text: string): Outline {
  let reports = 100 + text.length * REPORTS_PER_CHARACTER;
  const tree = parser.parse(text, null, { progressCallback: () => --reports < 0 });
  if (!tree) {
    parser.reset();
    return { errors: [], statements: [], commands: [] };
  }
  try {
    return outlineOf(tree.rootNode);
  } finally {
    tree.delete();
  }
}

async function start(load: () => Promise<GrammarFiles>): Promise<Recovery> {
  const [{ Language, Parser }, { runtime, grammar }] = await Promise.all([import("web-tree-sitter"), load()]);
  // With `locateFile` it does not look for its own address, which a bundle does not have.
  await Parser.init({ wasmBinary: runtime, locateFile: (name: string) => name });
  const parser = new Parser();
  parser.setLanguage(await Language.load(grammar));
  return { outline: (text) => outline(parser, text) };
}

let started: Promise<Recovery> | undefined;
let loaded: Recovery | undefined;

/** Loads tree-sitter once, whoever asks. After a failure the next call tries again. */
export function loadRecovery(load: () => Promise<GrammarFiles>): Promise<Recovery> {
  started ??= start(load).then(
    (recovery) => (loaded = recovery),
    (error: unknown) => {
      started = undefined;
      throw error;
    },
  );
  return started;
}

/** What `loadRecovery` has given, if it has: a caller that has it at once need not parse a broken script twice. */
export function loadedRecovery(): Recovery | undefined {
  return loaded;
}
