import type { Bytes } from "../../bytes/encoding";
import type { Span } from "../../bytes/source";
import { bytesOf, known, type Text } from "../../bytes/text";
import { singleQuoted } from "../../printing/quote";
import { isBash5, type Machine } from "../machine/machine";
import { printContext } from "../machine/print-context";
import type { Value } from "../state/state";
import { NAME, variableOf } from "../state/variables";
import { isSpecial } from "./lookup";
import { inBucketOrder } from "./selection";

// A variable as bash writes it out, in `declare -p` and `${v@A}`.

const ATTRIBUTE_ORDER = "aAinrxlu";

/** A variable's letters. Whether it is exported is only known if the environment is, and no paths have been joined. */
export function attributesOf(m: Machine, name: string): string | undefined {
  const { value, attributes } = variableOf(m.state, name);
  const inherited =
    m.world.emptyEnvironment !== true ||
    m.world.values?.has(name) === true ||
    m.dialect.language.presetVariables.test(name);
  const onePath = m.budget.forks === 0 && !m.learned.exportsUnsure && !m.learned.skipped && !m.control.generalising;
  const certain = value.kind !== "unknown" && !attributes.includes("?") && onePath && !inherited && !isSpecial(m, name);
  return certain && isBash5(m)
    ? [...ATTRIBUTE_ORDER].filter((letter) => attributes.includes(letter)).join("")
    : undefined;
}

function quoted(m: Machine, at: Span, text: Text): Bytes | undefined {
  const bytes = bytesOf(text);
  if (bytes === undefined || /[\x80-\xff]/.test(bytes)) return undefined;
  return /^[ -~]*$/.test(bytes) ? `"${bytes.replace(/["$\\`]/g, "\\$&")}"` : singleQuoted(bytes, printContext(m, at));
}

function spelledKey(m: Machine, at: Span, key: Bytes): Bytes | undefined {
  if (/^[\w%+,./:=-][\w%+,./:=@#-]*$/.test(key)) return key;
  return /[^\w%+,./:=@#~-]|^[#~]|^@$/.test(key) ? quoted(m, at, known(key)) : undefined;
}

export function entriesOf(value: Value): (readonly [Bytes, Text])[] | undefined {
  if (value.kind === "indexed") return [...value.items].map(([index, text]) => [String(index), text]);
  return value.kind === "associative" ? inBucketOrder(value.items) : undefined;
}

/** An array's keys and values, each pair written by `spell`. */
export function spelledEntries(
  m: Machine,
  at: Span,
  value: Value,
  spell: (key: Bytes, element: Bytes) => Bytes,
): Bytes | undefined {
  const pairs = entriesOf(value)?.map(([key, text]) => {
    const [left, right] = [spelledKey(m, at, key), quoted(m, at, text)];
    return left && right && spell(left, right);
  });
  if (!pairs || pairs.includes(undefined)) return undefined;
  return pairs.join(" ") + (value.kind === "associative" && pairs.length > 0 ? " " : "");
}

function spelled(m: Machine, at: Span, value: Value): Bytes | undefined {
  if (value.kind === "scalar") return value.maybeUnset ? undefined : quoted(m, at, value.text);
  const entries = spelledEntries(m, at, value, (key, element) => `[${key}]=${element}`);
  return entries === undefined ? undefined : `(${entries})`;
}

/** The words of the line that `declare -p` prints. */
export function declarationOf(m: Machine, at: Span, name: string): Bytes[] | undefined {
  const letters = NAME.test(name) ? attributesOf(m, name) : undefined;
  if (letters === undefined) return undefined;
  const { value, local } = variableOf(m.state, name);
  const start = ["declare", `-${letters === "" ? "-" : letters}`];
  // With no attribute either, it may not have been declared at all.
  if (value.kind === "unset") return letters === "" && (!local || local.perhaps) ? undefined : [...start, name];
  const text = spelled(m, at, value);
  return text === undefined ? undefined : [...start, `${name}=${text}`];
}
