import type { Level, Preset, RuleInfo } from "./rule";

export interface RuleSettings {
  readonly preset?: Preset | undefined;
  /** A level for each rule id, which wins over the preset. */
  readonly rules?: Readonly<Record<string, Level | undefined>> | undefined;
}

export function levelOf(rule: RuleInfo, { preset, rules }: RuleSettings): Level {
  return rules?.[rule.id] ?? (rule.preset === "default" || preset === "strict" ? rule.level : "off");
}
