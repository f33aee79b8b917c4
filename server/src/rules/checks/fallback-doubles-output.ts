import { textOf } from "../../bytes/source";
import type { Command, Simple } from "../../syntax/tree";
import { shown } from "../evidence/blame";
import { hasOption, type ProgramCall, typedInvocationOf } from "../evidence/invocations";
import { nodesIn } from "../evidence/outline";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

/** What a program prints as it fails, if it is one that does. */
function printedOnFailure(invocation: ProgramCall, command: Simple, isAfterFailure: boolean): string | undefined {
  const { name, args } = invocation;
  if (name === "wc") return isAfterFailure && args.length === 1 ? "0" : undefined;
  // Where that file is, it has such lines.
  if (textOf(command).includes("/cpuinfo")) return undefined;
  if (name === "expr") return args[1] === "-" && args.length === 3 ? "0" : undefined;
  if (/^(?:[zx]?[ef]?grep|pgrep)$/.test(name))
    return hasOption(invocation, "c", "--count") && !hasOption(invocation, "q", "--quiet") ? "0" : undefined;
  if (name === "curl")
    return /\s(?:-\w*w|--write-out)[ =]*["']?%\{(?:http|response)_code\}/.test(textOf(command)) ? "000" : undefined;
  if (name !== "systemctl" || hasOption(invocation, "q", "--quiet")) return undefined;
  return args.includes("is-active") ? "inactive" : args.includes("is-enabled") ? "disabled" : undefined;
}

function writesElsewhere({ redirects }: Simple): boolean {
  return redirects.some(
    (each) => each.kind === "redirect" && each.operator.includes(">") && (each.descriptor ?? 1) === 1,
  );
}

/** The word or two that a fallback prints in place of a value. */
function fallbackValue(command: Command | undefined): string | undefined {
  if (command?.kind !== "simple" || writesElsewhere(command)) return undefined;
  const { name, args } = typedInvocationOf(command);
  const [value = "", more] = args.filter((arg) => !/^(?:-n|%[sd](?:\\n)?)$/.test(arg));
  return /^(?:echo|printf)$/.test(name) && more === undefined && /^[\w/?-]+(?: \w+)?(?:\\n)?$/.test(value)
    ? value.replace("\\n", "")
    : undefined;
}

function* check({ script, outline }: Review): Iterable<Report> {
  if (!/\|\|[\s\\]*(?:echo|printf)/.test(script.source.text)) return;
  const pipefail = script.source.text.search(/^[^#\n]*\bset .*-\w*o pipefail/m);
  for (const list of nodesIn(script, "and-or")) {
    const { commands, operators } = list;
    const [tried, fallback] = commands.slice(-2);
    const command = tried?.kind === "pipeline" ? tried.stages.at(-1) : tried;
    const value = operators.at(-1) === "||" ? fallbackValue(fallback) : undefined;
    if (!fallback || value === undefined || command?.kind !== "simple" || writesElsewhere(command)) continue;
    const invocation = typedInvocationOf(command);
    // Under pipefail, a grep that finds nothing fails the pipeline, and wc has printed by then.
    const greps = tried !== command && /\bgrep /.test(tried ? textOf(tried) : "");
    const own = printedOnFailure(invocation, command, greps && pipefail >= 0 && pipefail < list.start);
    // A message on the screen does no harm after the command's own.
    if (own === undefined || (value.includes(" ") && outline.parentOf(list)?.kind !== "substitution")) continue;
    const both = `${own}${invocation.name === "curl" ? "" : "\n"}${value}`;
    yield {
      span: fallback,
      command: fallback,
      related: [{ span: command, message: "This prints, and then fails" }],
      message: () =>
        `${invocation.name} prints ${shown(own)} as it fails, so with this fallback the result is ${shown(both)}. Write || true.`,
    };
  }
}

export const fallbackDoublesOutput = {
  id: "fallback-doubles-output",
  summary: "A command prints and fails, and its fallback prints too.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: check,
} as const satisfies Rule;
