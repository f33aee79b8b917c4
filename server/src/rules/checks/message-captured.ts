import { encloses, type Span, textOf } from "../../bytes/source";
import { type Call, type Destination, routeOf, type Run } from "../../evaluate/interpreter";
import type { Substitution } from "../../syntax/tree";
import { asTyped, shown } from "../evidence/blame";
import { aroundSpan, flat } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import type { SiteRun, View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

const LOGGER =
  /^_*(?:\w+[_:.]+)?(?:log(?:ger)?|info|warn(?:ing)?|err(?:or)?|die|fail|fatal|abort|panic|debug|notice|note|msg|say|success)(?:_(?:info|warn(?:ing)?|err(?:or)?|debug|msg|message|success|exit))?$/i;
const ANNOUNCER = /^_*(?:print|echo|show|log)_(?:status|step|header|progress)$/;
const LEVEL =
  /^\W*(?:\[\s*(?:info|warn(?:ing)?|err(?:or)?|debug|fatal)\s*\]|(?:\S+ )?(?:info|warn(?:ing)?|error|debug|fatal):)\s*\S/i;
const PROGRESS = /^(?:==> |\[[*+!]\] )?[A-Z][a-z]+ing .*\.\.\.\n$|^(?:==>|\[[*+!]\]) [A-Z][a-z]+ing /;
/** A question, and then the `read` that takes the answer from the user. */
const PROMPT = /^\W*[A-Z].*[:?\]] ?\n?$/;
const THEN_READS = /^[\s;]*read\b[^<\n;]*(?:[\n;]|<\s*\/dev\/tty)/;
/** The commands that show or test a text, whatever it holds. */
const TAKES_TEXT = /^(?:echo|printf|print|test|\[|logger|mail|notify-send|dialog|whiptail|zenity)$|assert|expect|^$/;
const COLOURS = /(?:\x1b|\\(?:e|033))\[[\d;]*m/g;
const SENTENCE = /[A-Za-z]{2}[\]:,]? +\S/;
const ENDS_IN_FAILURE = /^[\s;]*(?:exit|return) +[1-9]/;
/** A variable that is there to collect messages. */
const COLLECTS =
  /(?:^|_)(?:out(?:put)?|logs?|err(?:ors?)?|msgs?|messages?|report|summary|body|text|stdout|warnings?)$/i;
const LOOK_AHEAD = 300;

function captureOf(destination: Destination): Substitution | undefined {
  const { end, steps } = routeOf(destination);
  const isKept =
    end.kind === "substitution" && end.node.kind === "substitution" && steps.every(({ name }) => name === "tee");
  return isKept && end.node.kind === "substitution" ? end.node : undefined;
}

/** The calls between a run and the `$(…)` around them, innermost first. */
function callsWithin({ call }: Run, capture: Span): Call[] {
  const calls: Call[] = [];
  for (let next = call; next; next = next.caller) {
    calls.push(next);
    if (encloses(capture, next.at)) return calls;
  }
  return [];
}

function isMessage({ site, run }: SiteRun, calls: readonly Call[]): boolean {
  const text = flat(run.output).replace(COLOURS, "");
  // A logger that is captured by itself is being used to format text.
  if (LOGGER.test(calls.at(-1)?.name ?? "")) return false;
  if (!SENTENCE.test(text)) return false;
  if (calls.slice(0, -1).some(({ name }) => LOGGER.test(name) || ANNOUNCER.test(name))) return true;
  const next = site.source.text.slice(site.end, site.end + 80);
  if (LEVEL.test(text) || PROGRESS.test(text) || (PROMPT.test(text) && THEN_READS.test(next))) return true;
  return ENDS_IN_FAILURE.test(next) && text.split(" ").length > 2;
}

/** Whether the script expects a message in the value: it prints it on failure, or searches it. */
function expectsMessage(capture: Substitution, { outline, trace }: View): boolean {
  const holder = outline.ancestorsOf(capture).find(({ kind }) => kind !== "word" && kind !== "double");
  if (textOf(capture).includes("2>&1")) return true;
  if (holder?.kind === "simple") {
    const { name } = typedInvocationOf(holder);
    return TAKES_TEXT.test(name) || LOGGER.test(name) || trace.functions.has(name);
  }
  if (holder?.kind !== "assignment") return holder?.kind !== "for";
  if (COLLECTS.test(holder.name)) return true;
  const value = String.raw`"?\$\{?${holder.name}\b\}?"?`;
  const { before } = aroundSpan(holder);
  const after = capture.source.text.slice(capture.end, capture.end + LOOK_AHEAD);
  const isTested = /\b(?:if|elif|while)\b/.test(before) || /^"?\s*(?:\\\s*)?(?:\|\||&&)|\$\?/.test(after);
  const isShown = new RegExp(String.raw`\b(?:echo|printf|die|\w*(?:log|err|warn|fail|fatal)\w*) .*${value}`, "i").test(
    after,
  );
  const addedTo = new RegExp(String.raw`\b(\w+)\+?=.*${value}`).exec(after)?.[1];
  return (
    (isTested && isShown) ||
    COLLECTS.test(addedTo ?? "") ||
    new RegExp(
      String.raw`case ${value} in|${value} (?:=~|[!=]?= \S*(?:err|fail|warn|\bok\b))|${value} \| e?grep`,
      "i",
    ).test(after)
  );
}

function* check(view: View): Iterable<Report> {
  const messages: (SiteRun & { readonly capture: Substitution; readonly calls: readonly Call[] })[] = [];
  const withValue = new Set<Substitution>();
  for (const siteRun of view.runs) {
    const { site, run } = siteRun;
    const capture = run.call && run.destination.kind !== "stdout" ? captureOf(run.destination) : undefined;
    const calls = capture ? callsWithin(run, capture) : [];
    if (!capture || calls.length === 0) continue;
    if (!("redirect" in site) && isMessage(siteRun, calls)) messages.push({ ...siteRun, capture, calls });
    else if (calls.length === 1 || !calls.some(({ name }) => LOGGER.test(name))) withValue.add(capture);
  }
  if (messages.length === 0) return;
  for (const { event } of view.happenings("command")) {
    const capture =
      event.runs === "program" && event.destination.kind === "substitution" ? event.destination.node : undefined;
    if (capture?.kind === "substitution") withValue.add(capture);
  }
  for (const { site, run, capture, calls } of messages) {
    if (!withValue.has(capture) || capture.source !== view.script.source || expectsMessage(capture, view)) continue;
    yield {
      span: "redirect" in site ? site : site.name,
      site,
      cause: calls.find(({ at }) => at.source === view.script.source)?.at,
      related: [{ span: capture, message: "It is captured here" }],
      message: () =>
        `${shown(run.output)} is captured by ${asTyped(capture)}, so it becomes part of the value and is never seen. Send it to >&2.`,
    };
  }
}

export const messageCaptured = {
  id: "message-captured",
  summary: "A log or error message lands in $(…), so it spoils the value and is never seen.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachShell(check),
} as const satisfies Rule;
