import { getSystemErrorMap } from "node:util";
import { Refusal } from "../analysis";

/** Why a file could not be done, for a person, without its name: `no such file or directory`. */
export function causeOf(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  const errno = error instanceof Error && "errno" in error ? Number(error.errno) : NaN;
  return getSystemErrorMap().get(errno)?.[1] ?? `a fault in shellbytes: ${String(error)}`;
}
