import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import { type Action, type CommandLink, type Explanation, renderMarkdown, renderText } from "../analysis";
import type { Client } from "./client";
import { HOVER_COMMAND, type HoverLink } from "./protocol";
import type { Script } from "./script";

function withNote(explanation: Explanation, text: string | undefined): Explanation {
  if (text === undefined) return explanation;
  return { ...explanation, blocks: [...explanation.blocks, { kind: "notes", lines: [[{ role: "quiet", text }]] }] };
}

export async function hoverAt(script: Script, position: Position, client: Client): Promise<Hover | null> {
  const { previews } = await script.withTriedValues();
  const found = previews.explainAt(script.offsetAt(position), { assumesUtf8: script.saved.assumesUtf8 });
  if (!found) return null;
  const explanation = withNote(found, script.saved.note);
  const range = script.rangeOf(explanation);
  if (!client.capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown)) {
    return { range, contents: { kind: MarkupKind.PlainText, value: renderText(explanation) } };
  }
  const link = (action: Action): CommandLink => ({
    command: HOVER_COMMAND,
    arguments: [
      {
        uri: script.buffer.uri,
        action: "place" in action ? { ...action, place: script.toClient(action.place) } : action,
      } satisfies HoverLink,
    ],
  });
  const value = renderMarkdown(explanation, client.options.richHovers ? { html: true, link } : { html: false });
  return { range, contents: { kind: MarkupKind.Markdown, value } };
}

export function refusalHover(message: string): Hover {
  return { contents: { kind: MarkupKind.PlainText, value: `shellbytes cannot read this file: ${message}.` } };
}
