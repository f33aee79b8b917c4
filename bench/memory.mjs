import { testssl } from "./cache.mjs";
import { countLines, measureRounds, shellbytes } from "./measure.mjs";
import { count, memory, printTable, time, verdict } from "./table.mjs";

const COMMANDS = [["check"], ["show", "--json"], ["fix", "--diff"]];

export function benchMemory() {
  const rows = COMMANDS.map((args) => {
    const { ms, mb } = measureRounds(shellbytes(...args, testssl()));
    return [args.join(" "), time(ms), memory(mb), verdict("under 300 MB", mb < 300)];
  });
  printTable(`testssl, ${count(countLines(testssl()))} lines`, ["command", "time", "peak memory", "target"], rows);
}
