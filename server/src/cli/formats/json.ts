import { jsonList } from "../json";
import { fileOf, regionOf } from "../location";
import type { Format } from "./format";

export function jsonFormat(): Format {
  const list = jsonList();
  return {
    add: list.add,
    describe: (file, { source, targets, findings, problems }) => ({
      file,
      targets: targets.shells,
      findings: findings().map(({ rule, severity, message, span, shells, related }) => ({
        rule,
        severity,
        message,
        ...regionOf(span),
        shells,
        related: related.map((cause) => ({
          file: fileOf(cause.span, source, file),
          message: cause.message,
          ...regionOf(cause.span),
        })),
      })),
      unread: problems.map((problem) => ({ message: problem.message, ...regionOf(problem) })),
    }),
    failed: (file, error) => list.add({ file, error, targets: [], findings: [], unread: [] }),
    excluded: (file) => list.add({ file, excluded: true, targets: [], findings: [], unread: [] }),
    end: list.end,
  };
}
