import { basename } from "node:path";
import { run } from "../scripts/programs.mjs";
import { debianFile, largeScripts, ltmain, middleSizedScripts, projectScripts, testssl } from "./cache.mjs";
import { countLines, measure, measureRounds, ROUNDS, shellbytes, summarise } from "./measure.mjs";
import { cost, count, printTable, times, verdict } from "./table.mjs";

const CAP_SECONDS = 60;
const CAP_GB = 4;

const shellcheckPath = () => debianFile("shellcheck", "usr/bin/shellcheck");
const ours = (files) => shellbytes("check", "--format", "gcc", ...files);

function measureShellCheck(files) {
  const command = ["prlimit", `--as=${CAP_GB * 2 ** 30}`, shellcheckPath(), "--norc", "--format=gcc", ...files];
  return measure(command, CAP_SECONDS * files.length);
}

function isCapped(file) {
  const { status, stderr } = measureShellCheck([file]);
  return status === 124 || /out of memory|heap exhausted/i.test(stderr);
}

/** The two take turns, so that a busy spell on the machine costs both. */
function compared(label, files, judge) {
  const lines = count(files.reduce((sum, file) => sum + countLines(file), 0));
  const rounds = Array.from({ length: ROUNDS }, () => [measure(ours(files)), measureShellCheck(files)]);
  const [own, peer] = [0, 1].map((side) => summarise(rounds.map((round) => round[side])));
  return [label, lines, cost(own), cost(peer), times(peer.ms / own.ms), judge?.(peer.ms / own.ms) ?? ""];
}

function alone(file) {
  return [basename(file), count(countLines(file)), cost(measureRounds(ours([file]))), "past the cap", "", ""];
}

function rowsFor(scripts) {
  const capped = scripts.filter(isCapped);
  const finished = scripts.filter((file) => !capped.includes(file));
  return [compared(`${finished.length} Debian scripts`, finished), ...capped.map(alone)];
}

export function benchCheck() {
  const version = /version: (.*)/.exec(run(shellcheckPath(), ["--version"], { stdio: "pipe" }))[1];
  printTable(
    `check, beside ShellCheck ${version} (capped at ${CAP_SECONDS} s and ${CAP_GB} GB for a file)`,
    ["input", "lines", "shellbytes", "ShellCheck", "as fast", "target"],
    [
      compared(`a project of ${projectScripts().length} scripts`, projectScripts(), (ratio) =>
        verdict("15× or more", ratio >= 15),
      ),
      ...rowsFor(largeScripts()),
      ...rowsFor(middleSizedScripts()),
      ...[ltmain(), testssl()].map((file) => (isCapped(file) ? alone(file) : compared(basename(file), [file]))),
    ],
  );
}
