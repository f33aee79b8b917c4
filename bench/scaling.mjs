import { measureRounds, scratchFile, shellbytes } from "./measure.mjs";
import { cost, count, printTable, times, verdict } from "./table.mjs";

const repeated = (size, line) => Array.from({ length: size }, (_, n) => `${line(n)}\n`).join("");

const branches = (size) => repeated(size, (n) => `if [ -f f${n} ]; then v${n}=a; else v${n}=b; fi; echo "$v${n}"`);
const functions = (size) => repeated(size, (n) => `f${n}() { local v="$1"; printf '%s\\n' "${n}: $v"; }; f${n} x`);
const findings = (size) => repeated(size, (n) => `echo "row ${n}\\tcell"`);
const heredoc = (size) => `v=x\ncat <<END\n${repeated(size, (n) => `row ${n} of $v`)}END\n`;

const CHECK = ["check"];
const SHOW = ["show", "--json"];
const WORKLOADS = [
  ["branches", branches, 1000, [CHECK, SHOW]],
  ["functions", functions, 1000, [CHECK, SHOW]],
  ["findings", findings, 1000, [CHECK, ["fix", "--diff", "--unsafe"]]],
  // Ten times this stays under the limit for one output, past which there is less to do.
  ["lines of one here-doc", heredoc, 6000, [CHECK, SHOW]],
];

export function benchScaling() {
  const costOf = (args, text) => measureRounds(shellbytes(...args, scratchFile("scaling.sh", `#!/bin/bash\n${text}`)));
  const startUp = costOf(CHECK, "");
  const rows = WORKLOADS.flatMap(([name, generate, size, commands]) =>
    commands.map((args) => {
      const [small, large] = [size, size * 10].map((each) => costOf(args, generate(each)));
      // Start-up is taken off both sides, or it would hide the growth.
      const ratios = ["ms", "mb"].map(
        (unit) => (large[unit] - startUp[unit]) / Math.max(small[unit] - startUp[unit], 1),
      );
      const target = verdict("12× or less", Math.max(...ratios) <= 12);
      return [`${count(size)} ${name}`, args.join(" "), cost(small), cost(large), ...ratios.map(times), target];
    }),
  );
  printTable(
    `Ten times the input (the ratios leave out start-up: ${cost(startUp)})`,
    ["input", "command", "once", "ten times", "time", "memory", "target"],
    rows,
  );
}
