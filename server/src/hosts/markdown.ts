import { type Node, Parser } from "commonmark";
import type { Source } from "../bytes/source";
import { asIs, decoder, type Fragment, type HostLanguage, type Mapped } from "../embedded/fragment";
import { parseScript } from "../syntax/parse";
import { type Starter, starterOfShebang } from "./starters";
import { endLine, indenting, type Line, linesOf, onOneLine, substituted } from "./values";

const SHELL_FENCE = /^\{?\.?(?:(bash|zsh|ksh|dash)|sh|shell(?:-?script)?)?(?:-?session|console|terminal)?(?![\w+#-])/i;
const MAY_HOLD_SHELL = /(?:```|~~~) *\{?\.?(?:[a-z]*sh|console|terminal)/i;
/** `$ `, `% `, `me@box:~$ `, `[me@box ~]# `, `(venv) $ `. A bare `# ` is more often a comment. */
const PROMPT =
  /^ *(?:\([\w.-]+\) ?)?(?:(?:[\w.-]+@[\w.-]+(?::[^\s$#]*)?|\[[\w.-]+@[^\]]*\]|~[\w/.-]*|(?:ba)?sh-[\d.]+) ?[$#%]|[$%❯]) +(?=\S)/;
const ROOT_PROMPT = /^# +(?=[a-z./])/;
const PLACEHOLDER = /(?<![<\\])<[A-Za-z][\w./:@|-]*(?: [\w./-]+)*>/g;
/** How many lines a command at a prompt may have. */
const MAX_LINES = 200;

/** A block's code, without the indentation and `>` marks of what it stands in. */
function codeOf(
  file: string,
  lines: readonly Line[],
  { sourcepos: [[first, column]], literal }: Node,
): Mapped | undefined {
  const margin = (lines[first - 1]?.text ?? "").slice(0, column - 1).replace(/[^>\s]/g, " ");
  const out = decoder(file, indenting(file, margin));
  for (const [index, code] of (literal ?? "").split("\n").slice(0, -1).entries()) {
    const line = lines[first + index];
    // Where a margin ends inside a tab, the rest of the tab is spaces.
    const kept = line?.text.endsWith(code) ? code : code.replace(/^ {1,3}/, "");
    if (!line?.text.endsWith(kept)) return undefined;
    if (kept !== code) out.add(" ".repeat(code.length - kept.length));
    endLine(out.copy(line.end - kept.length, line.end), line);
  }
  return out.done();
}

function parses(text: string): boolean {
  return parseScript({ text }).problems.length === 0;
}

/** Whether the shell would run this and prompt again. */
function isComplete(command: string): boolean {
  if (/(?<!\\)(?:\\\\)*\\\n$/.test(command)) return false;
  const { problems, sites } = parseScript({ text: command });
  return problems.length === 0 && sites.every((site) => site.kind !== "heredoc" || site.redirect.terminator);
}

/** The commands of a terminal session, without the prompts and the output. */
function commandsOf(session: Mapped, prompt: RegExp): Mapped {
  const out = decoder(session, onOneLine("a command at a prompt"));
  const lines = linesOf(session.text);
  for (const [index, first] of lines.entries()) {
    const typed = prompt.exec(first.text)?.[0];
    if (typed === undefined) continue;
    const parts = [[first.start + typed.length, first.next]];
    const command = (): string => parts.map(([from, to]) => session.text.slice(from, to)).join("");
    const continues = lines[index + 1]?.text.startsWith("> ");
    let isDone = isComplete(command());
    for (const line of isDone ? [] : lines.slice(index + 1, index + MAX_LINES)) {
      if (isDone || prompt.test(line.text)) break;
      parts.push([line.start + (continues ? (/^> ?/.exec(line.text)?.[0].length ?? 0) : 0), line.next]);
      isDone = isComplete(command());
    }
    for (const [from = 0, to = 0] of isDone ? parts : []) out.copy(from, to);
  }
  return out.done();
}

/** `<your token>` is for the reader to fill in, where the shell would not take it for text. */
function withPlaceholders(code: Mapped): Mapped {
  if (!new RegExp(PLACEHOLDER.source).test(code.text)) return code;
  const quotedOrPlaceholder = new RegExp(
    `'[^'\\n]*'|"[^"\\n]*"|<<-? *\\\\?["']?(\\w+)[^]*?^\\s*\\1$|${PLACEHOLDER.source}`,
    "gm",
  );
  return substituted(
    code,
    quotedOrPlaceholder,
    asIs,
    (out, from, to, [typed]) => /^<[^<]/.test(typed) && out.hole(from, to, typed),
  );
}

function scriptOf(block: Mapped, info: string): Fragment[] {
  const [fence = "", named] = SHELL_FENCE.exec(info) ?? [];
  const code = withPlaceholders(block);
  const lines = linesOf(code.text).map(({ text }) => text);
  const isSession = /session|console|terminal/i.test(fence);
  const opening = lines.find((line) => !/^\s*(?:#|$)/.test(line)) ?? "";
  const hasPrompts = isSession
    ? lines.some((line) => PROMPT.test(line))
    : PROMPT.test(opening) || lines.some((line) => line.startsWith("$ "));
  const prompt = hasPrompts ? PROMPT : isSession && ROOT_PROMPT.test(code.text) ? ROOT_PROMPT : undefined;
  const byFence: Starter = named
    ? { shell: named.toLowerCase(), reason: "from the fence" }
    : { shell: "bash", reason: "because that is what most readers' terminals run" };
  const starter = code.text.startsWith("#!") ? starterOfShebang(code.text) : byFence;
  const script = prompt && !code.text.startsWith("#!") ? commandsOf(code, prompt) : code;
  // Much that is fenced as shell is output, or a sketch of a command.
  const isCode = prompt !== undefined || !isSession || /^[a-z./]/.test(opening);
  return starter && isCode && script.text.trim() !== "" && parses(script.text) ? [{ ...starter, script }] : [];
}

/** A listing of `tree` is often fenced as shell, for the colours. */
const FOLDER_TREE = /^\s*[\u2502\u251c\u2514]/m;

function extract({ text }: Source): Fragment[] {
  if (!MAY_HOLD_SHELL.test(text)) return [];
  const lines = linesOf(text);
  const fragments: Fragment[] = [];
  const walker = new Parser().parse(text.replace(/^\ufeff/, "")).walker();
  for (let step = walker.next(); step; step = walker.next()) {
    const { type, info, literal, sourcepos } = step.node;
    if (type !== "code_block" || !info || !/[a-z]/i.test(SHELL_FENCE.exec(info)?.[0] ?? "")) continue;
    const [[first], [last]] = sourcepos;
    // Until its closing fence is typed, a block runs on through the prose below.
    const isClosed = last - first === (literal ?? "").split("\n").length;
    const code = isClosed && !FOLDER_TREE.test(literal ?? "") ? codeOf(text, lines, step.node) : undefined;
    if (code) fragments.push(...scriptOf(code, info).map((each) => ({ ...each, anchor: lines[first - 1]?.end })));
  }
  return fragments;
}

export const language: HostLanguage = { comment: ["<!-- ", " -->"], extract };
