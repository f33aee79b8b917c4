import { readFileSync } from "node:fs";
import type { Bytes } from "../../server/src/bytes/encoding";
import type { ShellName } from "../../server/src/dialects/dialect";

export interface Recording {
  readonly hex: string;
  /** Status 0, and nothing on standard error. */
  readonly clean: boolean;
  /** Every byte must be predicted; otherwise gaps are allowed. */
  readonly exact?: boolean;
}

export interface OutputCase {
  readonly name: string;
  readonly script: string;
  readonly stdout: Partial<Record<ShellName, Recording>>;
}

/** Reads test/cases/NAME.jsonl. */
export function readCases<Case = OutputCase>(name: string): Case[] {
  const lines = readFileSync(new URL(`../cases/${name}.jsonl`, import.meta.url), "utf8").split("\n");
  return lines.filter((line) => line !== "").map((line) => JSON.parse(line) as Case);
}

export function recordedBytes({ hex }: Recording): Bytes {
  return Buffer.from(hex, "hex").toString("latin1");
}
