import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";
import { type Bytes, decodeUtf8, printable } from "../analysis";
import { causeOf } from "../files/cause";
import { clearProgress } from "./progress";
import { FAILED, raiseStatus } from "./status";

const TERMINAL_KEY = "writes to a terminal";
const STYLES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 } as const;
export type Style = keyof typeof STYLES;

/** Another thread has no terminal of its own, so it is told. */
const IS_TERMINAL = isMainThread ? process.stdout.isTTY === true : getEnvironmentData(TERMINAL_KEY) === true;
setEnvironmentData(TERMINAL_KEY, IS_TERMINAL);

export const HAS_COLOUR = IS_TERMINAL && !process.env.NO_COLOR && process.env.TERM !== "dumb";

export function paint(style: Style, text: string): string {
  return HAS_COLOUR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** Waits until the text is taken, so that a slow reader holds the work back. The caller has made it printable. */
export function write(text: string | Uint8Array): Promise<void> {
  clearProgress();
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** A script or a patch: exact in a pipe or file, and with its control characters named on a terminal. */
export function writeBytes(bytes: Bytes): Promise<void> {
  return write(process.stdout.isTTY ? printableLines(decodeUtf8(bytes)) : Buffer.from(bytes, "latin1"));
}

/** One line on standard error. */
export function note(message: string): void {
  clearProgress();
  process.stderr.write(`shellbytes: ${printable(message)}\n`);
}

export function complain(message: string): void {
  note(message);
  raiseStatus(FAILED);
}

export function endQuietlyOnClosedPipes(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") complain(`standard output: ${causeOf(error)}`);
    process.exit();
  });
  // With nobody left to tell, the work still goes on.
  process.stderr.on("error", () => undefined);
}
