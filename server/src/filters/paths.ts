import type { Bytes } from "../bytes/encoding";
import { joinLines, printed } from "./filter";
import { withOptions } from "./options";

/** The root keeps its one slash. */
function withoutFinalSlashes(path: Bytes): Bytes {
  let end = path.length;
  while (end > 1 && path[end - 1] === "/") end--;
  return path.slice(0, end);
}

function baseOf(path: Bytes, suffix: Bytes): Bytes {
  const trimmed = withoutFinalSlashes(path);
  const base = trimmed === "/" ? trimmed : trimmed.slice(trimmed.lastIndexOf("/") + 1);
  return base !== suffix && base.endsWith(suffix) ? base.slice(0, base.length - suffix.length) : base;
}

function directoryOf(path: Bytes): Bytes {
  const trimmed = withoutFinalSlashes(path);
  return withoutFinalSlashes(trimmed.slice(0, trimmed.lastIndexOf("/") + 1)) || ".";
}

export const basename = withOptions({ letters: "as:", ordered: true }, ({ options, operands }) => {
  const [path, suffix = ""] = operands;
  if (path === undefined) return undefined;
  if (options.size > 0) return printed(joinLines(operands.map((each) => baseOf(each, options.get("s") ?? ""))));
  return operands.length > 2 ? undefined : printed(`${baseOf(path, suffix)}\n`);
});

export const dirname = withOptions({ letters: "" }, ({ operands }) => {
  if (operands.length === 0) return undefined;
  return printed(joinLines(operands.map(directoryOf)), operands.length > 1 && "Older BSD dirname takes only one path.");
});
