import type { Evaluation } from "../evaluate/evaluation";
import type { Finding } from "./finding";
import type { RuleSettings } from "./levels";

export { isRuleId, type RuleId, RULES } from "./catalogue";
export type { Finding } from "./finding";
export { levelOf, type RuleSettings } from "./levels";
export { parseProjectFile, PROJECT_FILE_NAME, type ProjectFile, type ProjectProblem } from "./project-file";
export {
  type Level,
  LEVELS,
  type Preset,
  PRESETS,
  type Related,
  type RuleInfo,
  SEVERITIES,
  type Severity,
} from "./rule";

/** The findings in the script's targets, in source order. `log` hears of a fault in a rule, which is then left out. */
export function findingsOf(
  _evaluation: Evaluation,
  _settings: RuleSettings,
  _log?: (message: string) => void,
): Finding[] {
  return [];
}
