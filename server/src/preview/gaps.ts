import { alternativesOf, hasChoice } from "../bytes/join";
import { encloses, lineOf, shownText } from "../bytes/source";
import type { Gap } from "../bytes/text";
import type { Trace } from "../evaluate/interpreter";
import { printable } from "./glyphs";
import { doubtsOf } from "./happenings";
import { excerpt, visibleLine } from "./visible";

// Why a gap is one, in full, and what its author can do about it.

const MAX_LENGTH = 400;
const ENCODING = /encoding cannot hold/;

/** The key of `World.values` that gives a gap a value. Only what an expansion brought can be given one. */
export function keyToTry({ name, choice }: Gap): string | undefined {
  if (choice || !/^(?:\$(?!\{?[@*]|\(\()|`)/.test(name)) return undefined;
  return /^\$\{?([A-Za-z_]\w*|[1-9]\d*)\}?$/.exec(name)?.[1] ?? name;
}

const FILLED_IN = "It is filled in before the shell reads the script.";
const TRY = "Hover over the command that prints it to try a value.";

/** By the gap's name, or by the reason why its command was not followed. The first that matches is said. */
const EXPLANATIONS: readonly (readonly [RegExp, string])[] = [
  [ENCODING, "If the file is saved in another encoding, such as Latin-1, use Reopen with Encoding."],
  [/syntax error/, "Mend the syntax error, and the rest is worked out."],
  [/may not read|reads this in another way/, "If the script is meant for another shell, name that one in its shebang."],
  [/the limit of 1 MB/, "Only the first megabyte of an output is worked out."],
  [/past the limit on/, "It was not followed here. Hover over the command to see what it prints."],
  [/^may stop at/, "If the command there fails, the script ends and nothing below is printed."],
  [/^conditional output$/, "It depends on the branches taken. Hover over each command to see its own bytes."],
  [
    /^(?:output|further turns) of the loop$/,
    "How often the loop turns is not known. Hover over each command in it to see its own bytes.",
  ],
  [/^differs between runs$/, "The command runs more than once, and prints different bytes here."],
  [/^error message$/, "A command may complain here, in words of its own."],
  [/^(?:\.|source) /, "That file is not read. To have it read, name it above with # shellcheck source=PATH."],
  [
    /^(?:\$\(tput|`tput|tput)\b/,
    'It depends on the terminal. Hover over a command that prints it, and pick "As to a terminal".',
  ],
  [/^(?:\$\((?!\()|`)/, `Another program prints it, and nothing is ever run. ${TRY}`],
  [/^\$\{\{|^\{\{/, FILLED_IN],
  [/^\$\{?[\d@*#]/, "It comes from the arguments."],
  [/^\$/, "Its value is only known when the script runs."],
];

export interface GapDetail {
  readonly detail: string;
  readonly advice: "encoding" | undefined;
}

function reasonFor({ name, origin, via }: Gap, trace: Trace): string | undefined {
  const at = origin ?? via;
  const doubts = doubtsOf(trace);
  const found =
    doubts.find(({ reason }) => name.endsWith(reason)) ??
    doubts.find((doubt) => (at ? encloses(doubt.at, at) && encloses(at, doubt.at) : shownText(doubt.at) === name));
  return found?.reason;
}

function alternativeLines(piece: Gap): string[] {
  const sides = piece.choice ? alternativesOf([piece]) : [];
  if (sides.length < 2 || sides.some(hasChoice)) return [];
  return ["One of these, by the branch taken:", ...sides.map((side) => `  ${visibleLine(side) || "(no bytes)"}`)];
}

export function detailOf(piece: Gap, trace: Trace): GapDetail {
  const { name, origin, caveats = [] } = piece;
  const reason = reasonFor(piece, trace);
  // A name that quotes the script may have been cut short.
  const isCut = origin && /…\W?$/.test(name) && excerpt(shownText(origin), MAX_LENGTH).startsWith(name.slice(0, 8));
  const whole = isCut ? shownText(origin) : name;
  const isCommand = origin?.made === "computed" && !piece.via && !reason;
  // make's `$(CC)` stands where text was typed, and no expansion of the shell's has brought it.
  const isMakes = /^\$\([\w.-]+\)$/.test(name) && origin?.made !== "computed" && !piece.via;
  const explained = isMakes ? FILLED_IN : EXPLANATIONS.find(([pattern]) => pattern.test(reason ?? name))?.[1];
  const program = isCommand ? `What this command on line ${lineOf(origin)} prints, if anything. It is never run.` : [];
  const alternatives = alternativeLines(piece);
  const lines = [
    excerpt(whole, MAX_LENGTH),
    reason !== undefined && !name.endsWith(reason) ? `Not worked out: ${excerpt(reason, MAX_LENGTH)}.` : [],
    alternatives.length > 0 ? alternatives : (explained ?? program),
    keyToTry(piece) !== undefined && !explained?.includes("Hover") && !reason ? TRY : [],
    caveats.map((caveat) => `Assumes that ${excerpt(caveat, MAX_LENGTH)}.`),
  ];
  return {
    detail: lines.flat().map(printable).join("\n"),
    advice: ENCODING.test(reason ?? name) ? "encoding" : undefined,
  };
}
