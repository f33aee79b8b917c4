import type { SiteRun } from "../review";
import { inEachRun, type Report, type Rule } from "../rule";

function check({ site }: SiteRun): Report {
  return {
    span: site.kind === "echo" ? site.name : site,
    message: () => "echo reads options and backslashes in its own way in each shell. printf does the same in all.",
  };
}

export const preferPrintf = {
  id: "prefer-printf",
  summary: "Any echo: its options and escapes differ among shells.",
  level: "warning",
  preset: "strict",
  shellcheck: [],
  check: inEachRun(["echo"], check),
} as const satisfies Rule;
