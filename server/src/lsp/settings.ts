import type { Connection } from "vscode-languageserver";
import { type HintMode, parseProjectFile, type ProjectFile } from "../analysis";
import type { Client } from "./client";

export const SECTION = "shellbytes";
const HINT_MODES: readonly HintMode[] = ["off", "surprising", "all"];

/** The editor's settings under `shellbytes.`, which share their names and their checks with the project file. */
export interface EditorSettings extends Pick<ProjectFile, "preset" | "rules" | "shell" | "hosts"> {
  readonly inlayHints: HintMode;
}

export interface SettingsStore {
  readonly of: (uri: string) => Promise<EditorSettings>;
  readonly forget: (uri: string) => void;
  /** `pushed` is what `workspace/didChangeConfiguration` holds: all that a client which cannot be asked gives. */
  readonly renew: (pushed: unknown) => void;
}

function fieldsOf(value: unknown): Partial<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? value : {};
}

function readSettings(section: unknown, complain: (message: string) => void): EditorSettings {
  const { preset, rules, shell, hosts, inlayHints } = fieldsOf(section);
  // Lua writes an empty table as a list.
  const table = (value: unknown): unknown =>
    Array.isArray(value) && value.length === 0 ? undefined : (value ?? undefined);
  const given = { preset: preset ?? undefined, rules: table(rules), shell: shell || undefined, hosts: table(hosts) };
  const checked = parseProjectFile(JSON.stringify(given));
  for (const { message } of checked.problems) complain(message);
  const mode = HINT_MODES.find((each) => each === (inlayHints ?? "surprising"));
  if (!mode) complain(`"inlayHints" must be one of "${HINT_MODES.join('", "')}"`);
  return { ...checked, inlayHints: mode ?? "surprising" };
}

export function createSettingsStore(connection: Connection, client: Client): SettingsStore {
  const byUri = new Map<string, Promise<EditorSettings>>();
  let pushedSection: unknown;

  const complain = (message: string): void => client.warnOnce(`In the settings of shellbytes, ${message}.`);

  async function ask(scopeUri: string): Promise<EditorSettings> {
    const section: unknown = client.capabilities.workspace?.configuration
      ? await connection.workspace.getConfiguration({ scopeUri, section: SECTION }).catch(() => undefined)
      : undefined;
    return readSettings(section ?? pushedSection, complain);
  }

  return {
    of(uri: string): Promise<EditorSettings> {
      const settings = byUri.get(uri) ?? ask(uri);
      byUri.set(uri, settings);
      return settings;
    },
    forget: (uri) => void byUri.delete(uri),
    renew(pushed: unknown): void {
      pushedSection = fieldsOf(pushed)[SECTION];
      byUri.clear();
    },
  };
}
