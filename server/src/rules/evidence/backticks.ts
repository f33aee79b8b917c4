import { textOf } from "../../bytes/source";
import { bytesOf, gap } from "../../bytes/text";
import type { Substitution } from "../../syntax/tree";
import type { View } from "../review";
import { type Around, aroundSpan, GAP } from "./flat";
import { typedInvocationOf } from "./invocations";

// Backticks that were meant as punctuation, where the shell runs what stands between them.

/** Commands that are put in a text for their output. */
const ALWAYS_WANTED =
  /^(date|hostname|whoami|pwd|uname|basename|dirname|tput|logname|nproc|uptime|expr|seq|gettext|eval_gettext)$/;
const OFTEN_WANTED =
  /^(id|cat|echo|printf|ls|sed|[gm]?awk|e?grep|cut|tr|head|tail|wc|sort|find|which|readlink|realpath|stat|df|du|free|who|ps|arch|tty|getconf|getent|lsb_release|uuidgen|mktemp|openssl|base64|\w{2,6}sum|pkg-config|dpkg(-\w+)?)$/;
const ASKS_FOR_OUTPUT = /\||version| -[vV]`|\bgit (rev-|describe|log|config)/;
/** The words before a command that the reader is told about. */
const MENTION = /\b(run|running|use|using|type|try|call|execute|see|with|via|like|the|or|e\.g\.|example|hint)[,:]? $/i;
const SQL =
  /\b(CREATE|SELECT|INSERT|GRANT|DROP|ALTER|USE|FROM|TABLE|DATABASE|NULL|KEY)\b|\b(create|drop|alter) (table|database)\b/;

const ADVICE = /\b(?:run|running|re-?run|use|using|type|try|call|execute|see|e\.g\.|example)[,:]? $/i;
/** What is said of a name, and never of a command's output. */
const SAID_OF_NAME =
  /^ (?:(?:is|was) (?:required|missing|needed|not (?:installed|available|in))|(?:command )?not (?:found|installed)|must be installed|command|option|flag)\b/;
const NAMES_TEXT = /(?:^|_)(?:version|tag|branch|name|file|path|dir|sha|ref|url|id)$/i;

function programIn({ body: [command] }: Substitution): string {
  const first = command?.kind === "pipeline" ? command.stages[0] : command;
  return first?.kind === "simple" ? typedInvocationOf(first).name : GAP;
}

/** `` `$version` ``, where the variable holds no command. */
function quotesValue(substitution: Substitution, view: View): boolean {
  const name = /^`\$\{?(\w+)\}?`$/.exec(textOf(substitution))?.[1];
  if (name === undefined) return false;
  const run = view.happenings("command").find(({ event }) => event.at === substitution.body[0]);
  const value = bytesOf(run?.event.fields[0]?.text ?? gap(name));
  return value === undefined ? NAMES_TEXT.test(name) : /^v?\d|^https?:|^[\w-]+\.(?!sh$|py$|pl$)\w+$/.test(value);
}

/** Old scripts put commands in their messages for the output, so there it takes more to tell. */
export function isPunctuationInMessage(substitution: Substitution, { before, after }: Around, view: View): boolean {
  if (substitution.body.length === 0) return after.startsWith("`");
  if (quotesValue(substitution, view)) return /[A-Za-z]{2}/.test(before + after);
  const [name, code] = [programIn(substitution), textOf(substitution)];
  if (name === GAP || ALWAYS_WANTED.test(name) || view.trace.functions.has(name) || ASKS_FOR_OUTPUT.test(code))
    return false;
  if (/^`(?:[-%]|[A-Z_]+(?:=\S*)?`|[\w-]+\.(?!sh`|py`|pl`)\w+`)/.test(code)) return true;
  if (/^`[\w-]+`$/.test(code) && SAID_OF_NAME.test(after)) return true;
  if (OFTEN_WANTED.test(name)) return false;
  return (
    ADVICE.test(before) ||
    (/\b(?:the|with|via|by|or) $/i.test(before) && /^(?: [a-z]+\b|[.,]?$)/.test(after) && !code.includes("$"))
  );
}

/** In SQL, backticks quote a name. */
export function isQuotedName(substitution: Substitution, { before, after }: Around): boolean {
  const name = programIn(substitution);
  if (/\s/.test(textOf(substitution)) || ALWAYS_WANTED.test(name) || OFTEN_WANTED.test(name)) return false;
  return SQL.test(`${before} ${after}`);
}

/** `` `parse_args` `` in a commit message. */
export function isBareName(substitution: Substitution, { trace }: View): boolean {
  const name = programIn(substitution);
  if (ALWAYS_WANTED.test(name) || OFTEN_WANTED.test(name) || trace.functions.has(name)) return false;
  return /^`[\w-]+`$/.test(textOf(substitution));
}

export function isPunctuationInDocument(substitution: Substitution, view: View): boolean {
  const { trace } = view;
  const [command] = substitution.body;
  // A Markdown fence starts with an empty pair.
  if (!command) return true;
  const { before, after } = aroundSpan(substitution);
  const name = programIn(substitution);
  if (ALWAYS_WANTED.test(name) || trace.functions.has(name)) return false;
  const code = textOf(substitution);
  if (isQuotedName(substitution, { before, after })) return true;
  if (name === GAP) return quotesValue(substitution, view);
  if (MENTION.test(before) && !/\$|\||version/.test(code)) return true;
  // A name with an underscore that is given a value is a function from a file that is not in sight.
  if (OFTEN_WANTED.test(name) || ASKS_FOR_OUTPUT.test(code) || (name.includes("_") && code.includes("$"))) return false;
  // A value after a label, or on a line of its own, is there for its output.
  const isValue = /[=:] {0,40}["']?$/.test(before) && !/^ +[a-z]/.test(after);
  const isSetting = /^\s*[a-z_]+ $/.test(before) && /^;?$/.test(after);
  return !isValue && !isSetting && /[A-Za-z]{2}/.test(before + after);
}
