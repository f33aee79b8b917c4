import { join } from "node:path";
import { run } from "../scripts/programs.mjs";
import { LIMIT_CASES, SOURCED_FILES, surrounded, TOO_LARGE } from "../test/robustness/limit-cases.mjs";
import { measure, SCRATCH, scratchFile, shellbytes } from "./measure.mjs";
import { cost, printTable, verdict } from "./table.mjs";

const CAP_SECONDS = 20;

function rowOf(name, text, statuses) {
  const file = scratchFile("limit.sh", text);
  const runs = ["show", "check"].map((command) => measure(shellbytes(command, file), CAP_SECONDS));
  const isMet = runs.every(({ ms, mb, status }) => ms <= 5000 && mb <= 512 && statuses.includes(status));
  const cells = runs.map((each) => cost(each) + (statuses.includes(each.status) ? "" : `, status ${each.status}`));
  return [name, ...cells, verdict("5 s, 512 MB", isMet)];
}

export function benchLimits() {
  for (const [name, text] of Object.entries(SOURCED_FILES)) scratchFile(name, text);
  run("mkfifo", [join(SCRATCH, "fifo")]);
  const rows = Object.entries(LIMIT_CASES).map(([name, body]) => rowOf(name, surrounded(body), [0, 1]));
  printTable(
    "Limits, one run each",
    ["script", "show", "check", "target"],
    [...rows, rowOf("an 11 MB file, refused", TOO_LARGE, [2])],
  );
}
