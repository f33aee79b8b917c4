import { type Analysis, type Conversion, counted } from "../analysis";
import { echoesLeft } from "../files/unseen";
import { leftLine, reporterFor, rewriteFiles, type RewriteOptions } from "./rewrite";

/** Turns every echo into printf, and says why each one that stays does. */
export async function convert(paths: readonly string[], options: RewriteOptions): Promise<void> {
  const round = ({ fixes }: Analysis): Conversion => fixes.convertEchoes(undefined, { safe: !options.unsafe });
  const total = { files: 0, converted: 0 };
  const left: string[] = [];
  const undone = await rewriteFiles(paths, options, round, (rewritten) => {
    const { analysis } = rewritten;
    for (const each of echoesLeft(analysis, round(analysis).left)) left.push(leftLine(rewritten, each, "left"));
    total.files += Number(rewritten.applied > 0);
    total.converted += rewritten.applied;
  });
  const verb = options.diff ? "Would convert" : "Converted";
  const summary =
    total.converted + left.length + undone === 0
      ? "There is no echo to convert."
      : `${verb} ${counted(total.converted, "echo command")} in ${counted(total.files, "file")}, and left ${left.length}.`;
  const rest = undone > 0 ? ` Passed over ${counted(undone, "file")}.` : "";
  await reporterFor(paths, options)([...left, summary + rest]);
}
