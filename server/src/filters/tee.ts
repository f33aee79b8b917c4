import { withOptions } from "./options";

/** Paths that may lead back to a descriptor. */
const SPECIAL_FILE = /(?:^|\/)(?:dev|proc|fd)\/(?!shm\/|sys\/)|(?:^|\/)std(?:out|err)$/;

export const tee = withOptions({ letters: "ai", long: { append: "a" } }, ({ operands }, input) => {
  const files = operands.filter((file) => file !== "/dev/null");
  if (files.some((file) => file === "-" || SPECIAL_FILE.test(file))) return undefined;
  return { output: input, status: files.length > 0 ? "unknown" : 0, readsInput: "all" };
});
