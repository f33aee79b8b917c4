import type { Source } from "../../server/src/bytes/source";
import type { ShellName } from "../../server/src/dialects/dialect";
import { evaluate, type World } from "../../server/src/evaluate/interpreter";
import type { Trace } from "../../server/src/evaluate/state/record";
import { parseScript } from "../../server/src/syntax/parse";
import { detectTargets } from "../../server/src/syntax/targets";

/** What the interpreter sees in one shell, without recovery, previews, rules or fixes. */
export function traceOf(script: string | Source, shell: ShellName = "bash", world: Partial<World> = {}): Trace {
  const parsed = parseScript(typeof script === "string" ? { text: script } : script);
  return evaluate(parsed, detectTargets(parsed, { shell }), { parse: parseScript, ...world }).trace(shell);
}
