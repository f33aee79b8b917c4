import { type CodeAction, CodeActionKind, type CodeActionParams, CodeActionTriggerKind } from "vscode-languageserver";
import type { Edit, Fix, Selection } from "../analysis";
import { convertEchoes, fixAllEdits } from "./batches";
import type { Client } from "./client";
import { diagnosticOf, isChecked } from "./diagnostics";
import { isVisible, workspaceEditOf } from "./edits";
import type { Pause } from "./idle";
import type { Platform } from "./platform";
import type { Script } from "./script";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.shellbytes`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL];

interface Offer extends Pick<Fix, "id" | "title" | "keepsBytes"> {
  readonly kind: CodeActionKind;
  readonly edits: readonly Edit[];
  readonly answers?: Fix["answers"];
  readonly preferred?: boolean;
}

function offersAt(script: Script, selection: Selection): Offer[] {
  return script.analysis.fixes.at(selection).flatMap((fix): Offer[] => {
    if (fix.answers.length === 0) return [{ ...fix, kind: CodeActionKind.RefactorRewrite }];
    if (isChecked(script)) return [{ ...fix, kind: CodeActionKind.QuickFix }];
    // With no findings on show, a fix is only a rewrite, and there is no rule to disable.
    return fix.id === "disable-rule" ? [] : [{ ...fix, kind: CodeActionKind.RefactorRewrite, answers: [] }];
  });
}

/** For editors that lack the command, which also converts the echos whose bytes may change. */
async function conversionOffer(script: Script, selection: Selection, pause: Pause): Promise<Offer[]> {
  const { edits, kept } = await convertEchoes(script, selection, true, pause);
  const title = `Convert ${kept} selected echos to printf (same bytes)`;
  return kept < 2
    ? []
    : [{ id: "convert-echoes", title, keepsBytes: true, kind: CodeActionKind.RefactorRewrite, edits }];
}

async function fixAllOffer(script: Script, pause: Pause): Promise<Offer[]> {
  const edits = isChecked(script) ? await fixAllEdits(script, pause) : [];
  const title = "Apply every shellbytes fix that keeps the bytes";
  return edits.length === 0 ? [] : [{ id: "fix-all", title, keepsBytes: true, kind: FIX_ALL, edits }];
}

export async function actionsFor(
  script: Script,
  { range, context }: CodeActionParams,
  client: Client,
  platform: Platform,
  pause: Pause,
): Promise<CodeAction[]> {
  if (script.buffer.facts.passive) return [];
  const { only, triggerKind } = context;
  const isAskedFor = (kind: string): boolean => only?.some((asked) => `${kind}.`.startsWith(`${asked}.`)) ?? false;
  const isWanted = (kind: string): boolean => !only || isAskedFor(kind);
  const selection = script.selectionOf(range);
  const rewrites = isWanted(CodeActionKind.RefactorRewrite);
  const converts = rewrites && triggerKind !== CodeActionTriggerKind.Automatic && selection.start < selection.end;
  const offers = [
    ...(rewrites || isWanted(CodeActionKind.QuickFix) ? offersAt(script, selection) : []),
    ...(converts ? await conversionOffer(script, selection, pause) : []),
    ...(isAskedFor(FIX_ALL) ? await fixAllOffer(script, pause) : []),
  ];
  return offers
    .filter(({ kind, edits }) => isWanted(kind) && isVisible(script, edits))
    .map(({ id, title, keepsBytes, kind, edits, answers = [], preferred }) => ({
      title,
      kind,
      edit: workspaceEditOf(script, edits, client),
      data: { fix: id, keepsBytes },
      ...(answers.length > 0 && {
        diagnostics: answers.map((finding) => diagnosticOf(script, finding, platform)),
        isPreferred: preferred,
      }),
    }));
}
