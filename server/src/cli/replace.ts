import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  mkdtempSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type Bytes, Refusal } from "../analysis";
import { causeOf } from "../files/cause";
import { readRegularFile } from "../files/script";

/** The folder is not ours to write in, the owner is not ours to give, or the file is a mount point. */
const CANNOT_SWAP: ReadonlySet<unknown> = new Set(["EACCES", "EPERM", "EBUSY", "EROFS", "EINVAL"]);

function writeTo(path: string, flags: string, bytes: Bytes, finish: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags, 0o600);
  try {
    writeFileSync(descriptor, bytes, "latin1");
    finish(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Renames a whole new file over the old one, so that a reader or a crash meets one or the other. */
function swap(path: string, bytes: Bytes, { uid, gid, mode }: Stats): boolean {
  const draft = join(dirname(path), `.shellbytes-${crypto.randomUUID()}`);
  try {
    writeTo(draft, "wx", bytes, (descriptor) => {
      const made = fstatSync(descriptor);
      // A change of owner clears the set-user-id bit, so the mode comes second.
      if (made.uid !== uid || made.gid !== gid) fchownSync(descriptor, uid, gid);
      fchmodSync(descriptor, mode & 0o7777);
    });
    renameSync(draft, path);
    return true;
  } catch (error) {
    rmSync(draft, { force: true });
    if (CANNOT_SWAP.has((error as NodeJS.ErrnoException).code)) return false;
    throw error;
  }
}

function copyOf(bytes: Bytes): string {
  try {
    const copy = join(mkdtempSync(join(tmpdir(), "shellbytes-")), "original");
    writeTo(copy, "wx", bytes, () => undefined);
    return copy;
  } catch (error) {
    throw new Refusal(
      `left as it is, since no spare copy can be kept in the temporary folder ${tmpdir()}: ${causeOf(error)}`,
    );
  }
}

/** Keeps the inode, and so its other names and its owner. It cannot be atomic, so a copy stands by until it is done. */
function overwrite(path: string, before: Bytes, after: Bytes, { mode }: Stats): void {
  const put = (bytes: Bytes): void =>
    writeTo(path, "r+", bytes, (file) => {
      ftruncateSync(file, bytes.length);
      // A write clears the set-user-id bit.
      if (fstatSync(file).mode !== mode) fchmodSync(file, mode & 0o7777);
    });
  const copy = copyOf(before);
  const folder = dirname(copy);
  try {
    put(after);
  } catch (error) {
    try {
      put(before);
    } catch {
      throw new Refusal(`${causeOf(error)}; the original is kept in ${copy}`);
    }
    rmSync(folder, { recursive: true });
    throw error;
  }
  rmSync(folder, { recursive: true });
}

/** Changes a file's bytes and nothing else: not its mode, its owner, or the links that lead to it. */
export function replaceFile(name: string, before: Bytes, after: Bytes): void {
  if (readRegularFile(name) !== before) throw new Refusal("it changed while it was being fixed, and is left as it is");
  const path = realpathSync(name);
  // A rename would get round a read-only mode, and so would root.
  accessSync(path, constants.W_OK);
  const stats = statSync(path);
  if ((stats.mode & 0o222) === 0) throw new Refusal("it is read-only, and is left as it is");
  if (stats.nlink > 1 || !swap(path, after, stats)) overwrite(path, before, after, stats);
}
