import type * as Bash from "unbash";
import { lowerAssignment } from "./assignments";
import { endOf, type TextFrame, startOf } from "./frame";
import { fault, type Reading, trimmed } from "./reading";
import { lowerRedirect } from "./redirects";
import { skipBlanks } from "./scanning";
import { addCommandSite, addRedirectSites } from "./sites";
import type { Assignment, Command, Redirect, Simple, Word } from "./tree";
import { lowerWord } from "./words";

const RESERVED_ELSEWHERE = /^(?:repeat|foreach|end|nocorrect|namespace|-)$|^\{|^\[\[.|^[^\\'"$`/]+=/;
const RESERVED = /^(?:if|then|elif|else|fi|for|while|until|do|done|case|esac|select|function|time|coproc|!|\[\[)$/;

/** Without one of these, a command's name is the same to every shell. */
const ODD_NAME = new RegExp(`${RESERVED_ELSEWHERE.source}|[[\\]<>]`);

function checkSpelling(reading: Reading, frame: TextFrame, { text, pos }: Bash.Word, isFirst: boolean): void {
  if (RESERVED_ELSEWHERE.test(text) || (!isFirst && RESERVED.test(text))) reading.features.add("reserved-lookalike");
  if (/^[<>]\(/.test(text)) reading.features.add("embedded-process");
  if (text === "]]" && isFirst) fault(reading, frame, pos, "unexpected token ']]'");
  // Bash reads on to the `]` of what may be a subscript, however far it is.
  if (/^[A-Za-z_]\w*\[[^\]]*$/.test(text)) fault(reading, frame, pos, "unterminated subscript");
}

function checkName(reading: Reading, frame: TextFrame, name: Bash.Word, isFirst: boolean): void {
  if (!isFirst || ODD_NAME.test(name.text)) checkSpelling(reading, frame, name, isFirst);
  // unbash passes over a `(` after the name.
  const next = skipBlanks(frame.text, name.end);
  if (frame.text[next] === "(") fault(reading, frame, next, "unexpected token '('");
}

function lowerArgument(
  reading: Reading,
  frame: TextFrame,
  item: Bash.Assignment,
  name: string | undefined,
): Word | Assignment {
  if (name === "alias") return lowerWord(reading, frame, { pos: item.pos, end: item.end });
  if (item.value.type === "ArrayValue" && (name === "local" || name === "declare"))
    reading.features.add("declared-array");
  return lowerAssignment(reading, frame, item);
}

function addRedirect(reading: Reading, frame: TextFrame, item: Bash.Redirection, redirects: Redirect[]): void {
  const redirect = lowerRedirect(reading, frame, item);
  if (redirect) redirects.push(redirect);
}

/** What stands for the blanked line on which a command starts. */
function fillBlank(reading: Reading, start: number): Command | undefined {
  const blank = reading.blanks.findLast(({ command }) => command.start <= start && start < command.end);
  if (!blank) return undefined;
  reading.sites.push(...blank.sites);
  for (const feature of blank.features) reading.features.add(feature);
  return blank.command;
}

export function lowerSimple(reading: Reading, frame: TextFrame, node: Bash.Command): Command {
  const { name, prefix, suffix } = node;
  const start = startOf(frame, node.pos);
  const filling = name?.text === "\0" && fillBlank(reading, start);
  if (filling) return filling;
  const assignments: Assignment[] = [];
  const words: (Word | Assignment)[] = [];
  const redirects: Redirect[] = [];
  for (const item of prefix) {
    if (item.type === "Assignment") assignments.push(lowerAssignment(reading, frame, item));
    else addRedirect(reading, frame, item, redirects);
  }
  if (name) {
    checkName(reading, frame, name, prefix.length === 0);
    words.push(lowerWord(reading, frame, name));
  }
  let hasProcess = false;
  for (const item of suffix) {
    if (item.type === "Word") {
      words.push(lowerWord(reading, frame, item));
      hasProcess ||= item.text.startsWith("<(");
    } else if (item.type === "Assignment") words.push(lowerArgument(reading, frame, item, name?.text));
    else addRedirect(reading, frame, item, redirects);
  }
  if (hasProcess && suffix.some((item) => item.type === "Word" && RESERVED.test(item.text))) {
    reading.features.add("embedded-process");
  }
  const command: Simple = {
    kind: "simple",
    source: reading.source,
    start,
    end: endOf(frame, node.end),
    assignments: trimmed(assignments),
    words: trimmed(words),
    redirects: trimmed(redirects),
  };
  addCommandSite(reading, command);
  if (redirects.length > 0) addRedirectSites(reading, command, redirects);
  return command;
}
