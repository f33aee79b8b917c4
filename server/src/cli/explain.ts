import { RULES } from "../analysis";
import { rulePageOf } from "../files/rule-page";
import { write } from "./terminal";

/** With no rule, lists them all. */
export function explain(id: string | undefined): Promise<void> {
  if (id !== undefined) return write(rulePageOf(id));
  const width = Math.max(...RULES.map((rule) => rule.id.length));
  return write(RULES.map((rule) => `${rule.id.padEnd(width)}  ${rule.summary}\n`).join(""));
}
