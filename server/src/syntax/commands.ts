import type * as Bash from "unbash";
import { lowerCondition } from "./conditions";
import { endOf, type TextFrame, startOf } from "./frame";
import { checkFunction, checkLoop, readLoopExpressions } from "./headers";
import { broken, fault, faultsOf, isTooDeep, type Reading, TOO_DEEP } from "./reading";
import { lowerRedirect } from "./redirects";
import { matchesAt, skipBlankLines, skipBlanks } from "./scanning";
import { lowerSimple } from "./simple";
import { addRedirectSites } from "./sites";
import { readArithmetic } from "./substitutions";
import type { CaseItem, Command, List, Word } from "./tree";
import { lowerWord, readWord } from "./words";

type Node = Bash.PipelineNode | Bash.AndOr | Bash.CompoundList;

const SPLIT_TOKEN = /[a-z&|;]*(?:\\\n)+[a-z&|;]/y;

/** unbash takes a `;` before `then`, `do` and the closing words even where the list has had its separator. */
function checkSeparator(reading: Reading, frame: TextFrame, last: Bash.Statement): void {
  const { text } = frame;
  let at = skipBlanks(text, last.end);
  if (matchesAt(SPLIT_TOKEN, text, at)) reading.features.add("split-token");
  if (!last.background && text[at] === ";" && !/[;&]/.test(text.charAt(at + 1))) at++;
  at = skipBlankLines(text, at);
  const inDocument = startOf(frame, at) < reading.documentsEnd;
  if (text[at] === ";" && !/[;&]/.test(text.charAt(at + 1)) && !inDocument)
    fault(reading, frame, at, "unexpected token ';'");
}

function endsInAssignment(command: Command | undefined): boolean {
  if (command?.kind === "and-or") return endsInAssignment(command.commands.at(-1));
  if (command?.kind === "pipeline") return endsInAssignment(command.stages.at(-1));
  if (command?.kind === "not") return endsInAssignment(command.command);
  return command?.kind === "simple" && command.words.length === 0;
}

export function lowerStatement(reading: Reading, frame: TextFrame, statement: Bash.Statement): Command {
  const command = lowerCommand(reading, frame, statement.command);
  // unbash drops a `|` that has a `!` after it.
  const next = skipBlanks(frame.text, statement.command.end);
  if (frame.text[next] === "|") fault(reading, frame, next, "expected a command after '|'");
  if (!statement.background) return command;
  if (endsInAssignment(command)) reading.features.add("background-assignment");
  if (frame.text[statement.end] === "!") reading.features.add("operator-lookalike");
  return {
    kind: "background",
    source: reading.source,
    start: command.start,
    end: endOf(frame, statement.end),
    command,
  };
}

function lowerList(reading: Reading, frame: TextFrame, { commands }: Pick<Bash.CompoundList, "commands">): List {
  const list = commands.map((statement) => lowerStatement(reading, frame, statement));
  const last = commands.at(-1);
  if (last) checkSeparator(reading, frame, last);
  return list;
}

export function lowerScript(reading: Reading, frame: TextFrame, script: Bash.ParsedScript): List {
  faultsOf(reading, frame, script);
  return lowerList(reading, frame, script);
}

function lowerStages(reading: Reading, frame: TextFrame, node: Bash.Pipeline): Command {
  const { source } = reading;
  const stages = node.commands.map((stage) => lowerCommand(reading, frame, stage));
  const [first] = stages;
  const end = stages.at(-1)?.end ?? endOf(frame, node.end);
  if (!first) return { kind: "simple", source, start: end, end, assignments: [], words: [], redirects: [] };
  if (stages.length === 1) return first;
  const withErrors = node.operators.map((operator) => operator === "|&");
  if (withErrors.includes(true)) reading.features.add("pipe-errors");
  return { kind: "pipeline", source, start: first.start, end, stages, withErrors };
}

function lowerPipeline(reading: Reading, frame: TextFrame, node: Bash.Pipeline): Command {
  const { source, features } = reading;
  const { prefixes, commands } = node;
  if (prefixes.length > 1 || commands.length === 0) features.add("odd-prefix");
  if (commands.length === 0 && !/^$|[;\n#]/.test(frame.text.charAt(skipBlanks(frame.text, node.end)))) {
    fault(reading, frame, node.end, "expected a command");
  }
  reading.depth += prefixes.length;
  const tooDeep = prefixes.length > 1 && isTooDeep(reading, frame, node.pos);
  let command = tooDeep ? broken(reading, frame, node.pos, node.end, TOO_DEEP) : lowerStages(reading, frame, node);
  reading.depth -= prefixes.length;
  for (const prefix of tooDeep ? [] : prefixes.toReversed()) {
    if (prefix.type === "Time") features.add(prefix.end === prefix.keywordEnd ? "time" : "time-option");
    else if (frame.text[prefix.end] === "(") features.add("negated-subshell");
    const kind = prefix.type === "Time" ? "time" : "not";
    command = { kind, source, start: startOf(frame, prefix.pos), end: command.end, command };
  }
  return command;
}

/** zsh or ksh takes these for reserved words even here. */
function lowerCaseWord(reading: Reading, frame: TextFrame, word: Bash.Word): Word {
  if (word.text === "!" || word.text === "{" || word.text === "[[") reading.features.add("reserved-lookalike");
  return lowerWord(reading, frame, word);
}

function lowerCaseItem(reading: Reading, frame: TextFrame, item: Bash.CaseItem): CaseItem {
  const terminator = item.terminator ?? ";;";
  if (terminator !== ";;") reading.features.add(terminator === ";&" ? "case-fallthrough" : "case-resume");
  const patterns = item.pattern.map((pattern) => lowerCaseWord(reading, frame, pattern));
  return { patterns, body: lowerList(reading, frame, item.body), terminator };
}

function columnOfLine(text: string, at: number): number {
  let first = at;
  while (first > 0 && (text[first - 1] === " " || text[first - 1] === "\t")) first--;
  return first === 0 || text[first - 1] === "\n" ? at - first : -1;
}

const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["If", "fi"],
  ["For", "done"],
  ["Select", "done"],
  ["While", "done"],
  ["ArithmeticFor", "done"],
  ["Case", "esac"],
  ["BraceGroup", "}"],
  ["Subshell", ")"],
  ["TestCommand", "]]"],
]);

/** The end of a compound command. One that is never closed runs to the end of the text, as far as we can tell. */
function closedEnd(reading: Reading, frame: TextFrame, node: Bash.CompoundCommand): number {
  const closer = CLOSERS.get(node.type);
  if (closer === undefined) return node.end;
  const { text } = frame;
  if (node.end === node.pos || (node.type === "If" && text.startsWith("elif", node.end))) {
    reading.suspects.push({ at: startOf(frame, node.pos), kind: "unclosed" });
    return text.length;
  }
  if (!text.endsWith(closer, node.end) && text[node.end - 1] !== "}") reading.features.add("split-token");
  const opened = columnOfLine(text, node.pos);
  const closed = columnOfLine(text, node.end - closer.length);
  if (closed >= 0 && closed < opened) reading.suspects.push({ at: startOf(frame, node.pos), kind: "mispaired" });
  return node.end;
}

function lowerCompound(reading: Reading, frame: TextFrame, node: Bash.CompoundCommand): Command {
  const { source, features } = reading;
  const start = startOf(frame, node.pos);
  const end = endOf(frame, closedEnd(reading, frame, node));
  const list = (commands: Bash.CompoundList): List => lowerList(reading, frame, commands);
  if (matchesAt(SPLIT_TOKEN, frame.text, node.pos)) features.add("split-token");
  switch (node.type) {
    case "BraceGroup":
    case "Subshell":
      return { kind: node.type === "Subshell" ? "subshell" : "group", source, start, end, body: list(node.body) };
    case "If": {
      const branches = [node, ...node.elif].map(({ clause, then }) => ({ condition: list(clause), body: list(then) }));
      return { kind: "if", source, start, end, branches, otherwise: node.else && list(node.else) };
    }
    case "While":
      return {
        kind: "while",
        source,
        start,
        end,
        until: node.kind === "until",
        condition: list(node.clause),
        body: list(node.body),
      };
    case "For":
    case "Select": {
      if (node.type === "Select") features.add("select");
      checkLoop(reading, frame, node);
      const name = lowerWord(reading, frame, node.name);
      const words = node.wordlist?.map((word) => lowerWord(reading, frame, word));
      return { kind: node.type === "For" ? "for" : "select", source, start, end, name, words, body: list(node.body) };
    }
    case "ArithmeticFor": {
      features.add("arithmetic-for");
      const [initial, condition, update] = readLoopExpressions(reading, frame, node);
      return { kind: "arithmetic-for", source, start, end, initial, condition, update, body: list(node.body) };
    }
    case "Case": {
      const word = lowerCaseWord(reading, frame, node.word);
      return {
        kind: "case",
        source,
        start,
        end,
        word,
        items: node.items.map((item) => lowerCaseItem(reading, frame, item)),
      };
    }
    case "TestCommand":
      features.add("conditional");
      return { kind: "conditional", source, start, end, condition: lowerCondition(reading, frame, node.expression) };
    case "ArithmeticCommand": {
      features.add("arithmetic-command");
      const expression = readArithmetic(reading, frame, node.pos + 2, node.pos + 2 + node.body.length, readWord);
      return { kind: "arithmetic-command", source, start, end, expression };
    }
  }
}

function lowerRedirected(reading: Reading, frame: TextFrame, node: Bash.Redirected): Command {
  const inner = lowerCommand(reading, frame, node.command);
  const redirects = node.redirects.flatMap((redirect) => lowerRedirect(reading, frame, redirect) ?? []);
  const end = Math.max(inner.end, endOf(frame, node.end));
  const command: Command = {
    kind: "redirected",
    source: reading.source,
    start: inner.start,
    end,
    command: inner,
    redirects,
  };
  addRedirectSites(reading, command, redirects);
  return command;
}

function lowerCommand(reading: Reading, frame: TextFrame, node: Node): Command {
  if (node.type === "Command") return lowerSimple(reading, frame, node);
  const { source } = reading;
  const start = startOf(frame, node.pos);
  switch (node.type) {
    case "Pipeline":
      return lowerPipeline(reading, frame, node);
    case "Redirected":
      return lowerRedirected(reading, frame, node);
    case "AndOr": {
      const commands = node.commands.map((command) => lowerCommand(reading, frame, command));
      if (node.commands.some(({ end }) => matchesAt(SPLIT_TOKEN, frame.text, skipBlanks(frame.text, end)))) {
        reading.features.add("split-token");
      }
      return { kind: "and-or", source, start, end: commands.at(-1)?.end ?? start, commands, operators: node.operators };
    }
    case "Function": {
      checkFunction(reading, frame, node);
      const body = lowerCommand(reading, frame, node.body);
      return {
        kind: "function",
        source,
        start,
        end: body.end,
        name: node.name.text,
        keyword: node.pos < node.name.pos,
        body,
      };
    }
    case "Coproc": {
      reading.features.add("coproc");
      const command = lowerCommand(reading, frame, node.body);
      return { kind: "coproc", source, start, end: command.end, command };
    }
    case "CompoundList":
      return broken(reading, frame, node.pos, node.end, "expected a compound command");
    default: {
      if (isTooDeep(reading, frame, node.pos)) return broken(reading, frame, node.pos, node.end, TOO_DEEP);
      reading.depth++;
      const command = lowerCompound(reading, frame, node);
      reading.depth--;
      return command;
    }
  }
}
