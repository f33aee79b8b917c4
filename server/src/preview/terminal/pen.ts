import type { Colour, Pen } from "../explanation";

const ATTRIBUTES = [
  ["bold", 1],
  ["faint", 2],
  ["italic", 3],
  ["underline", 4],
  ["inverse", 7],
  ["hidden", 8],
  ["struck", 9],
] as const;

const CHANGES: ReadonlyMap<number, Pen> = new Map<number, Pen>([
  ...ATTRIBUTES.map(([name, on]): [number, Pen] => [on, { [name]: true }]),
  [21, { underline: true }],
  [22, { bold: false, faint: false }],
  [23, { italic: false }],
  [24, { underline: false }],
  [27, { inverse: false }],
  [28, { hidden: false }],
  [29, { struck: false }],
  [39, { foreground: undefined }],
  [49, { background: undefined }],
  ...Array.from({ length: 8 }, (_, colour): [number, Pen][] => [
    [30 + colour, { foreground: colour }],
    [40 + colour, { background: colour }],
    [90 + colour, { foreground: colour + 8 }],
    [100 + colour, { background: colour + 8 }],
  ]).flat(),
]);

const EXTENDED: ReadonlyMap<number, "foreground" | "background" | "underline"> = new Map([
  [38, "foreground"],
  [48, "background"],
  [58, "underline"],
] as const);
const INDEXED = 5;
const DIRECT = 2;
const BLINKS: ReadonlySet<number> = new Set([5, 6]);
const STEADY = 25;

export const COLOUR_NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"] as const;

function hexColour(levels: readonly number[]): Colour {
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

function extendedColour([mode, ...values]: readonly number[]): Colour | undefined {
  if (!values.every((value) => value <= 255)) return undefined;
  if (mode === INDEXED) return values[0];
  // With colons, a colour space may stand before the three levels.
  return mode === DIRECT && values.length >= 3 ? hexColour(values.slice(-3)) : undefined;
}

/** Applies the parameters of `ESC [ … m`. `undrawn` hears of those that the picture leaves out. */
export function withSgr(before: Pen, parameters: string, undrawn: (what: string) => void): Pen {
  const groups = parameters.split(";").map((group) => group.split(":").map(Number));
  let pen = before;
  for (let at = 0; at < groups.length; at++) {
    const [number = 0, ...details] = groups[at] ?? [];
    const layer = EXTENDED.get(number);
    const change = CHANGES.get(number);
    if (layer) {
      const following = details.length > 0 ? 0 : groups[at + 1]?.[0] === DIRECT ? 4 : 2;
      const colour = extendedColour([...details, ...groups.slice(at + 1, at + 1 + following).flat()]);
      at += following;
      if (colour === undefined) undrawn("is not a valid colour");
      else if (layer === "underline") undrawn("colours the underline");
      else pen = { ...pen, [layer]: colour };
    } else if (number === 0) pen = {};
    else if (change?.underline && details[0] === 0) pen = { ...pen, underline: false };
    else if (change) pen = { ...pen, ...change };
    else if (number !== STEADY) undrawn(BLINKS.has(number) ? "makes text blink" : `sets attribute ${number}`);
  }
  return pen;
}

/** The colour of an index past the first 16, which are the theme's. */
export function xtermColour(index: number): Colour {
  if (index >= 232) return hexColour(Array<number>(3).fill(8 + (index - 232) * 10));
  const steps = [36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6);
  return hexColour(steps.map((step) => step && 55 + step * 40));
}

function colourCode(colour: Colour | undefined, base: 30 | 40): string[] {
  if (colour === undefined) return [];
  if (typeof colour === "string") {
    return [`${base + 8};${DIRECT};${[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)).join(";")}`];
  }
  return [colour < 8 ? `${base + colour}` : colour < 16 ? `${base + 52 + colour}` : `${base + 8};${INDEXED};${colour}`];
}

/** The parameters that set this pen; empty for the default one. */
export function sgrOf(pen: Pen): string {
  const attributes = ATTRIBUTES.filter(([name]) => pen[name]).map(([, on]) => on);
  return [...attributes, ...colourCode(pen.foreground, 30), ...colourCode(pen.background, 40)].join(";");
}

function colourName(colour: Colour): string {
  if (typeof colour === "string") return colour;
  return colour < 16 ? `${colour < 8 ? "" : "bright "}${COLOUR_NAMES[colour % 8] ?? ""}` : `colour ${colour}`;
}

/** `bold green on black`; empty for the default pen. */
export function describePen(pen: Pen): string {
  return [
    ...ATTRIBUTES.filter(([name]) => pen[name]).map(([name]) => name),
    ...(pen.foreground === undefined ? [] : [colourName(pen.foreground)]),
    ...(pen.background === undefined ? [] : [`on ${colourName(pen.background)}`]),
  ].join(" ");
}
