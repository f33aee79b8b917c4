import type { Connection } from "vscode-languageserver";
import type { Client } from "./client";
import type { Buffers } from "./buffers";
import { projectDiagnostics } from "./diagnostics";
import type { Project } from "./project";
import { pathOf, tidy } from "./uris";

/** Gives a function that lists the mistakes of the project files in use, in place of those that it listed last. */
export function projectReporter(
  connection: Connection,
  client: Client,
  buffers: Buffers,
): (projects: readonly Project[]) => void {
  let reported = new Map<string, string>();
  return (projects) => {
    const now = new Map<string, string>();
    for (const project of projects) {
      const {
        uri,
        problems: [first],
      } = project;
      if (!first || now.has(uri)) continue;
      // A mistake with no place, such as the encoding, is one that the editor's schema does not find.
      const isListed = client.options.validatesProjectFile && buffers.ofFile(tidy(uri)) && first.end > 0;
      const diagnostics = isListed ? [] : projectDiagnostics(project);
      now.set(uri, JSON.stringify(diagnostics));
      if (reported.get(uri) !== now.get(uri)) void connection.sendDiagnostics({ uri, diagnostics });
      // One who is typing in the file sees its mistakes there.
      if (!isListed)
        client.warnOnce(`In ${pathOf(uri)}, ${first.message}. Until it is mended, nothing is fixed on saving.`, uri);
    }
    for (const uri of reported.keys()) if (!now.has(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
    reported = now;
  };
}
