export const count = (value) => Math.round(value).toLocaleString("en");
export const time = (ms) => (ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`);
export const memory = (mb) => `${count(mb)} MB`;
export const cost = ({ ms, mb }) => `${time(ms)}, ${memory(mb)}`;
export const times = (ratio) => `${ratio.toFixed(ratio < 3 ? 2 : 1)}×`;

/** A missed target gives the run status 1. */
export function verdict(target, isMet) {
  if (!isMet) process.exitCode = 1;
  return `${target}: ${isMet ? "met" : "MISSED"}`;
}

/** Markdown, so that it can go into docs/performance.md as it is. */
export function printTable(title, header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log(`\n### ${title}\n\n${[header, rule, ...rows].map(line).join("\n")}`);
}
