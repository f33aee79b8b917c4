import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import { type Action, type CommandLink, type Explanation, printable, renderMarkdown, renderText } from "../analysis";
import type { Client } from "./client";
import { HOVER_COMMAND, type HoverLink } from "./protocol";
import type { Script } from "./script";

function plainHover(value: string): Hover {
  return { contents: { kind: MarkupKind.PlainText, value } };
}

function withNote(explanation: Explanation, text: string | undefined): Explanation {
  if (text === undefined) return explanation;
  return { ...explanation, blocks: [...explanation.blocks, { kind: "notes", lines: [[{ role: "quiet", text }]] }] };
}

/** Says why a statement has no preview. */
function unreadHover({ analysis }: Script, offset: number): Hover | null {
  const problem = analysis.problems.find(({ start, end }) => start <= offset && offset < end);
  return problem ? plainHover(`shellbytes cannot read this: ${printable(problem.message)}.`) : null;
}

export async function hoverAt(script: Script, position: Position, client: Client): Promise<Hover | null> {
  const { previews } = await script.withTriedValues();
  const offset = script.offsetAt(position);
  const found = previews.explainAt(offset, { assumesUtf8: script.saved.assumesUtf8 });
  if (!found) return unreadHover(script, offset);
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
  return plainHover(`shellbytes cannot read this file: ${message}.`);
}
