export const SEVERITIES = ["error", "warning", "info", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const LEVELS = [...SEVERITIES, "off"] as const;
export type Level = (typeof LEVELS)[number];

export const PRESETS = ["default", "strict"] as const;
export type Preset = (typeof PRESETS)[number];

export interface RuleInfo {
  /** Also the name of its page, `docs/rules/<id>.md`. */
  readonly id: string;
  /** One sentence: when it fires. */
  readonly summary: string;
  /** Its level in a preset that has it. */
  readonly level: Severity;
  /** The mildest preset that has it. */
  readonly preset: Preset;
  /** `# shellcheck disable=` with one of these codes silences it. */
  readonly shellcheck: readonly number[];
}

export interface RuleSettings {
  readonly preset?: Preset | undefined;
  /** A level for each rule id, which wins over the preset. */
  readonly rules?: Readonly<Record<string, Level | undefined>> | undefined;
}

export function levelOf(rule: RuleInfo, { preset, rules }: RuleSettings): Level {
  return rules?.[rule.id] ?? (rule.preset === "default" || preset === "strict" ? rule.level : "off");
}
