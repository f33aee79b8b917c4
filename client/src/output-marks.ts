import { type DecorationRenderOptions, type Disposable, Range, type TextEditor, ThemeColor, window } from "vscode";
import type { Output } from "../../server/src/lsp/protocol";

type Marks = Output["marks"];

/** As in the hover. The diff editor drops a decoration that changes the font. */
const STYLES: Readonly<Record<Marks[number]["kind"], DecorationRenderOptions>> = {
  blank: { color: new ThemeColor("textLink.foreground") },
  control: { color: new ThemeColor("textLink.foreground"), backgroundColor: "#3794ff30", borderRadius: "3px" },
  gap: { color: new ThemeColor("debugTokenExpression.name"), backgroundColor: "#b180d728", borderRadius: "3px" },
  tried: { backgroundColor: new ThemeColor("diffEditor.insertedTextBackground"), textDecoration: "underline dotted" },
  remark: { color: new ThemeColor("descriptionForeground") },
};

export interface Painter extends Disposable {
  readonly paint: (editor: TextEditor, marks: Marks) => void;
}

/** Colours what in an output view is not the script's own text. */
export function createPainter(): Painter {
  const types = Object.entries(STYLES).map(
    ([kind, style]) => [kind, window.createTextEditorDecorationType(style)] as const,
  );
  return {
    paint(editor, marks): void {
      for (const [kind, type] of types) {
        const own = marks.filter((mark) => mark.kind === kind);
        editor.setDecorations(
          type,
          own.map(({ line, start, end }) => new Range(line, start, line, end)),
        );
      }
    },
    dispose: () => types.forEach(([, type]) => type.dispose()),
  };
}
