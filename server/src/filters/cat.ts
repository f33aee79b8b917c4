import { type Bytes, isAscii } from "../bytes/encoding";
import { bytesOf } from "../bytes/text";
import { collect, filtered } from "./filter";
import { isStandardInput, withOptions } from "./options";

const USAGE = {
  letters: "AbeEnstTuv",
  gnuOnly: "AET",
  long: { "show-all": "A", "show-ends": "E", "show-tabs": "T", "show-nonprinting": "v", number: "n" },
};

function visible(byte: Bytes): Bytes {
  const code = byte.charCodeAt(0);
  if (code >= 0x80) return `M-${visible(String.fromCharCode(code - 0x80))}`;
  return code < 0x20 || code === 0x7f ? `^${String.fromCharCode(code ^ 0x40)}` : byte;
}

function* shown(input: Bytes, has: (letters: string) => boolean): Generator<Bytes> {
  const [squeezes, controls, tabs, ends, numbers, skipsBlank] = ["s", "vAet", "TAt", "EAe", "nb", "b"].map(has);
  let number = 0;
  let afterBlank = false;
  for (let [line] of input.matchAll(/[^\n]*\n|[^\n]+/g)) {
    const blank = line === "\n";
    if (blank && afterBlank && squeezes) continue;
    afterBlank = blank;
    if (controls) line = line.replace(/[^\t\n -~]/g, visible);
    if (tabs) line = line.replaceAll("\t", "^I");
    if (ends) line = line.replace("\r\n", "^M\n").replace("\n", "$$\n");
    yield numbers && !(blank && skipsBlank) ? `${String(++number).padStart(6)}\t${line}` : line;
  }
}

export const cat = withOptions(USAGE, ({ given, operands }, input) => {
  if (!isStandardInput(operands)) return undefined;
  if (given.every(([letter]) => letter === "u")) return { output: input, status: 0, readsInput: "all" };
  const bytes = bytesOf(input);
  if (bytes === undefined) return undefined;
  const has = (letters: string): boolean => given.some(([letter]) => letters.includes(letter));
  const differs = (has("vet") && !isAscii(bytes)) || (has("b") && has("e"));
  return filtered(collect(shown(bytes, has)), differs && "BSD's cat marks this in another way.");
});
