import type { SyntaxFeature } from "../../dialects/syntax";
import type { Command, Line } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { doubt } from "../machine/doubts";
import { joinInterrupted } from "../machine/interruption";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { copyState, mayBeAlias, optionOf } from "../state/state";
import { NAME } from "../state/variables";
import { noteReading } from "./aliases";
import { runsAsCommand } from "./bashisms";

// A shell reads a whole line before it runs any of it.

/** A doubt about a whole line does not make bash skip a part of it. */
export function doubtSyntax(m: Machine, at: Command | Line, reason: string): void {
  const { interrupted } = m.control;
  doubt(m, at, reason);
  m.control.interrupted = interrupted;
}

function reads(m: Machine, feature: SyntaxFeature): boolean {
  const { syntax, posixSyntax, language } = m.dialect;
  if (!syntax.has(feature) || (optionOf(m.state, "posix") !== false && !posixSyntax.has(feature))) return false;
  if (!language.shoptOptions.has("extglob")) return true;
  const extglob = optionOf(m.state, "extglob");
  return feature === "extglob" ? extglob === true : feature !== "negated-subshell" || extglob === false;
}

function hasBashOperator({ commands }: Line): boolean {
  let found = false;
  walk(commands, (node) => {
    if (node.kind !== "parameter") return !found;
    const kind = node.operation?.kind;
    found ||=
      kind === "case" ||
      kind === "transform" ||
      (node.prefix === "!" && !NAME.test(node.name)) ||
      (node.prefix !== undefined && kind !== undefined);
    return !found;
  });
  return found;
}

/** The alias is put in before the parentheses are seen. */
function definesAlias({ state }: Machine, { commands }: Line): boolean {
  if (optionOf(state, "expand_aliases") === false) return false;
  let found = false;
  walk(commands, (node) => {
    found ||= node.kind === "function" && !node.keyword && mayBeAlias(state.aliases, node.name);
    return !found && node.kind !== "word";
  });
  return found;
}

function unreadable(m: Machine, line: Line): string | undefined {
  if (line.recovered) return "a syntax error";
  if (m.state.aliases.size > 0 && definesAlias(m, line)) return "a function has the name of an alias";
  if (hasQuirk(m, "early-operator-errors") && hasBashOperator(line))
    return `${m.dialect.name} may not read one of these expansions`;
  const feature = line.features.find((name) => !reads(m, name) && !runsAsCommand(m, line, name));
  return feature && `${m.dialect.name} may not read this syntax (${feature})`;
}

export function executeLines(m: Machine, lines: readonly Line[], outermost: boolean): void {
  // zsh and ksh read all of an `eval` or a sourced file first.
  const later = outermost || isBash5(m) ? undefined : lines.slice(1).find((line) => unreadable(m, line));
  if (later) doubtSyntax(m, later, "a later line may not be read");
  for (const line of lines) {
    if (m.state.ended) return;
    if (outermost) noteReading(m, line.start);
    const reason = unreadable(m, line);
    if (reason) doubtSyntax(m, line, reason);
    const start = outermost && has(m, "errors-skip-line") ? copyState(m.state) : undefined;
    for (const command of line.commands) m.runner.command(m, command);
    if (!outermost) continue;
    if (start && m.control.interrupted) joinInterrupted(m, start, m.control.interrupted);
    m.control.interrupted = undefined;
  }
}
