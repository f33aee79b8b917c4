import { type Connection, type Diagnostic, ResponseError, SemanticTokensRefreshRequest } from "vscode-languageserver";
import { PROJECT_FILE_NAME } from "../analysis";
import type { Buffers } from "./buffers";
import type { Client } from "./client";
import { diagnosticOf, isChecked, projectDiagnostics, refusalDiagnostic } from "./diagnostics";
import type { Idle } from "./idle";
import type { Platform } from "./platform";
import type { Project } from "./project";
import type { Analysed, Status } from "./protocol";
import type { Script } from "./script";
import type { Basis, Scripts } from "./scripts";
import { pathOf, tidy } from "./uris";

/** Keeps the client's diagnostics up to date. */
export interface Publisher {
  /** Something has changed: publishes, in idle time, for each buffer whose last publication no longer holds. */
  readonly review: () => void;
  readonly withdraw: (uri: string) => void;
}

export interface PublisherParts {
  readonly connection: Connection;
  readonly client: Client;
  readonly platform: Platform;
  readonly buffers: Buffers;
  readonly scripts: Scripts;
  readonly idle: Idle;
  /** Hears of every file that the publications rest on. */
  readonly onFilesUsed: (uris: ReadonlySet<string>) => void;
}

interface Report {
  readonly diagnostics: Diagnostic[];
  readonly status: Status;
  readonly project?: Project | undefined;
}

interface Publication {
  readonly basis: Basis;
  readonly version: number;
  readonly project: Project | undefined;
}

function reportOf(script: Script, platform: Platform): Report {
  const findings = isChecked(script) ? script.analysis.findings() : [];
  const { name, shells, shown, reason } = script.analysis.targets;
  return {
    diagnostics: findings.map((finding) => diagnosticOf(script, finding, platform)),
    status: { kind: "analysed", name, shells, shown, reason },
    project: script.project,
  };
}

export function createPublisher(parts: PublisherParts): Publisher {
  const { connection, client, platform, buffers, scripts, idle } = parts;
  const published = new Map<string, Publication>();
  const underWay = new Set<string>();
  /** The text of each faulty project file, as last reported. */
  let faultyProjects = new Map<string, string>();
  let isReviewDue = false;

  function reportProjects(): void {
    const faulty = new Map<string, string>();
    for (const { project } of published.values()) {
      const [problem] = project?.problems ?? [];
      if (!project || !problem || faulty.has(project.uri)) continue;
      faulty.set(project.uri, project.source.text);
      if (faultyProjects.get(project.uri) === project.source.text) continue;
      void connection.sendDiagnostics({ uri: project.uri, diagnostics: projectDiagnostics(project) });
      client.warnOnce(`In ${pathOf(project.uri)}, ${problem.message}.`, project.uri);
    }
    for (const uri of faultyProjects.keys()) {
      if (!faulty.has(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
    }
    faultyProjects = faulty;
  }

  function reportFiles(): void {
    reportProjects();
    parts.onFilesUsed(new Set([...published.values()].flatMap(({ basis }) => [...basis.stamps.keys()])));
  }

  /** Editors ask again by themselves only after an edit. */
  function refreshDecorations(): void {
    const { inlayHint, semanticTokens } = client.capabilities.workspace ?? {};
    if (inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => undefined);
    if (semanticTokens?.refreshSupport)
      connection.sendRequest(SemanticTokensRefreshRequest.type).catch(() => undefined);
  }

  function send(basis: Basis, { diagnostics, status, project }: Report): void {
    const { uri, version } = basis.buffer.document;
    if (published.get(uri)?.version === version) refreshDecorations();
    published.set(uri, { basis, version, project });
    void connection.sendDiagnostics({ uri, version, diagnostics });
    if (client.options.showsStatus) {
      const sources = [...basis.stamps.keys()].filter((file) => !file.endsWith(PROJECT_FILE_NAME)).map(tidy);
      void connection.sendNotification("shellbytes/analysed", { uri, status, sources } satisfies Analysed);
    }
    reportFiles();
  }

  async function publish(uri: string): Promise<void> {
    underWay.add(uri);
    try {
      const isPassive = buffers.get(uri)?.facts.passive;
      const report = await scripts.settleWhenIdle<Report>({
        uri,
        answer: (script) => reportOf(script, platform),
        refused: (message) => ({
          diagnostics: isPassive ? [] : [refusalDiagnostic(message)],
          status: { kind: "refused", message },
        }),
      });
      if (report?.answer) send(report.basis, report.answer);
    } catch (error) {
      // A newer text has overtaken this one.
      if (!(error instanceof ResponseError)) throw error;
    } finally {
      underWay.delete(uri);
    }
    if (isStale(uri)) review();
  }

  function isStale(uri: string): boolean {
    return !underWay.has(uri) && scripts.basisOf(uri) !== published.get(uri)?.basis;
  }

  function review(): void {
    if (isReviewDue) return;
    isReviewDue = true;
    void idle.run(() => {
      isReviewDue = false;
      for (const { uri } of buffers.all()) {
        if (isStale(uri)) publish(uri).catch((error: unknown) => client.log(`${uri}: ${String(error)}`));
      }
    });
  }

  return {
    review,
    withdraw(uri: string): void {
      published.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      reportFiles();
    },
  };
}
