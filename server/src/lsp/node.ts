import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createConnection } from "vscode-languageserver/node";
import { loadGrammar } from "../files/grammar";
import { DISK } from "./disk";
import { serve } from "./server";

/** The language server, on standard input and output. */
export function startServer(): void {
  const rulePage = (id: string): string => pathToFileURL(join(__dirname, "..", "docs", "rules", `${id}.md`)).href;
  serve(createConnection(process.stdin, process.stdout), { disk: DISK, loadGrammar, rulePage });
}
