import {
  type InlayHint,
  type Range,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SemanticTokensLegend,
} from "vscode-languageserver";
import type { OpenScript } from "./open-script";

/** An escape that will be expanded, and one that will be printed as typed. */
export const TOKEN_LEGEND: SemanticTokensLegend = {
  tokenTypes: ["escapeSequence", "literalEscape"],
  tokenModifiers: [],
};

export async function inlayHintsIn(script: OpenScript, range: Range): Promise<InlayHint[]> {
  if (script.buffer.facts.passive) return [];
  const { previews } = await script.withTriedValues();
  const selection = script.selectionOf(range);
  return previews
    .hints(script.settings.inlayHints, selection)
    .filter(({ offset }) => selection.start <= offset && offset <= selection.end)
    .map(({ offset, label }) => ({ position: script.positionAt(offset), label: `→ ${label}`, paddingLeft: true }));
}

export function semanticTokensOf(script: OpenScript): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, end, expanded } of script.analysis.previews.escapes()) {
    const { line, character } = script.positionAt(start);
    builder.push(line, character, end - start, expanded ? 0 : 1, 0);
  }
  return { data: builder.build().data };
}
