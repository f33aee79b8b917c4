import { echo } from "../../printing/echo";
import { print } from "../../printing/print";
import type { Printer } from "../../printing/printed";
import { printf } from "../../printing/printf";
import type { Builtin } from "../machine/machine";
import { alias, unalias } from "./alias";
import { evalBuiltin, noteCode, source, trap } from "./code";
import { exitBuiltin, loopBuiltin, returnBuiltin } from "./control";
import { declare } from "./declare";
import { noteDeclaration } from "./declare-arguments";
import { type } from "./describe";
import { getopts, noteGetopts } from "./getopts";
import { mapfile, noteMapfile } from "./mapfile";
import { notePrintf, runPrinter } from "./print";
import { noteRead, read } from "./read";
import { emulate, noteSet, set, setopt, shift, shopt } from "./set";
import {
  builtin,
  cd,
  command,
  exec,
  hash,
  kill,
  letBuiltin,
  noteCd,
  noteExec,
  noteLet,
  pwd,
  report,
  wait,
} from "./small-builtins";
import { test } from "./test";
import { noteUnset, unset } from "./unset";

function printing(printer: Printer): Builtin {
  return { run: (m, call) => runPrinter(m, call, printer, "builtin"), lenient: true };
}

function sets(flag: "exits" | "rewires" | "arguments"): Builtin["effects"] {
  return (effects) => void (effects[flag] = true);
}

const DECLARING: Builtin = { run: declare, effects: noteDeclaration, cutsArguments: true };

/** By their names, with blanks between those that share a record. */
const TABLE: Record<string, Builtin> = {
  echo: printing(echo),
  print: printing(print),
  printf: { ...printing(printf), effects: notePrintf },
  ":": { run: () => 0, special: true, lenient: true },
  true: { run: () => 0, lenient: true },
  false: { run: () => 1, lenient: true },
  "test [": { run: test, lenient: true },

  "declare typeset local": DECLARING,
  "export readonly": { ...DECLARING, special: true },
  unset: { run: unset, effects: noteUnset, changes: "settings", special: true, cutsArguments: true },
  read: { run: read, effects: noteRead },
  "mapfile readarray": { run: mapfile, effects: noteMapfile },
  getopts: { run: getopts, effects: noteGetopts },
  let: { run: letBuiltin, effects: noteLet },
  shift: { run: shift, effects: sets("arguments"), special: true },

  eval: { run: evalBuiltin, effects: noteCode, special: true, lenient: true },
  "source .": { run: source, effects: noteCode, special: true },
  trap: { run: trap, effects: sets("rewires"), special: true },
  command: { run: command, lenient: true, cutsArguments: true },
  builtin: { run: builtin, lenient: true, cutsArguments: true },
  exec: { run: exec, effects: noteExec, special: true, lenient: true, cutsArguments: true },
  "break continue": { run: loopBuiltin, special: true },
  return: { run: returnBuiltin, special: true },
  exit: { run: exitBuiltin, effects: sets("exits"), special: true },
  kill: { run: kill, effects: sets("exits") },
  wait: { run: wait },

  set: { run: set, effects: noteSet, changes: "settings", special: true, lenient: true },
  shopt: { run: shopt, changes: "settings" },
  "setopt unsetopt": { run: setopt, changes: "settings" },
  emulate: { run: emulate, changes: "settings" },
  alias: { run: alias, changes: "settings", cutsArguments: true },
  unalias: { run: unalias, changes: "settings" },
  hash: { run: hash, changes: "settings" },
  "cd chdir pushd popd": { run: cd, effects: noteCd, changes: "folder" },

  pwd: { run: pwd },
  type: { run: type },
  times: { run: report, special: true },
  "umask ulimit jobs dirs help caller history disown whence where which": { run: report },
  "fg bg suspend stop limit unlimit rehash ttyctl echotc echoti": { run: report },
  "compgen complete compopt bind bindkey zstyle autoload zmodload zle zcompile compadd compctl compset": {
    run: report,
  },
};

/** The builtins that are modelled. Each dialect lists those that its shell has. */
export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries(TABLE).flatMap(([names, record]) => names.split(" ").map((name) => [name, record] as const)),
);
