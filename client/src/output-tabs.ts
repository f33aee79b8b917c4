import {
  commands,
  type Disposable,
  type Memento,
  type Tab,
  TabInputText,
  TabInputTextDiff,
  Uri,
  ViewColumn,
  window,
} from "vscode";
import type { Focuses } from "./focus";
import { fileNameOf, OUTPUT_SCHEME, outputUri, type View, viewOf } from "./output-uri";

function viewIn({ input }: Tab): View | undefined {
  const uri =
    input instanceof TabInputText ? input.uri : input instanceof TabInputTextDiff ? input.original : undefined;
  return uri?.scheme === OUTPUT_SCHEME ? viewOf(uri) : undefined;
}

function openViews(): { readonly tab: Tab; readonly view: View }[] {
  return window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .flatMap((tab) => {
      const view = viewIn(tab);
      return view ? { tab, view } : [];
    });
}

export function viewedScripts(): Uri[] {
  return openViews().map(({ view }) => view.script);
}

/** Where the other views of its script are, or else beside the script. */
export async function openView(view: View, preserveFocus = true, column?: ViewColumn): Promise<void> {
  const { script, shells } = view;
  const other = openViews().find((each) => each.view.script.toString() === script.toString());
  const options = {
    viewColumn: column ?? other?.tab.group.viewColumn ?? ViewColumn.Beside,
    preserveFocus,
    preview: false,
  };
  if (!shells) return void (await window.showTextDocument(outputUri(view), options));
  const [left, right] = shells;
  const sides = [outputUri(view), outputUri({ script, shells: [right, left] })];
  await commands.executeCommand("vscode.diff", ...sides, `${fileNameOf(script)}: ${left} ↔ ${right}`, options);
}

export async function moveViews(focuses: Focuses, from: Uri, to: Uri): Promise<void> {
  const old = openViews().filter(({ view }) => view.script.toString() === from.toString());
  for (const { tab, view } of old.sort((a, b) => Number(a.tab.isActive) - Number(b.tab.isActive))) {
    focuses.set({ ...view, script: to }, focuses.of(view));
    await openView({ ...view, script: to }, true, tab.group.viewColumn);
  }
  await window.tabGroups.close(
    openViews()
      .filter(({ view }) => view.script.toString() === from.toString())
      .map(({ tab }) => tab),
    true,
  );
}

interface Remembered extends Omit<View, "script"> {
  readonly script: string;
  readonly column: ViewColumn;
}

const KEY = "open views";

/** The editor drops these tabs in a reload. Those whose script it has kept open are opened again. */
export function keepViews(focuses: Focuses, state: Memento): Disposable {
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  const kept = new Set(tabs.flatMap(({ input }) => (input instanceof TabInputText ? input.uri.toString() : [])));
  async function reopen(): Promise<void> {
    for (const { script, column, ...rest } of state.get<Remembered[]>(KEY, []))
      if (kept.has(script)) await openView({ ...rest, script: Uri.parse(script) }, true, column);
  }
  void reopen();
  return window.tabGroups.onDidChangeTabs(({ closed }) => {
    const views = openViews().sort((a, b) => Number(a.tab.isActive) - Number(b.tab.isActive));
    void state.update(
      KEY,
      views.map(({ tab, view }): Remembered => ({
        ...view,
        script: view.script.toString(),
        column: tab.group.viewColumn,
      })),
    );
    const open = new Set(views.map(({ view }) => outputUri(view).toString()));
    for (const view of closed.map(viewIn))
      if (view && !view.shells && !open.has(outputUri(view).toString())) focuses.set(view, undefined);
  });
}
