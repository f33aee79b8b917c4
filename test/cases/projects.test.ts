// Cases that are a named file, perhaps with others beside it, and what the built command must say about it.
import { describe, expect, it } from "vitest";
import { project } from "../cli/project";
import { readCases } from "../support/cases";
import { sampleOf } from "../support/scale";

interface ProjectCase {
  name: string;
  script: string;
  file?: string;
  beside?: Record<string, string>;
  flags?: string[];
  /** The last output command on this line has `output`, `shell` and `to`, and its preview does not match `untrue`. */
  line?: number;
  output?: string;
  shell?: string;
  to?: string;
  untrue?: string;
  files?: Record<string, string>;
  /** One of these fires. With none, nothing above a hint does. */
  rules?: string[];
  preset?: string;
  /** The output on `line` after `fix --unsafe`. */
  afterFix?: string;
}

type Segments = ({ hex: string } | { unknown: string })[];
interface Shown {
  sites: { line: number; output: Segments; shell: string; to: string }[];
  files: { path: Segments; content: Segments }[];
}
interface Checked {
  error?: string;
  findings: { rule: string; severity: string }[];
}

const spelled = (segments: Segments = []) =>
  segments.map((each) => ("hex" in each ? Buffer.from(each.hex, "hex").toString() : `‹${each.unknown}›`)).join("");

/** `‹x›` stands for a gap that has x in its name. */
const patternOf = (wanted: string) =>
  new RegExp(`^${wanted.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replace(/‹([^›]*)›/g, "‹[^›]*$1[^›]*›")}$`);

function holds({ file = "case.sh", flags = [], line, ...wanted }: ProjectCase) {
  const { run } = project({ ...wanted.beside, [file]: wanted.script });
  const show = () => (JSON.parse(run(["show", "--json", ...flags, file]).stdout) as [Shown])[0];
  const commandIn = ({ sites }: Shown) => sites.findLast((each) => each.line === line);

  const shown = line || wanted.files ? show() : { sites: [], files: [] };
  const command = commandIn(shown);
  if (line) expect(command).toBeDefined();
  if (wanted.output !== undefined) expect(spelled(command?.output)).toMatch(patternOf(wanted.output));
  if (wanted.shell) expect(command?.shell).toBe(wanted.shell);
  if (wanted.to) expect(command?.to).toBe(wanted.to);
  if (wanted.untrue) expect(run(["show", ...flags, `${file}:${line}`]).stdout).not.toMatch(new RegExp(wanted.untrue));
  for (const [path, content] of Object.entries(wanted.files ?? {})) {
    const written = shown.files.find((each) => patternOf(path).test(spelled(each.path)));
    expect(written && spelled(written.content), path).toMatch(patternOf(content));
  }
  if (wanted.rules) {
    const { stdout } = run(["check", "--format", "json", "--preset", wanted.preset ?? "default", file]);
    const [{ error, findings }] = JSON.parse(stdout) as [Checked];
    const fired = findings.filter(({ severity }) => severity !== "hint").map(({ rule }) => rule);
    expect(error).toBeUndefined();
    if (wanted.rules.length === 0) expect(fired).toEqual([]);
    else expect(fired).toContainEqual(expect.toBeOneOf(wanted.rules));
  }
  if (wanted.afterFix !== undefined) {
    run(["fix", "--unsafe", file]);
    expect(spelled(commandIn(show())?.output)).toMatch(patternOf(wanted.afterFix));
  }
}

describe.each(["truths", "files", "readers", "hosts", "intents"])("%s", (suite) => {
  it.each(sampleOf(readCases<ProjectCase>(suite), 4))("$name", (each) => {
    expect.hasAssertions();
    holds(each);
  });
});
