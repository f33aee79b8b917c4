/** Stands for a gap in decoded text: a lone surrogate that `decodeUtf8` never gives. */
export const GAP = "\udc00";

/** What a terminal reads as one thing. */
export type Unit =
  | { readonly kind: "character" | "control"; readonly text: string }
  | { readonly kind: "csi"; readonly text: string; readonly parameters: string; readonly final: string }
  /** Any other sequence that begins with ESC. */
  | { readonly kind: "escape"; readonly text: string };

const CSI = /\x1b\[(?<parameters>[0-?\udc00]*)(?<final>[ -/]*[@-~])?/u;
const STRING = /\x1b[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)?/u;
const SHORT = /\x1b[ -/]*[0-~]?/u;
const UNIT = new RegExp(`${CSI.source}|${STRING.source}|${SHORT.source}|(?<control>\\p{Cc})|[^]`, "gu");

export function* unitsOf(stream: string): Generator<Unit> {
  for (const { 0: text, groups = {} } of stream.matchAll(UNIT)) {
    const { parameters, final, control } = groups;
    if (parameters !== undefined && final !== undefined) yield { kind: "csi", text, parameters, final };
    else if (text.startsWith("\x1b")) yield { kind: "escape", text };
    else yield { kind: control === undefined ? "character" : "control", text };
  }
}

/** The first match names a sequence. */
const MEANINGS: readonly (readonly [RegExp, string])[] = [
  [/^\x07/, "rings the bell"],
  [/^\x1b\[[^]*\udc00/u, "depends on a gap"],
  [/^\x1b[\]PX^_][^\x07\x1b]*$|^\x1b\[?[0-?]*[ -/]*$(?<!^\x1b[0-?])/, "is unfinished, and takes in what follows"],
  [/^\x1b\][012];/, "sets the window title"],
  [/^\x1b\]7;/, "reports the working folder"],
  [/^\x1b\]8;[^;]*;[\x07\x1b]/, "ends a link"],
  [/^\x1b\]8;/, "starts a link"],
  [/^\x1b\](?:9|777);/, "sends a notification"],
  [/^\x1b\](?:4|1[012]|104);?/, "changes the terminal's colours"],
  [/^\x1b\]52;/, "sets the clipboard"],
  [/^\x1b\](?:133|633);/, "marks a prompt"],
  [/^\x1b[\]PX^_]/, "is a command for the terminal"],
  [/^\x1b\[\?25l/, "hides the cursor"],
  [/^\x1b\[\?25h/, "shows the cursor"],
  [/^\x1b\[\?(?:47|104[79])h/, "switches to the alternate screen"],
  [/^\x1b\[\?(?:47|104[79])l/, "leaves the alternate screen"],
  [/^\x1b\[\?7[hl]/, "switches line wrapping"],
  [/^\x1b\[\?2004[hl]/, "switches bracketed paste"],
  [/^\x1b\[.*[hl]$/, "switches a terminal mode"],
  [/^\x1b\[3J/, "clears the scrollback"],
  [/^\x1b\[2J/, "clears the screen"],
  [/^\x1b\[.*J$/, "clears part of the screen"],
  [/^\x1b\[.*K$/, "erases in the line"],
  [/^\x1b\[.*[AF]$|^\x1bM/, "moves the cursor up"],
  [/^\x1b\[.*[BCDEGHdf]$/, "moves the cursor"],
  [/^\x1b\[.*[@LMPX]$/, "inserts or deletes text"],
  [/^\x1b\[.*[STr]$/, "scrolls, or sets what scrolls"],
  [/^\x1b\[.*[cn]$/, "asks the terminal for a report"],
  [/^\x1b\[.* q$/, "changes the cursor's shape"],
  [/^\x1b\[.*t$/, "controls the window"],
  [/^\x1b\[s|^\x1b7/, "saves the cursor's place"],
  [/^\x1b\[u|^\x1b8/, "restores the cursor's place"],
  [/^\x1bc/, "resets the terminal"],
  [/^\x1b[()*+]|^[\x0e\x0f]/, "selects a character set"],
  [/^\x1b/, "is a control sequence"],
];

/** What a sequence does, as the rest of a sentence. Terminals ignore the other control characters. */
export function meaningOf(sequence: string): string | undefined {
  return MEANINGS.find(([pattern]) => pattern.test(sequence))?.[1];
}
