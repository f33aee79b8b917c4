import type { Bytes } from "../../bytes/encoding";
import type { Status, Truth } from "../../bytes/field";
import { bytesOf } from "../../bytes/text";
import type { Machine } from "../machine/machine";
import { givenText, TERMINAL } from "../machine/start";
import { bytesOfField, type Invocation } from "../state/invocation";
import { destinationOf, write } from "../state/streams";
import { firstText, lookUp } from "../words/lookup";

// Colour set-up. What `tput` prints depends on the terminal, so it is known only once the user has picked one.

const SEQUENCES = new Map(
  Object.entries({
    bold: "\x1b[1m",
    dim: "\x1b[2m",
    sitm: "\x1b[3m",
    smul: "\x1b[4m",
    blink: "\x1b[5m",
    rev: "\x1b[7m",
    smso: "\x1b[7m",
    ritm: "\x1b[23m",
    rmul: "\x1b[24m",
    rmso: "\x1b[27m",
    sgr0: "\x1b(B\x1b[m",
    op: "\x1b[39;49m",
    el: "\x1b[K",
    ed: "\x1b[J",
    cuu1: "\x1b[A",
    cr: "\r",
    sc: "\x1b7",
    rc: "\x1b8",
    civis: "\x1b[?25l",
    cnorm: "\x1b[?12l\x1b[?25h",
    colors: "256\n",
  }),
);

function sequenceFor([name = "", argument, ...others]: readonly Bytes[]): Bytes | undefined {
  if (argument === undefined) return SEQUENCES.get(name);
  if (!/^seta[fb]$/.test(name) || others.length > 0 || !/^(0|[1-9]\d{0,2})$/.test(argument)) return undefined;
  const [colour, base] = [Number(argument), name === "setaf" ? 30 : 40];
  return `\x1b[${colour < 8 ? base + colour : colour < 16 ? base + 52 + colour : `${base + 8};5;${colour}`}m`;
}

/** Whether `TERM` is the terminal that is modelled, by the user's choice. */
export function hasKnownTerminal(m: Machine): boolean {
  const text = firstText(lookUp(m, "TERM"), "TERM");
  return text[0]?.origin?.made === "given" && bytesOf(text) === TERMINAL;
}

export function runTput(m: Machine, { args }: Invocation): Status | undefined {
  const words = args.map(bytesOfField);
  const bytes = hasKnownTerminal(m) && words.every((word) => word !== undefined) ? sequenceFor(words) : undefined;
  if (bytes === undefined) return undefined;
  return write(m.state, 1, givenText("TERM", bytes)) ? 0 : "unknown";
}

/** `[ -t 1 ]`. */
export function isTerminal(m: Machine, number: Bytes | undefined): Truth {
  if (!/^\d$/.test(number ?? "")) return undefined;
  const { kind } = destinationOf(m.state, Number(number));
  if (kind === "stdout" || kind === "stderr") return m.world.terminal;
  return kind === "pipe" || kind === "substitution" || kind === "discarded" ? false : undefined;
}
