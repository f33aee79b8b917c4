import { asRead } from "../readers/readers";
import type { Rule } from "../rule";

export const invalidJsonOutput = {
  id: "invalid-json-output",
  summary: "Text that is meant as JSON does not parse, or free text is pasted into one of its strings.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["quotes-removed", "echo-mangles-data", "echo-option-printed", "echo-not-portable", "escape-not-expanded"],
  check: asRead("invalid-json-output"),
} as const satisfies Rule;
