import { coarse, joinTexts, overChoices } from "../../bytes/join";
import { encloses, labelOf, textOf } from "../../bytes/source";
import {
  EMPTY,
  gap,
  known,
  knownLength,
  originAt,
  type Piece,
  slicePiece,
  type Text,
  withCaveat,
  withoutChoice,
} from "../../bytes/text";
import type { Process, Substitution } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { doubt, notModelled, unmodelled } from "../machine/doubts";
import { has, hasQuirk, isBash5, type Machine } from "../machine/machine";
import { emit, recordSample } from "../machine/recording";
import { executeList } from "../machine/running";
import { capture, detachReader } from "../machine/subshell";
import type { Use } from "../state/expansion";
import { joinStatuses } from "../state/join";
import { optionOf, setOption, succeeded } from "../state/state";
import { descriptorOf, mayComplain, STANDARD_DESCRIPTORS, writeEverywhere } from "../state/streams";
import { carry } from "./carry";

/** Where a NUL ends the value, what follows a gap rests on its having none. A variable never has one. */
function assumedWhole(text: Text): Text {
  const last = text.findLastIndex((piece) => piece.kind === "known" && /[^\n]/.test(piece.bytes));
  return text.map((piece, index) => {
    const isValue = piece.via !== undefined && "kind" in piece.via && piece.via.kind === "parameter";
    return piece.kind === "known" || index > last || piece.integer || isValue
      ? piece
      : withCaveat(piece, `${piece.name} has no NUL`);
  });
}

function withoutNuls(m: Machine, text: Text, at: Substitution, use: Use): Text {
  const { nul } = m.dialect.language;
  if (nul === "kept") return text;
  const first = text.findIndex((piece) => piece.kind === "known" && piece.bytes.includes("\0"));
  if (first < 0) return nul === "cut" ? assumedWhole(text) : text;
  // ksh copies the output straight into a here-doc, and where it splits, it cuts each field by itself.
  if (nul === "cut" && (use === "document" || use === "fields")) return gap(labelOf(at));
  emit(m, { kind: "nul-dropped", at, by: "substitution", cut: nul === "cut" });
  // bash warns of it.
  if (isBash5(m)) mayComplain(m.state);
  if (nul === "dropped")
    return text.flatMap((piece) =>
      piece.kind === "known" && piece.bytes.includes("\0")
        ? known(piece.bytes.replaceAll("\0", ""), originAt(at, "computed"))
        : piece,
    );
  const piece = text[first];
  const kept = piece?.kind === "known" ? known(piece.bytes.slice(0, piece.bytes.indexOf("\0"))) : EMPTY;
  // The newlines before the NUL are not at the end when ksh looks for them.
  return [
    ...assumedWhole(text).slice(0, first),
    ...kept,
    ...((kept[0] ?? text[first - 1])?.kind === "known" &&
    !/\n\0/.test(text.map((part) => (part.kind === "known" ? part.bytes : "")).join(""))
      ? EMPTY
      : gap(labelOf(at))),
  ];
}

/** A gap at the end may be empty, so it also takes in the newlines before it. */
function withoutFinalNewlines(text: Text): { readonly text: Text; readonly count: number } {
  const gaps: Piece[] = [];
  let count = 0;
  for (let index = text.length - 1; index >= 0; index--) {
    const piece = text[index];
    if (!piece) break;
    if (piece.kind === "gap") {
      if (piece.integer) return { text: [...text.slice(0, index + 1), ...gaps], count };
      gaps.unshift(withoutChoice(piece));
      continue;
    }
    let end = piece.bytes.length;
    while (piece.bytes[end - 1] === "\n") end--;
    if (gaps.length === 0) count += piece.bytes.length - end;
    if (end > 0) return { text: [...text.slice(0, index), slicePiece(piece, 0, end), ...gaps], count };
  }
  return { text: gaps, count };
}

function resultOf(m: Machine, output: Text, at: Substitution, use: Use): Text {
  const { text, count } = withoutFinalNewlines(withoutNuls(m, output, at, use));
  if (count > 0) emit(m, { kind: "newlines-stripped", at, before: output, count });
  const first = text[0];
  if (first?.kind !== "gap" || knownLength(text) > 0) return coarse(text);
  // With no known bytes left, nothing rests on the caveats.
  const only = text.length === 1 ? first : undefined;
  return gap(labelOf(at), { origin: originAt(at, "computed"), integer: only?.integer, path: only?.path });
}

/** For a subshell in which `set -e` may or may not apply. */
function doubtErrexit(m: Machine): void {
  if (optionOf(m.state, "errexit") === false) return;
  setOption(m.state, "errexit", undefined);
  m.control.tested = false;
}

/**
 * bash 5.2 writes out the commands that it has parsed, and runs that text. After a here-doc it may leave out a `;`,
 * so that two commands become one.
 */
function mayLoseSemicolon(m: Machine, node: Substitution | Process): boolean {
  if (!isBash5(m) || (node.kind === "substitution" && node.backticks)) return false;
  if (!textOf(node).includes("<<")) return false;
  let document = Infinity;
  const ends: number[] = [];
  walk(node.body, (inner) => {
    if (inner.kind === "heredoc") document = Math.min(document, inner.start);
    else if (inner.kind !== "word" && inner.start > document) ends.push(inner.end);
    return inner.kind !== "word";
  });
  return ends.some((end) =>
    /^[ \t]*;(?![;&])[ \t]*(?!\s|(then|do|done|fi|else|elif|esac)\b|[})])/.test(node.source.text.slice(end, end + 100)),
  );
}

function runInside(m: Machine, node: Substitution | Process, garbled: boolean): void {
  if (garbled) {
    writeEverywhere(m.state, gap(labelOf(node)), true);
    unmodelled(m, node);
  }
  executeList(m, node.body);
}

/** Whether it is all of a command `v=$(…)` whose failure ends the script. */
function isFatal(m: Machine, node: Substitution): boolean {
  const { command, tested } = m.control;
  if (tested || optionOf(m.state, "errexit") !== true || command?.assignments.length !== 1) return false;
  const { value } = command.assignments[0] ?? {};
  const isWhole = value !== undefined && encloses(value, node) && value.end - value.start <= node.end - node.start + 2;
  return isWhole && command.words.length + command.redirects.length === 0;
}

/** Leaves out the ways in which the subshell fails, if there is another. Returns whether there were any. */
function dropFailures({ control, state }: Machine): boolean {
  const others = control.exits.filter(({ status }) => succeeded(status) !== false);
  if (others.length === control.exits.length || (others.length === 0 && state.ended)) return false;
  control.exits = others;
  return true;
}

export function expandSubstitution(m: Machine, node: Substitution, use: Use): Text {
  const { fatal: outer } = m.control;
  const fatal = isFatal(m, node);
  m.control.fatal = fatal ? node.body.at(-1) : undefined;
  let mayHaveFailed = false as boolean;
  // dash then gives the pipe the number 1, and loses it at the first redirection.
  const losesPipe = !isBash5(m) && descriptorOf(m.state, 1).kind === "closed";
  const garbled = mayLoseSemicolon(m, node);
  if (garbled) doubt(m, node, "bash 5.2 may lose a ; after this here-doc");
  const captured = capture(m, { kind: "substitution", node }, () => {
    const { substitutionErrexit } = m.dialect.language;
    const inherits = optionOf(m.state, "inherit_errexit") || optionOf(m.state, "posix");
    if (substitutionErrexit === "off" && optionOf(m.state, "errexit") !== false && !inherits) {
      setOption(m.state, "errexit", inherits);
    }
    if (substitutionErrexit === "forced") m.control.tested = false;
    else if (m.control.tested && hasQuirk(m, "old-faults")) doubtErrexit(m);
    runInside(m, node, garbled);
    mayHaveFailed = fatal && dropFailures(m);
  });
  m.control.fatal = outer;
  const { output } = captured;
  const status = mayHaveFailed ? joinStatuses(captured.status, "failure") : captured.status;
  m.control.substitutionStatus = losesPipe ? "unknown" : status;
  m.state.status = has(m, "substitution-sets-status") ? status : joinStatuses(status, m.state.status);
  if (losesPipe) return notModelled(m, node);
  const value = carry(
    m,
    overChoices([output], (texts) => resultOf(m, texts[0] ?? EMPTY, node, use), joinTexts),
    node,
  );
  recordSample(m, "substitution", node, { value, before: output });
  return value;
}

function keepsRedirects(m: Machine, node: Process): boolean {
  if (!hasQuirk(m, "process-keeps-redirects") || (m.control.command && encloses(m.control.command, node))) return false;
  return [...m.state.descriptors].some(([number, descriptor]) => descriptor !== STANDARD_DESCRIPTORS.get(number));
}

export function expandProcess(m: Machine, node: Process): Text {
  if (keepsRedirects(m, node)) writeEverywhere(m.state, gap(labelOf(node)), true);
  if (!m.dialect.syntax.has("process-substitution")) notModelled(m, node);
  const name = gap(labelOf(node));
  const run = (): void => {
    if (!isBash5(m)) doubtErrexit(m);
    runInside(m, node, mayLoseSemicolon(m, node));
  };
  if (node.direction === ">") detachReader(m, node, name, run);
  else for (const piece of name) m.learned.processes.set(piece, capture(m, { kind: "substitution", node }, run).output);
  return name;
}
