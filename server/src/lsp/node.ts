import { pathToFileURL } from "node:url";
import { createConnection } from "vscode-languageserver/node";
import { loadGrammar } from "../files/grammar";
import { rulePagePath } from "../files/rule-page";
import { DISK } from "./disk";
import { serve } from "./server";

/** The language server, on standard input and output. */
export function startServer(): void {
  const rulePage = (id: string): string => pathToFileURL(rulePagePath(id)).href;
  serve(createConnection(process.stdin, process.stdout), { disk: DISK, loadGrammar, rulePage });
}
