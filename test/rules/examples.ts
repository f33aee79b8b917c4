import { describe, expect, test } from "vitest";
import { type Finding, type RuleId, RULES, type Settings, textOf } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";

/** A script as it is typed. Only a backtick and `${` need a backslash, which the script does not get. */
export function sh({ raw }: TemplateStringsArray): string {
  return raw.join("").replace(/\\(`|\$\{)/g, "$1");
}

/** Of a script, or of a workflow. */
export async function findingsIn(script: string, settings: Settings = {}): Promise<readonly Finding[]> {
  const path = script.startsWith("on: ") ? "/.github/workflows/example.yml" : undefined;
  return (await analyseScript({ text: script, path }, settings)).findings();
}

/** The default rules, and this one. */
export function settingsFor(rule: RuleId): Settings {
  return { rules: { [rule]: RULES.find(({ id }) => id === rule)?.level } };
}

export interface Examples {
  /** Scripts whose one finding is the rule's, at the «marked» range; and a part of its message. */
  readonly fires: readonly (readonly [name: string, script: string, message?: string])[];
  /** Scripts with no finding, or with only that of another rule. */
  readonly silent: readonly (readonly [name: string, script: string, instead?: RuleId])[];
}

export function testRule(rule: RuleId, { fires, silent }: Examples): void {
  describe("fires", () => {
    for (const [name, marked, message = ""] of fires) {
      test(name, async () => {
        const findings = await findingsIn(marked.replace(/[«»]/g, ""), settingsFor(rule));
        const [before = "", range] = marked.split(/[«»]/);
        expect(findings.map(({ rule, span }) => [rule, span.start, textOf(span)])).toEqual([
          [rule, before.length, range],
        ]);
        expect(findings[0]?.message).toContain(message);
        expect(findings[0]?.message).not.toMatch(/\p{Cc}/u);
      });
    }
  });
  describe("is silent", () => {
    for (const [name, script, instead] of silent) {
      test(name, async () => {
        const findings = await findingsIn(script, settingsFor(rule));
        expect(findings.map(({ rule }) => rule)).toEqual(instead ? [instead] : []);
      });
    }
  });
}
