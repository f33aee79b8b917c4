import { type Span, textOf } from "../../bytes/source";
import { calledFrom, shown } from "../evidence/blame";
import { aroundSpan } from "../evidence/flat";
import { hasOption, type ProgramCall, invocationOf, programOf } from "../evidence/invocations";
import type { EventOf, HappeningOf, View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

const PLACES: Readonly<Record<EventOf<"nul-dropped">["by"], string>> = {
  substitution: "the result of $(…)",
  "$'": "a $'…' string",
  variable: "a variable",
  read: "what read takes in",
};

const FILE_WITH_NULS = /^\/proc\/[^/]+\/(cmdline|environ)$|^(if=)?\/dev\/(u?random|zero)$/;

const copiesNuls = ({ args }: ProgramCall): boolean => args.some((arg) => FILE_WITH_NULS.test(arg));

/** Programs whose output has NULs, and when. */
const WRITES_NULS: ReadonlyMap<string, (invocation: ProgramCall) => boolean> = new Map([
  ["find", ({ args }) => args.some((arg) => arg === "-print0" || /^%.*\\0$/.test(arg)) && !args.includes("-quit")],
  ["grep", (invocation) => hasOption(invocation, "Z", "--null")],
  ["git", ({ args }) => args.includes("-z")],
  ["env", (invocation) => hasOption(invocation, "0", "--null")],
  ["fd", (invocation) => hasOption(invocation, "0", "--print0")],
  ["locate", (invocation) => hasOption(invocation, "0", "--null")],
  ["openssl", ({ args }) => args.includes("-binary") && !args.includes("-out")],
  ["gzip", (invocation) => hasOption(invocation, "c") && !hasOption(invocation, "dlt")],
  ["sort", (invocation) => hasOption(invocation, "z", "--zero-terminated")],
  ["cat", copiesNuls],
  ["head", copiesNuls],
  ["dd", (invocation) => copiesNuls(invocation) && !invocation.args.some((arg) => arg.startsWith("of="))],
]);

/** `-d $'\0'` gives the empty argument, which means NUL; and `IFS=$'\0'` is the empty IFS that was wanted. */
function standsForEmpty(at: Span): boolean {
  const { before, after } = aroundSpan(at);
  const isForRead = /\s-\w*d ?$/.test(before) || (before.endsWith("IFS=") && /^ +read /.test(after));
  return isForRead && /^\$'\\(0{1,3}|x00?)'$/.test(textOf(at));
}

function mayWriteNuls({ event: { destination, runs, fields } }: HappeningOf<"command">): boolean {
  return destination.kind === "substitution" && runs !== "function" && WRITES_NULS.has(programOf(fields));
}

function* check(view: View): Iterable<Report> {
  for (const { event, command, call } of view.happenings("nul-dropped")) {
    if (event.by === "$'" && standsForEmpty(event.at)) continue;
    const lost = event.cut ? `${shown("\0")} and all that follows it` : shown("\0");
    yield {
      span: event.at,
      related: calledFrom(call),
      command,
      message: (who) => `${who("drop")} ${lost} from ${PLACES[event.by]}.`,
    };
  }
  if (view.trace.dialect.language.nul === "kept") return;
  for (const { event } of view.happenings("command").filter(mayWriteNuls)) {
    const { destination, fields, at } = event;
    if (destination.kind !== "substitution" || destination.node.kind !== "substitution") continue;
    const invocation = invocationOf(fields);
    if (!WRITES_NULS.get(invocation.name)?.(invocation)) continue;
    yield {
      span: destination.node,
      command: at,
      message: (who) =>
        `${who("drop")} each ${shown("\0")} that ${invocation.name} writes from ${PLACES.substitution}.`,
    };
  }
}

export const nulDropped = {
  id: "nul-dropped",
  summary: "A NUL is lost in a variable, an argument or $(\u2026).",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachShell(check),
} as const satisfies Rule;
