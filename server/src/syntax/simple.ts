import type * as Bash from "unbash";
import { lowerAssignment } from "./assignments";
import { endOf, type Frame, startOf } from "./frame";
import { fault, type Reading, skipBlanks, trimmed } from "./reading";
import { lowerRedirect } from "./redirects";
import { addCommandSite, addRedirectSites } from "./sites";
import type { Assignment, Command, Redirect, Simple, Word } from "./tree";
import { lowerWord } from "./words";

const RESERVED_ELSEWHERE = /^(?:repeat|foreach|end|nocorrect|namespace|-)$|^\{|^\[\[.|^[^\\'"$`/]+=/;
const RESERVED = /^(?:if|then|elif|else|fi|for|while|until|do|done|case|esac|select|function|time|coproc|!|\[\[)$/;

function checkName(reading: Reading, frame: Frame, node: Bash.Command, name: Bash.Word): void {
  const { text } = name;
  if (RESERVED_ELSEWHERE.test(text) || (node.prefix.length > 0 && RESERVED.test(text))) {
    reading.features.add("reserved-lookalike");
  }
  if (/^[<>]\(/.test(text)) reading.features.add("embedded-process");
  if (text === "]]" && node.prefix.length === 0) fault(reading, frame, name.pos, "unexpected token ']]'");
  // Bash reads on to the `]` of what may be a subscript, however far it is.
  if (/^[A-Za-z_]\w*\[[^\]]*$/.test(text)) fault(reading, frame, name.pos, "unterminated subscript");
  // unbash passes over a `(` after the name.
  const next = skipBlanks(frame.text, name.end);
  if (frame.text[next] === "(") fault(reading, frame, next, "unexpected token '('");
}

export function lowerSimple(reading: Reading, frame: Frame, node: Bash.Command): Command {
  const { name } = node;
  const start = startOf(frame, node.pos);
  const hole =
    name?.text === "\0" && reading.holes.findLast(({ command }) => command.start <= start && start < command.end);
  if (hole) {
    reading.sites.push(...hole.sites);
    for (const feature of hole.features) reading.features.add(feature);
    return hole.command;
  }
  const assignments: Assignment[] = [];
  const words: (Word | Assignment)[] = [];
  const redirects: Redirect[] = [];
  const addRedirect = (item: Bash.Redirection): void => {
    const redirect = lowerRedirect(reading, frame, item);
    if (redirect) redirects.push(redirect);
  };
  for (const item of node.prefix) {
    if (item.type === "Assignment") assignments.push(lowerAssignment(reading, frame, item));
    else addRedirect(item);
  }
  if (name) {
    checkName(reading, frame, node, name);
    words.push(lowerWord(reading, frame, name));
  }
  for (const item of node.suffix) {
    if (item.type === "Word") words.push(lowerWord(reading, frame, item));
    else if (item.type !== "Assignment") addRedirect(item);
    else if (name?.text === "alias") words.push(lowerWord(reading, frame, { pos: item.pos, end: item.end }));
    else {
      if (item.value.type === "ArrayValue" && (name?.text === "local" || name?.text === "declare"))
        reading.features.add("declared-array");
      words.push(lowerAssignment(reading, frame, item));
    }
  }
  const hasProcess = node.suffix.some((item) => item.type === "Word" && item.text.startsWith("<("));
  if (hasProcess && node.suffix.some((item) => item.type === "Word" && RESERVED.test(item.text))) {
    reading.features.add("embedded-process");
  }
  const { source } = reading;
  const command: Simple = {
    kind: "simple",
    source,
    start,
    end: endOf(frame, node.end),
    assignments: trimmed(assignments),
    words: trimmed(words),
    redirects: trimmed(redirects),
  };
  addCommandSite(reading, command);
  addRedirectSites(reading, command, redirects);
  return command;
}
