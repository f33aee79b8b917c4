import { asRead } from "../readers/readers";
import type { Rule } from "../rule";

export const githubFileFormat = {
  id: "github-file-format",
  summary: "$GITHUB_OUTPUT or $GITHUB_ENV gets several lines as name=value, or a block that is not closed.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["base64-wraps", "escape-not-expanded"],
  check: asRead("github-file-format"),
} as const satisfies Rule;
