import { counted } from "../analysis";
import { STANDARD_INPUT } from "./input";
import { leftLine, reporterFor, rewriteFiles, type RewriteOptions, type Rewritten } from "./rewrite";

export interface FixOptions extends RewriteOptions {
  readonly rule?: readonly string[];
}

const fixesIn = (count: number): string => `${count} ${count === 1 ? "fix" : "fixes"}`;

export async function fix(paths: readonly string[], options: FixOptions): Promise<void> {
  const { unsafe, rule: rules } = options;
  const isPatch = options.diff ?? paths.includes(STANDARD_INPUT);
  const total = { files: 0, withheld: 0 };
  const changed: string[] = [];
  const left: string[] = [];

  function count(rewritten: Rewritten): void {
    const { input, applied, analysis } = rewritten;
    // A patch comes with no count, and working one out costs another reading of the script.
    if (isPatch && !unsafe) return;
    const { fixes, undecided } = analysis.fixes.all({ unsafe: true, rules });
    if (applied > 0) changed.push(`${input.name}: ${fixesIn(applied)}`);
    if (unsafe) left.push(...undecided.map((each) => leftLine(rewritten, each, `${each.rule} is left to you`)));
    total.files++;
    total.withheld += fixes.length;
  }

  await rewriteFiles(paths, options, ({ fixes }) => fixes.all({ unsafe, rules }), count);
  const report = reporterFor(paths, options);
  if (isPatch) return report(left);
  // The report comes last, so that a reader that goes away cannot stop the work half way.
  const more = total.withheld > 0 ? ` --unsafe has ${fixesIn(total.withheld)} that may change the bytes.` : "";
  if (total.files > 0)
    await report([...changed, ...left, `Changed ${changed.length} of ${counted(total.files, "file")}.${more}`]);
}
