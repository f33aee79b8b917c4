import { asRead } from "../readers/readers";
import type { Rule } from "../rule";

export const valueBreaksQuoting = {
  id: "value-breaks-quoting",
  summary: "A value ends the quotes that it is pasted into, in SQL or a generated script.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: asRead("value-breaks-quoting"),
} as const satisfies Rule;
