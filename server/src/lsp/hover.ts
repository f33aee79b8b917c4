import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import {
  type Action,
  type CommandLink,
  type Explanation,
  printable,
  renderMarkdown,
  renderText,
  sentenceAsMarkdown,
} from "../analysis";
import type { Client } from "./client";
import { HOVER_COMMAND, type HoverLink } from "./protocol";
import type { OpenScript } from "./open-script";

function plainHover(value: string): Hover {
  return { contents: { kind: MarkupKind.PlainText, value } };
}

function takesMarkdown({ capabilities }: Client): boolean {
  return capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false;
}

function withNote(explanation: Explanation, text: string | undefined): Explanation {
  if (text === undefined) return explanation;
  return { ...explanation, blocks: [...explanation.blocks, { kind: "notes", lines: [[{ role: "quiet", text }]] }] };
}

/** Says why a statement has no preview. */
function unreadHover({ analysis }: OpenScript, offset: number, client: Client): Hover | null {
  const problem = analysis.problems.find(({ start, end }) => start <= offset && offset < end);
  // In a document, much that is fenced as shell is only a sketch.
  if (!problem || analysis.host === "markdown") return null;
  const text = `shellbytes cannot read this: ${printable(problem.message)}.`;
  // The message quotes the script, and VS Code makes a link of an address even in plain text.
  return takesMarkdown(client)
    ? { contents: { kind: MarkupKind.Markdown, value: sentenceAsMarkdown(text) } }
    : plainHover(text);
}

export async function hoverAt(script: OpenScript, position: Position, client: Client): Promise<Hover | null> {
  if (!script.analysis.hasShell) return null;
  const { previews } = await script.withTriedValues();
  const offset = script.offsetAt(position);
  const found = previews.explainAt(offset, { assumesUtf8: script.saved.assumesUtf8 });
  if (!found) return unreadHover(script, offset, client);
  const explanation = withNote(found, script.saved.note);
  const range = script.rangeOf(explanation);
  if (!takesMarkdown(client)) {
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
