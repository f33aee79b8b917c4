import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout's top folder. */
export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

/** The built command. */
export const COMMAND = join(ROOT, "dist/shellbytes.js");

/** Large downloads, which every checkout shares. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "shellbytes");
