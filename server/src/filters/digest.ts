import { md5, sha1 } from "@noble/hashes/legacy";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2";
import { fromArray, toArray, toHex } from "../bytes/encoding";
import { bytesOf, gap, known, type Text } from "../bytes/text";
import type { Filter, Filtered } from "./filter";
import { type FilterCall, isStandardInput, withOptions } from "./options";

const HASHES = new Map<string, (data: Uint8Array) => Uint8Array>(
  Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 }),
);

function digest(name: string, { given, operands }: FilterCall, input: Text): Filtered | undefined {
  const hash = HASHES.get(name);
  const modes = given.filter(([letter]) => letter !== "a");
  if (!hash || modes.length > 1 || !isStandardInput(operands)) return undefined;
  const bytes = bytesOf(input);
  const sum = bytes === undefined ? gap(`the ${name} digest`) : known(toHex(fromArray(hash(toArray(bytes)))));
  return { output: [...sum, ...known(modes[0]?.[0] === "b" ? " *-\n" : "  -\n")], status: 0, readsInput: "all" };
}

/** `md5sum`, `sha256sum` and their kin. */
export const SUMS: readonly (readonly [string, Filter])[] = Array.from(HASHES.keys(), (name) => [
  `${name}sum`,
  withOptions({ letters: "bt", long: { binary: "b", text: "t" } }, (call, input) => {
    const result = digest(name, call, input);
    return result && { ...result, note: `macOS may lack ${name}sum.` };
  }),
]);

export const shasum = withOptions({ letters: "a:bt", long: { algorithm: "a" } }, (call, input) =>
  digest(`sha${call.options.get("a") ?? "1"}`, call, input),
);
