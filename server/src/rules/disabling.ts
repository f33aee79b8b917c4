import { lineStarts, positionAt, type Span } from "../bytes/source";
import { type Directive, directivesOf } from "../syntax/directives";
import type { Script } from "../syntax/tree";
import { RULES } from "./catalogue";
import type { Finding } from "./finding";
import type { RuleInfo } from "./levels";

const CODES = /^(?:SC)?(\d+)(?:-(?:SC)?(\d+))?$/;

function names({ tool, value }: Directive, rule: RuleInfo): boolean {
  return value.split(",").some((item) => {
    if (tool === "shellbytes") return item === rule.id || item === "all";
    if (item === "all") return rule.shellcheck.length > 0;
    const [, from, to] = CODES.exec(item) ?? [];
    // ShellCheck leaves out the end of a range.
    return rule.shellcheck.some((code) => (to ? code >= Number(from) && code < Number(to) : code === Number(from)));
  });
}

/** Where the comments at the top of the file end, if a blank line follows them. */
function headerEnd(text: string): number {
  let at = text.startsWith("\ufeff") ? 1 : 0;
  while (text[at] === "#") at = text.indexOf("\n", at) + 1 || text.length;
  return /^[ \t\r]*(\n|$)/.test(text.slice(at, at + 200)) ? at : 0;
}

/** A line that ends in a backslash can have no comment of its own. */
function continuedFrom({ source, start }: Span): number {
  const starts = lineStarts(source);
  let { line } = positionAt(source, start);
  while (line > 0 && /(?<!\\)(?:\\\\)*\\\n$/.test(source.text.slice(starts[line - 1], starts[line]).slice(-100)))
    line--;
  return starts[line] ?? 0;
}

function scopeOf({ tool, comment, ownLine, leading, covers }: Directive, header: number): Span | undefined {
  const { source } = comment;
  const isForFile = tool === "shellcheck" ? leading : comment.start < header;
  if (isForFile) return { source, start: 0, end: Infinity };
  if (ownLine) return covers;
  // After code, ShellCheck ignores its own comment, and ours covers that line.
  return tool === "shellbytes" ? { source, start: continuedFrom(comment), end: comment.end } : undefined;
}

/** Leaves out the findings that a `disable=` comment covers. They must be in source order. */
export function withoutDisabled(findings: Finding[], script: Script): Finding[] {
  if (findings.length === 0) return findings;
  const header = headerEnd(script.source.text);
  const scopes = directivesOf(script)
    .flatMap((directive) => {
      const scope = directive.key === "disable" && scopeOf(directive, header);
      return scope ? [{ directive, start: scope.start, end: scope.end }] : [];
    })
    .sort((a, b) => b.start - a.start);
  const disabledUntil = new Map<string, number>();
  return findings.filter(({ rule, span }) => {
    for (let scope = scopes.at(-1); scope && scope.start <= span.start; scopes.pop(), scope = scopes.at(-1)) {
      for (const each of RULES) {
        if (names(scope.directive, each))
          disabledUntil.set(each.id, Math.max(disabledUntil.get(each.id) ?? 0, scope.end));
      }
    }
    return span.start >= (disabledUntil.get(rule) ?? 0);
  });
}
