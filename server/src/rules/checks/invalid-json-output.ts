import { lastCommasIn } from "../evidence/last-comma";
import { asRead } from "../readers/readers";
import type { Review } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

const parsed = asRead("invalid-json-output");

const inLoops = inEachShell(function* (view) {
  for (const { comma, closer, bracket } of lastCommasIn(view))
    yield {
      span: comma,
      related: [{ span: closer, message: "The list ends here" }],
      message: () => `The last turn of the loop writes this comma too, and JSON allows none before "${bracket}".`,
    };
});

function check(review: Review): Report[] {
  const found = [...parsed(review)];
  return found.length > 0 ? found : [...inLoops(review)];
}

export const invalidJsonOutput = {
  id: "invalid-json-output",
  summary: "Text that is meant as JSON does not parse, or free text is pasted into one of its strings.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["quotes-removed", "echo-mangles-data", "echo-option-printed", "echo-not-portable", "escape-not-expanded"],
  check,
} as const satisfies Rule;
