import { readFileSync } from "node:fs";
import { join } from "node:path";
import { RULES } from "../analysis";

/** Both packages ship the pages, beside the folder of the bundle. */
export function rulePagePath(id: string): string {
  return join(__dirname, "..", "docs", "rules", `${id}.md`);
}

/** A copy of the bundle alone has only the summary. */
export function rulePageOf(id: string): string {
  try {
    return readFileSync(rulePagePath(id), "utf8");
  } catch {
    return `# ${id}\n\n${RULES.find((rule) => rule.id === id)?.summary ?? ""}\n`;
  }
}
