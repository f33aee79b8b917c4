import {
  CancellationTokenSource,
  type Connection,
  type Diagnostic,
  ResponseError,
  SemanticTokensRefreshRequest,
} from "vscode-languageserver";
import type { Client } from "./client";
import type { Targets } from "../analysis";
import type { Buffers } from "./buffers";
import { diagnosticOf, isChecked, refusalDiagnostic } from "./diagnostics";
import type { Idle } from "./idle";
import type { Platform } from "./platform";
import type { Project } from "./project";
import { projectReporter } from "./project-problems";
import type { Analysed, Status } from "./protocol";
import type { OpenScript } from "./open-script";
import type { Basis, Scripts } from "./scripts";
import { isProjectFile, tidy } from "./uris";

/** Keeps the client's diagnostics up to date. */
export interface Publisher {
  /**
   * Something has changed: publishes, in idle time, for each buffer whose last publication no longer holds.
   * The one `inHand` comes first.
   */
  readonly review: (inHand?: string) => void;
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
  readonly status: Analysed["status"];
  readonly project?: Project | undefined;
}

interface Publication {
  readonly basis: Basis | undefined;
  readonly version?: number;
  readonly project?: Project | undefined;
}

export function statusOf({ analysis }: OpenScript, { name, shells, shown, reason }: Targets): Status {
  return { kind: "analysed", name, shells, shown, reason, host: analysis.host };
}

function reportOf(script: OpenScript, platform: Platform): Report {
  if (!script.analysis.hasShell) return { diagnostics: [], status: { kind: "no-shell" } };
  const findings = isChecked(script) ? script.analysis.findings() : [];
  return {
    diagnostics: findings.map((finding) => diagnosticOf(script, finding, platform)),
    status: statusOf(script, script.analysis.targets),
    project: script.project,
  };
}

export function createPublisher(parts: PublisherParts): Publisher {
  const { connection, client, platform, buffers, scripts, idle } = parts;
  const published = new Map<string, Publication>();
  const reportProjects = projectReporter(connection, client, buffers);
  /** The buffers that are still to be looked at, the most recently changed last. */
  let queue: string[] = [];
  let inHand: string | undefined;
  let underWay: { readonly uri: string; readonly stop: CancellationTokenSource } | undefined;
  let [isWorking, isReviewDue] = [false, false];

  function reportFiles(): void {
    const publications = [...published.values()];
    reportProjects(publications.flatMap(({ project }) => project ?? []));
    parts.onFilesUsed(new Set(publications.flatMap(({ basis }) => [...(basis?.stamps.keys() ?? [])])));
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
    if (!client.options.showsStatus) return;
    const sources = [...basis.stamps.keys()].filter((file) => !isProjectFile(file)).map(tidy);
    void connection.sendNotification("shellbytes/analysed", { uri, status, sources } satisfies Analysed);
  }

  async function publish(uri: string): Promise<void> {
    underWay = { uri, stop: new CancellationTokenSource() };
    const isPassive = buffers.get(uri)?.facts.passive;
    try {
      const report = await scripts.settleWhenIdle<Report>({
        uri,
        token: underWay.stop.token,
        answer: (script) => reportOf(script, platform),
        refused: (message) => ({
          diagnostics: isPassive ? [] : [refusalDiagnostic(message)],
          status: { kind: "refused", message },
        }),
      });
      if (report?.answer) send(report.basis, report.answer);
    } catch (error) {
      // Otherwise a newer text, or another file, has overtaken this one.
      if (error instanceof ResponseError) return;
      client.log(`${uri}: ${String(error)}`);
      published.set(uri, { basis: scripts.basisOf(uri) });
    } finally {
      underWay = undefined;
    }
  }

  const isStale = (uri: string): boolean =>
    !isProjectFile(uri) && buffers.get(uri) !== undefined && scripts.basisOf(uri) !== published.get(uri)?.basis;

  /** A buffer leaves the queue only once it is up to date, so work that was stopped is taken up again. */
  function nextStale(): string | undefined {
    if (inHand !== undefined && isStale(inHand)) return inHand;
    for (let uri = queue.at(-1); uri !== undefined; queue.pop(), uri = queue.at(-1)) if (isStale(uri)) return uri;
    if (!isReviewDue) return undefined;
    isReviewDue = false;
    queue = buffers
      .all()
      .sort((a, b) => a.serial - b.serial)
      .map(({ uri }) => uri);
    return nextStale();
  }

  async function work(): Promise<void> {
    for (let uri = await idle.run(nextStale); uri !== undefined || isReviewDue; uri = await idle.run(nextStale))
      if (uri !== undefined) await publish(uri);
    isWorking = false;
    reportFiles();
  }

  function review(first?: string): void {
    inHand = first ?? inHand;
    isReviewDue = true;
    if (first !== undefined && underWay && underWay.uri !== first) underWay.stop.cancel();
    if (isWorking) return;
    isWorking = true;
    work().catch((error: unknown) => client.log(String(error)));
  }

  return {
    review,
    withdraw(uri: string): void {
      published.delete(uri);
      if (!isProjectFile(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
      review();
    },
  };
}
