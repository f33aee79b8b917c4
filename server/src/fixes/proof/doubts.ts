import { lineOf } from "../../bytes/source";
import type { Evaluation } from "../../evaluate/interpreter";
import { holesIn } from "../../rules/evidence/holes";
import type { Site } from "../../syntax/tree";
import { excerpt } from "../titles";
import { functionAround } from "./certainty";
import { leavesOf, runsOf } from "./runs";
import { mentions } from "./surroundings";

/** These change how echo reads backslashes, and a function may be called with or without them. */
const ECHO_SETTING = /\bxpg_echo\b|\bbsd_?echo\b|\bBSD_?ECHO\b|^[^#\n]*\bemulate\s/m;

/** Why no fix of a site can promise the same bytes, however well it does in the recorded runs. */
export function doubtAt(evaluation: Evaluation, site: Site): string | undefined {
  // The parser has guessed where the command stands.
  if (site.recovered) return "unproven, as the script has a syntax error";
  const [hole] = holesIn(site.kind === "heredoc" ? site.redirect.body : site);
  if (hole) return `the bytes may change if ${excerpt(hole)} holds quotes`;
  const runs = runsOf(evaluation, site);
  const setting = runs.find(({ run }) => run.entry.unmodelled)?.run.entry.unmodelled;
  if (setting) {
    const where = setting.source === site.source ? `line ${lineOf(setting)}` : "a sourced file";
    return `unproven, as ${where} may change how commands work`;
  }
  if (site.kind !== "echo" || !mentions(evaluation, ECHO_SETTING) || !functionAround(evaluation.script, site))
    return undefined;
  const pieces = runs.flatMap(({ run }) => run.fields.flatMap(({ text }) => leavesOf(text)));
  const mayHoldBackslash = pieces.some((piece) => piece.via ?? (piece.kind === "gap" || piece.bytes.includes("\\")));
  return mayHoldBackslash ? "unproven, as the script changes how echo reads backslashes" : undefined;
}
