import {
  type Analysis,
  applyEdits,
  counted,
  type Finding,
  type Fix,
  lineOf,
  printable,
  type Selection,
  SEVERITIES,
  type Severity,
  type Source,
} from "../../analysis";
import { clipped, codeFrame, gutter, lineSpan, sourceText } from "../frame";
import { fileOf, placeOf } from "../location";
import { paint, type Style, write } from "../terminal";
import type { Format, Run } from "./format";

const LOOKS: Readonly<Record<Severity, { readonly style: Style; readonly noun: string }>> = {
  error: { style: "red", noun: "error" },
  warning: { style: "yellow", noun: "warning" },
  info: { style: "blue", noun: "note" },
  hint: { style: "cyan", noun: "hint" },
};
const MAX_LINES = 4;
/** Text beside a fix that is longer than this is left out. */
const MAX_CONTEXT = 100;

function labelled(label: string, text: string, style?: Style): string[] {
  const lines = text.replace(/\n$/, "").split("\n", MAX_LINES + 1);
  return lines.map((line, index) => {
    const shown = index < MAX_LINES ? sourceText(clipped(line)) : "…";
    return `${gutter(index === 0 ? label : "")} ${style ? paint(style, shown) : shown}`;
  });
}

/** In a host file or a string, a finding's site counts in the inner script, so the command is found by the finding's place. */
function siteOf({ source, previews }: Analysis, { site, span }: Finding): Selection | undefined {
  if (!site || site.source === source) return site;
  const place = previews.explainAt(span.start)?.place;
  return place?.kind === "site" ? place : undefined;
}

function bytesOf(analysis: Analysis, finding: Finding): string[] {
  const site = siteOf(analysis, finding);
  const place = site && ({ kind: "site", start: site.start, end: site.end } as const);
  const view = place && analysis.previews.output({ form: "text", shell: finding.shells[0], place });
  if (!view) return [];
  return [...labelled("bytes", view.summary, "faint"), ...(view.text.trim() === "" ? [] : labelled("", view.text))];
}

/** The lines that a fix touches, as they would read. */
function rewritten(source: Source, { edits }: Fix): string {
  const first = edits[0]?.start ?? 0;
  const last = edits.at(-1)?.end ?? 0;
  const lineAt = (offset: number): number => lineOf({ source, start: offset, end: offset });
  const lineStart = lineSpan(source, lineAt(first)).start;
  const lineEnd = lineSpan(source, lineAt(last)).end;
  const from = first - lineStart > MAX_CONTEXT ? first : lineStart;
  const to = lineEnd - last > MAX_CONTEXT ? last : lineEnd;
  const shifted = edits.map(({ start, end, text }) => ({ start: start - from, end: end - from, text }));
  return applyEdits(source.text.slice(from, to), shifted);
}

function describe(name: string, analysis: Analysis, finding: Finding, fix: Fix | undefined): string {
  const { span, severity, message, rule, related } = finding;
  const { style } = LOOKS[severity];
  const place = paint("bold", printable(placeOf(name, span)));
  const lines = [
    `${place}: ${paint(style, severity)}: ${printable(message)} ${paint("faint", `[${rule}]`)}`,
    ...codeFrame(span, style),
    ...related.flatMap((cause) =>
      labelled("see", printable(`${placeOf(fileOf(cause.span, analysis.source, name), cause.span)}: ${cause.message}`)),
    ),
    ...bytesOf(analysis, finding),
    ...(fix ? [...labelled("fix", fix.title), ...labelled("", rewritten(analysis.source, fix), "green")] : []),
  ];
  return `${lines.join("\n")}\n\n`;
}

/** One finding. */
interface Block {
  readonly text: string;
  readonly severity: Severity;
  readonly fixable: "safely" | "unsafely" | undefined;
}

export function textFormat(): Format<readonly Block[]> {
  const counts = new Map<Severity, number>();
  const fixable = { safely: 0, unsafely: 0 };
  let [files, unchecked] = [0, 0];

  function summary({ known, flags }: Run): string {
    const found = SEVERITIES.flatMap((severity) => {
      const count = counts.get(severity);
      return count ? [counted(count, LOOKS[severity].noun)] : [];
    });
    const none = known > 0 ? "No new findings" : "No findings";
    const sentences = [`${found.join(", ") || none} in ${counted(files, "file")}.`];
    if (unchecked > 0) sentences.push(`${counted(unchecked, "other file")} could not be checked.`);
    const fix = ["shellbytes fix", ...flags].join(" ");
    if (fixable.safely > 0) sentences.push(`\`${fix}\` mends ${fixable.safely} and keeps the bytes.`);
    if (fixable.unsafely > 0) sentences.push(`\`${fix} --unsafe\` mends ${fixable.unsafely} and may change the bytes.`);
    return sentences.join("\n");
  }

  return {
    describe: (name, analysis) =>
      analysis.findings().map((finding): Block => {
        const [fix] = analysis.fixes.answering(finding);
        const text = describe(name, analysis, finding, fix);
        const fixable = fix && fix.unclear === undefined ? (fix.keepsBytes ? "safely" : "unsafely") : undefined;
        return { text, severity: finding.severity, fixable };
      }),
    add(blocks): Promise<void> {
      files++;
      for (const block of blocks) {
        counts.set(block.severity, (counts.get(block.severity) ?? 0) + 1);
        if (block.fixable) fixable[block.fixable]++;
      }
      return write(blocks.map(({ text }) => text).join(""));
    },
    failed: () => void unchecked++,
    end: (run) => write(files > 0 ? `${summary(run)}\n` : ""),
  };
}
