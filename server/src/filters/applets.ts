import { type Bytes, isAscii } from "../bytes/encoding";
import { knownPrefix, type Text } from "../bytes/text";

// Alpine's programs are BusyBox's applets. These are the calls in which one prints what GNU's program does.

/** By the arguments, each with a newline after it. */
const ALIKE: Readonly<Record<string, RegExp>> = {
  base64: /^(?:-d\n|-w\n?\d+\n)?$/,
  basename: /^[^-][^\n]*\n(?:[^-][^\n]*\n)?$/,
  cat: /^(?:-\n)?$/,
  cut: /^(?:-[bc]\n?[\d-]+\n|(?:-d\n?[^\n]\n)?-f\n?(?:\d+(?:-\d*)?|-\d+|1,[2-9]|2,[3-9]|1,2,3)\n(?:-d\n?[^\n]\n)?)$/,
  dirname: /^(?!\/\/)[^-\n][^\n]*\n$/,
  expr: /^(?:(?:\d+|[-+*/%])\n)+$/,
  grep: /^(?:-[cEFinqsvx]+\n)*(?:-e\n)?[^-\\\n][^\\\n]*\n$/,
  head: /^(?:-[nc]\n?\d+\n|-\d+\n)?$/,
  hexdump: /^(?:-[Cv]\n)*$/,
  md5sum: /^(?:-\n)?$/,
  od: /^(?:-v\n)?-A\n?n\n(?:-v\n)?(?:-t\n?x1\n|-b\n)$/,
  rev: /^$/,
  sed: /^(?:-[Er]\n)?(?:(?:-e\n)?(?:s([/|,#])(?:(?!\1)[^\\\n*?{|]|[^\\\n*?{|)/,#]\*|\\[.*[\]/])+\1(?:(?!\1)[^\\\n]|\\[/&])*\1|(?:\d+|\$)d)\n)$|^(?:-e\n)?s([/|,#])(?:(?!\2)[^\\\n*^$]|\\[.*[\]/])+\2(?:(?!\2)[^\\\n]|\\[/&])*\2g\n$/,
  seq: /^(?:[1-9]\d*\n|0\n){1,3}$/,
  sha1sum: /^(?:-\n)?$/,
  sha256sum: /^(?:-\n)?$/,
  sha512sum: /^(?:-\n)?$/,
  sort: /^(?:-[nru]+\n)*$/,
  tac: /^$/,
  tail: /^(?:-[nc]\n?\+?\d+\n|-\d+\n)?$/,
  tee: /^(?:-a\n)?(?:[^-][^\n]*\n)*$/,
  tr: /^(?:-[cds]+\n)*(?:(?:[^-\\[\n]|\w-\w|\\[nrt]|\[:[a-z]+:\])+-?\n|-\n){1,2}$/,
  uniq: /^(?:-[cdu]\n)?$/,
  wc: /^-[clw]\n$/,
  xargs: /^(?:echo\n)?$/,
  xxd: /^(?:-p\n)?$/,
};

/** These read lines of characters, and Alpine's C library has its own idea of those. */
const READS_TEXT = /^(?:cut|grep|rev|sed|sort|uniq)$/;

/** A call of sed with several `-e`, as one call for each. */
function sedCalls(args: readonly Bytes[]): string[] {
  const words = args.map((arg) => `${arg}\n`).join("");
  const [, flag = "", scripts] = /^(-[Er]\n)?((?:-e\ns[^\n]+\n)+)$/.exec(words) ?? [];
  return scripts?.match(/-e\n[^\n]+\n/g)?.map((script) => flag + script) ?? [words];
}

export function appletAgrees(name: string, args: readonly Bytes[], input: Text): boolean {
  const words = args.map((arg) => `${arg}\n`).join("");
  if (!Object.hasOwn(ALIKE, name) || args.some((arg) => arg.includes("\n"))) return false;
  if (!(name === "sed" ? sedCalls(args) : [words]).every((call) => ALIKE[name]?.test(call))) return false;
  const bytes = knownPrefix(input);
  if (name === "xargs" || words === "-w\n") return /^[\w \t\n.,:/=+@%-]*$/.test(bytes) && !/(?<!\S)-/.test(bytes);
  if (name === "base64" && args[0] === "-d") return !bytes.includes("=\n=");
  return !READS_TEXT.test(name) || (isAscii(bytes + words) && !bytes.includes("\0"));
}
