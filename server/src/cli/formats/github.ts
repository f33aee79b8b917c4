import { relative } from "node:path";
import { type Finding, printable, type Severity } from "../../analysis";
import { pathBelow, type Project } from "../../files/project";
import { regionWithoutMark } from "../location";
import { projectsMet } from "../settings";
import { write } from "../terminal";
import type { Format } from "./format";

const COMMANDS: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  info: "notice",
  hint: "notice",
};

function escaped(text: string, special: RegExp): string {
  return printable(text).replace(special, encodeURIComponent);
}

/** A workflow command, which GitHub shows on the lines of a pull request. */
function annotation(level: string, name: string, properties: object, message: string): string {
  // GitHub finds a file by its path from the top of the checkout, whatever folder the step runs in.
  const file = pathBelow(process.env.GITHUB_WORKSPACE ?? ".", name);
  const list = Object.entries({ file, ...properties }).map(
    ([key, value]) => `${key}=${escaped(String(value), /[%:,]/g)}`,
  );
  return `::${level} ${list.join(",")}::${escaped(message, /%/g)}\n`;
}

function describe(name: string, { span, severity, message, rule }: Finding): string {
  const { line, column, endLine, endColumn } = regionWithoutMark(span);
  // Columns count only within one line, and the last is inclusive.
  const columns = line === endLine && { col: column, endColumn: Math.max(column, endColumn - 1) };
  return annotation(COMMANDS[severity], name, { line, endLine, ...columns, title: `shellbytes ${rule}` }, message);
}

function mistakesIn({ path, problems }: Project): string[] {
  return problems.map(({ message }) => annotation("error", relative(".", path), { title: "shellbytes" }, message));
}

export function githubFormat(): Format<string> {
  return {
    describe: (name, { findings }) =>
      findings()
        .map((each) => describe(name, each))
        .join(""),
    add: write,
    failed: (name, cause) => write(annotation("error", name, { title: "shellbytes" }, `Not checked: ${cause}`)),
    end: () => write(projectsMet().flatMap(mistakesIn).join("")),
  };
}
