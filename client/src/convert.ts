import {
  commands,
  type Disposable,
  EventEmitter,
  FileType,
  ProgressLocation,
  TabInputTextDiff,
  Uri,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type Plan, planFor, plansBelow } from "./convert-files";
import { fileNameOf } from "./output-uri";
import { isOvertaken, type Server, whyNothing } from "./server";

const PREVIEW_SCHEME = "shellbytes-converted";
const PREVIEW_TITLE = "echo → printf";
const NOT_APPLIED = "Nothing was converted: a file has changed meanwhile, or is read-only.";

type Choice = "safe" | "all";

const echos = (count: number): string => `${count} ${count === 1 ? "echo" : "echos"}`;

function totalOf(plans: readonly Plan[], choice: Choice, key: "kept" | "changed"): number {
  return plans.reduce((sum, plan) => sum + plan[choice][key], 0);
}

/** The converted texts, for the right side of the preview. */
const previews = new Map<string, string>();
const previewChanged = new EventEmitter<Uri>();

function previewOf({ document }: Plan): Uri {
  return Uri.from({ scheme: PREVIEW_SCHEME, path: `/${fileNameOf(document.uri)}`, query: document.uri.toString() });
}

function fillPreviews(plans: readonly Plan[], choice: Choice): void {
  for (const plan of plans) {
    const text = TextDocument.applyEdits(TextDocument.create("", "", 0, plan.document.getText()), plan[choice].edits);
    previews.set(previewOf(plan).toString(), text);
    previewChanged.fire(previewOf(plan));
  }
}

async function showPreview(plans: readonly Plan[]): Promise<void> {
  const [only, other] = plans;
  if (only && !other) await commands.executeCommand("vscode.diff", only.document.uri, previewOf(only), PREVIEW_TITLE);
  else
    await commands.executeCommand(
      "vscode.changes",
      PREVIEW_TITLE,
      plans.map((plan) => [plan.document.uri, plan.document.uri, previewOf(plan)]),
    );
}

/** Shows the result of each choice while it is asked for. Bytes change only with the user's consent. */
async function choose(plans: readonly Plan[]): Promise<Choice | undefined> {
  const [kept, changed] = [totalOf(plans, "safe", "kept"), totalOf(plans, "all", "changed")];
  const all = {
    label: `Convert all: ${echos(changed + totalOf(plans, "all", "kept"))}`,
    description: `${changed} may then print other bytes`,
    choice: "all" as const,
  };
  const items = [
    ...(kept > 0 ? [{ label: `Convert the ${echos(kept)} whose bytes stay the same`, choice: "safe" as const }] : []),
    ...(changed > 0 ? [all] : []),
  ];
  fillPreviews(plans, kept > 0 ? "safe" : "all");
  await showPreview(plans);
  const picked = await window.showQuickPick(items, {
    placeHolder: "The preview shows the result. Escape converts nothing.",
    ignoreFocusOut: true,
    onDidSelectItem: (item) => fillPreviews(plans, item === all ? "all" : "safe"),
  });
  const isPreview = ({ label, input }: { readonly label: string; readonly input: unknown }): boolean =>
    input instanceof TabInputTextDiff ? input.modified.scheme === PREVIEW_SCHEME : label.startsWith(PREVIEW_TITLE);
  await window.tabGroups.close(window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(isPreview));
  previews.clear();
  return picked?.choice;
}

async function apply(server: Server, plans: readonly Plan[], choice: Choice): Promise<boolean> {
  const edit = new WorkspaceEdit();
  for (const plan of plans)
    edit.set(plan.document.uri, await server.client.protocol2CodeConverter.asTextEdits(plan[choice].edits));
  return plans.every(({ document, all }) => document.version === all.version) && workspace.applyEdit(edit);
}

async function report(plans: readonly Plan[], refused: readonly Plan[], choice: Choice): Promise<void> {
  const nameOf = ({ document }: Plan): string => workspace.asRelativePath(document.uri);
  const left = [
    ...plans.flatMap((plan) =>
      plan[choice].left.map(
        ({ position, reason }) => `${nameOf(plan)}:${position.line + 1}:${position.character + 1}: ${reason}`,
      ),
    ),
    ...refused.map((plan) => `${nameOf(plan)}: ${plan.all.refused}`),
  ];
  const changed = totalOf(plans, choice, "changed");
  const count = totalOf(plans, choice, "kept") + changed;
  if (count + left.length === 0) return void window.showInformationMessage("There is no echo to convert.");
  const converted =
    count === 0
      ? "Converted no echo."
      : `Converted ${echos(count)}${changed === 0 ? ", with the same bytes" : `; ${changed} may print other bytes`}.`;
  if (left.length === 0) return void window.showInformationMessage(converted);
  const parts = [
    ...(left.length > refused.length ? [`${left.length - refused.length} alone`] : []),
    ...(refused.length > 0 ? [`${refused.length} whole ${refused.length === 1 ? "file" : "files"} untouched`] : []),
  ];
  const alone = `Left ${parts.join(", and ")}.`;
  if (!(await window.showInformationMessage(`${converted} ${alone}`, "Show Why"))) return;
  await window.showTextDocument(
    await workspace.openTextDocument({ content: `${left.join("\n")}\n`, language: "plaintext" }),
  );
}

/** A file or folder from the explorer, or else the selection or the file in the editor. */
async function convert(server: Server, target: unknown): Promise<void> {
  const editor = window.activeTextEditor;
  const isFolder = target instanceof Uri && ((await workspace.fs.stat(target)).type & FileType.Directory) !== 0;
  let found: Plan[];
  if (isFolder) {
    const options = { location: ProgressLocation.Notification, title: "Looking for echo", cancellable: true };
    const plans = await window.withProgress(options, async (progress, token) => {
      const below = await plansBelow(server, target, (message) => progress.report({ message }), token);
      return token.isCancellationRequested ? undefined : below;
    });
    if (!plans) return;
    found = plans;
  } else {
    const document = target instanceof Uri ? await workspace.openTextDocument(target) : editor?.document;
    const selection = target instanceof Uri || editor?.selection.isEmpty ? undefined : editor?.selection;
    const plan = document && (await planFor(server, document, selection));
    if (!plan) return void window.showWarningMessage(whyNothing(document && (await server.statusOf(document.uri))));
    found = [plan];
  }
  const refused = isFolder ? found.filter(({ all }) => all.refused) : [];
  const plans = found.filter((plan) => !refused.includes(plan));
  const changing = plans.filter(({ all }) => all.edits.length > 0);
  const choice = changing.length > 0 ? await choose(changing) : "all";
  if (!choice) return;
  if (changing.length === 0 || (await apply(server, changing, choice))) void report(plans, refused, choice);
  else void window.showWarningMessage(NOT_APPLIED);
}

export function registerConversion(server: Server): Disposable[] {
  const run = (target: unknown): Promise<void> =>
    convert(server, target).catch((error: unknown) => {
      if (!isOvertaken(error)) throw error;
      void window.showWarningMessage(NOT_APPLIED);
    });
  return [
    workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      onDidChange: previewChanged.event,
      provideTextDocumentContent: (uri) => previews.get(uri.toString()) ?? "",
    }),
    commands.registerCommand("shellbytes.convertEchoes", run),
    commands.registerCommand("shellbytes.convertFolder", async (folder: unknown) => {
      const [only, other] = workspace.workspaceFolders ?? [];
      const target = folder instanceof Uri ? folder : (other ? await window.showWorkspaceFolderPick() : only)?.uri;
      if (target) await run(target);
    }),
  ];
}
