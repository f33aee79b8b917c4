import type { Memento, TextDocumentChangeEvent } from "vscode";
import { type Anchor, followed } from "./anchor";
import type { View } from "./output-uri";

/** What a view shows of its script. */
export interface Focus {
  readonly form: "text" | "hex";
  readonly stream?: "stdout" | "stderr" | undefined;
  /** One command's bytes, in place of a stream. */
  readonly anchor?: Anchor | undefined;
}

/** The plain view of a script has one focus, its comparison another, and each written file a third. */
export interface Focuses {
  readonly of: (view: View) => Focus;
  readonly set: (view: View, focus: Focus | undefined) => void;
  readonly follow: (event: TextDocumentChangeEvent) => void;
}

const KEY = "views";

function keyOf({ script, shells, file }: View): string {
  return `${script.toString()} ${shells ? "comparison" : (file?.key ?? "")}`;
}

/** They are kept with the workspace, for the views that are opened again after a reload. */
export function createFocuses(state: Memento): Focuses {
  const focuses = new Map(state.get<[string, Focus][]>(KEY, []));
  const save = (): void => void state.update(KEY, [...focuses]);
  return {
    of: (view) => focuses.get(keyOf(view)) ?? { form: "text" },
    set(view, focus): void {
      if (focus) focuses.set(keyOf(view), focus);
      else focuses.delete(keyOf(view));
      save();
    },
    follow(event): void {
      const script = `${event.document.uri.toString()} `;
      for (const [key, { anchor, ...rest }] of focuses) {
        if (!anchor || !key.startsWith(script)) continue;
        focuses.set(key, { ...rest, anchor: followed(anchor, event) });
        save();
      }
    },
  };
}
