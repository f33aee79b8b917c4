import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
  type Diagnostic,
} from "vscode-languageserver";
import type { Client } from "./client";
import { type Edit, type Fix, RULES, type Selection, whyNotFixed } from "../analysis";
import { fixAllEdits, prepareEchoes } from "./batches";
import { commandFor } from "./command";
import { diagnosticOf, isChecked } from "./diagnostics";
import { isVisible, workspaceEditOf } from "./edits";
import type { Pause } from "./idle";
import type { Platform } from "./platform";
import type { OpenScript } from "./open-script";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.shellbytes`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL];
/** ShellCheck has a fix of its own for these, which is the same as the one here. */
const SHELLCHECK_FIXES: ReadonlyMap<string, number> = new Map([["quote-expansion", 2086]]);

interface Offer extends Pick<Fix, "id" | "title" | "keepsBytes"> {
  readonly kind: CodeActionKind;
  readonly edits: readonly Edit[];
  readonly answers?: Fix["answers"];
  readonly preferred?: boolean;
}

export function takesLiterals({ capabilities }: Client): boolean {
  return capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
}

function kindOf(script: OpenScript, { answers }: Pick<Fix, "answers">): CodeActionKind {
  return answers.length > 0 && isChecked(script) ? CodeActionKind.QuickFix : CodeActionKind.RefactorRewrite;
}

function offersAt(script: OpenScript, selection: Selection, quick: boolean): Offer[] {
  return script.analysis.fixes.at(selection, { quick }).flatMap((fix): Offer[] => {
    const kind = kindOf(script, fix);
    if (isChecked(script)) return [{ ...fix, kind }];
    // With no findings on show, a fix is only a rewrite, and there is no rule to disable.
    return fix.id === "disable-rule" ? [] : [{ ...fix, kind, answers: [] }];
  });
}

/** Editors list quick fixes first. So the one action for a whole selection becomes one, where it answers any finding. */
function withSelectionFirst(offers: Offer[]): Offer[] {
  const [first, ...rest] = offers;
  const answers = rest.flatMap(({ id, answers = [] }) => (id === "echo-to-printf" ? answers : []));
  if (first?.id !== "convert-echoes" || answers.length === 0) return offers;
  return [{ ...first, kind: CodeActionKind.QuickFix, answers, preferred: true }, ...rest];
}

async function fixAllOffer(script: OpenScript, pause: Pause): Promise<Offer[]> {
  const edits = isChecked(script) && !whyNotFixed(script.project) ? await fixAllEdits(script, pause) : [];
  const title = "Apply every shellbytes fix that keeps the bytes";
  return edits.length === 0 ? [] : [{ id: "fix-all", title, keepsBytes: true, kind: FIX_ALL, edits }];
}

/** Where ShellCheck reports the same fault, its fix is the preferred one, and is not offered twice. */
function besideShellCheck(script: OpenScript, offer: Offer, diagnostics: readonly Diagnostic[]): Offer[] {
  const codes = (offer.answers ?? []).flatMap(({ rule, span }) => {
    const own: readonly number[] = RULES.find(({ id }) => id === rule)?.shellcheck ?? [];
    return diagnostics.flatMap(({ source = "", code, range }) => {
      const { start, end } = script.selectionOf(range);
      const number = Number(String(code).replace(/^SC/, ""));
      return /shellcheck/i.test(source) && own.includes(number) && start <= span.end && span.start <= end ? number : [];
    });
  });
  if (codes.length === 0) return [offer];
  return codes.includes(SHELLCHECK_FIXES.get(offer.id) ?? 0) ? [] : [{ ...offer, preferred: false }];
}

function refusalsAt(script: OpenScript, selection: Selection): CodeAction[] {
  return script.analysis.fixes.refusedAt(selection, { quick: true }).map((fix) => ({
    title: fix.title,
    kind: kindOf(script, fix),
    disabled: { reason: `${fix.reason.charAt(0).toUpperCase()}${fix.reason.slice(1)}.` },
    data: { fix: fix.id, keepsBytes: false },
  }));
}

export async function actionsFor(
  script: OpenScript,
  { range, context }: CodeActionParams,
  client: Client,
  platform: Platform,
  pause: Pause,
): Promise<(CodeAction | Command)[]> {
  if (script.buffer.facts.passive || !script.analysis.hasShell) return [];
  const { only, triggerKind, diagnostics } = context;
  const isAskedFor = (kind: string): boolean => only?.some((asked) => `${kind}.`.startsWith(`${asked}.`)) ?? false;
  const isWanted = (kind = ""): boolean => !only || isAskedFor(kind);
  const selection = script.selectionOf(range);
  const isInvoked = triggerKind !== CodeActionTriggerKind.Automatic;
  const rewrites = isWanted(CodeActionKind.RefactorRewrite);
  const converts = rewrites && isInvoked && selection.start < selection.end;
  if (converts) await prepareEchoes(script, selection, pause);
  const hasMenu = rewrites || isWanted(CodeActionKind.QuickFix);
  // An editor with one menu for all, such as Helix, never names a kind. VS Code would hide it there.
  const fixesAll = isAskedFor(FIX_ALL) || (!only && isInvoked && !client.options.showsStatus);
  const menu = hasMenu ? offersAt(script, selection, !converts) : [];
  const offers = [...(only ? menu : withSelectionFirst(menu)), ...(fixesAll ? await fixAllOffer(script, pause) : [])];
  const actions = offers
    .filter(({ kind, edits }) => isWanted(kind) && isVisible(script, edits))
    .flatMap((offer) => besideShellCheck(script, offer, diagnostics))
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
  // A command keeps the fields of the literal too, for programs that read them without saying so.
  if (!takesLiterals(client))
    return actions.map((action) => ({ ...action, ...commandFor(action.edit, script.buffer) }));
  const showsRefused = hasMenu && isInvoked && client.capabilities.textDocument?.codeAction?.disabledSupport;
  return [...actions, ...(showsRefused ? refusalsAt(script, selection).filter(({ kind }) => isWanted(kind)) : [])];
}
