import type { Span } from "../../bytes/source";
import type { Script } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { shown } from "../evidence/blame";
import { around } from "../evidence/flat";
import { codeOf } from "../evidence/payload";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

/** Where a carriage return is data: inside quotes and here-docs. */
function quotedSpans({ lines }: Script): Span[] {
  const spans: Span[] = [];
  for (const { commands } of lines) {
    walk(commands, (node) => {
      if (node.kind === "heredoc" && node.terminator) spans.push(node.body);
      else if (node.kind === "double" || node.kind === "ansi") spans.push(node);
      else if (node.kind === "literal" && node.made === "single-quoted") spans.push(node);
      else return true;
      return false;
    });
  }
  return spans.sort((a, b) => a.start - b.start);
}

/** With classic Mac line ends, the shell sees one line: after a shebang, one long comment. */
function withoutLineFeeds(script: Script): Report[] {
  const { source } = script;
  const { text } = source;
  const start = text.indexOf("\r");
  if (source.within || text.trimEnd().includes("\n")) return [];
  if (quotedSpans(script).some((span) => span.start <= start && start < span.end)) return [];
  const result = text.startsWith("#") ? "one comment, and nothing runs" : "one line";
  return [
    {
      span: { source, start, end: start + 1 },
      message: () => `Lines end in ${shown("\r")} alone, so the whole file is ${result}. Save it with LF line ends.`,
    },
  ];
}

function check({ script }: Review): Report[] {
  const { source } = script;
  if (!source.text.includes("\r")) return [];
  if (!source.text.includes("\r\n")) return withoutLineFeeds(script);
  const quoted = quotedSpans(script);
  let next = 0;
  for (const { index } of codeOf(script).matchAll(/\r\n/g)) {
    while ((quoted[next]?.end ?? Infinity) <= index) next++;
    if ((quoted[next]?.start ?? Infinity) <= index) continue;
    const isFirstLine = index < 1000 && !source.text.slice(0, index).includes("\n");
    if (!isFirstLine && /^\s*#/.test(around(source.text, index, index).before)) continue;
    return [
      {
        span: { source, start: index, end: index + 1 },
        message: (who) =>
          `Lines end in ${shown("\r\n")}, and ${who("take")} the ${shown("\r")} as part of the last word. Save the file with LF line ends.`,
      },
    ];
  }
  return [];
}

export const carriageReturn = {
  id: "carriage-return",
  summary: "The script has CRLF or CR line ends.",
  level: "error",
  preset: "default",
  shellcheck: [1017],
  check,
} as const satisfies Rule;
