import { Uri, window } from "vscode";
import type { ShellName } from "../../server/src/analysis";
import { SHELL_LANGUAGE } from "./server";
import { SHELL_ITEMS } from "./shells";

export const OUTPUT_SCHEME = "shellbytes-output";

export function fileNameOf({ path }: Uri): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** It names its script, so that a view outlives a reload. The manifest knows the view's language by this ending. */
export function outputUri(script: Uri, shell?: ShellName): Uri {
  const path = `/${fileNameOf(script)} · output`;
  return Uri.from({ scheme: OUTPUT_SCHEME, authority: shell, path, query: script.toString() });
}

export function scriptOfView(view: Uri): Uri {
  return Uri.parse(view.query);
}

/** Only the two sides of a comparison have a shell of their own. */
export function shellOfView(view: Uri): ShellName | undefined {
  return SHELL_ITEMS.find(({ label }) => label === view.authority)?.label;
}

/** The script in the active editor, or the one whose output it shows. */
export function activeScript(): Uri | undefined {
  const document = window.activeTextEditor?.document;
  if (document?.uri.scheme === OUTPUT_SCHEME) return scriptOfView(document.uri);
  return document?.languageId === SHELL_LANGUAGE ? document.uri : undefined;
}
