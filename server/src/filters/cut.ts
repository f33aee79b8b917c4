import { type Bytes, isAscii } from "../bytes/encoding";
import { collect, filtered, lacksFinalNewline, linesOf } from "./filter";
import { onKnownInput, repeatsOption } from "./options";

// `!` and `>` are no letters, so only the long options reach them.
const USAGE = {
  letters: "b:c:d:f:s!>:",
  long: {
    bytes: "b",
    characters: "c",
    delimiter: "d",
    fields: "f",
    "only-delimited": "s",
    complement: "!",
    "output-delimiter": ">",
  },
};
const MAX_RANGES = 64;

/** Whether a list such as `1,3-5,7-` holds a position, counted from 1. */
function parseList(list: Bytes): ((position: number) => boolean) | undefined {
  const ranges: [number, number][] = [];
  for (const range of list.split(",")) {
    const [typed, low = "", high = low] = /^([1-9]\d{0,8})?(?:-((?:[1-9]\d{0,8})?))?$/.exec(range) ?? [];
    if (typed === undefined || low + high === "" || (high !== "" && +low > +high)) return undefined;
    if (ranges.push([+low, high === "" ? Infinity : +high]) > MAX_RANGES) return undefined;
  }
  return (position) => ranges.some(([low, high]) => low <= position && position <= high);
}

export const cut = onKnownInput(USAGE, (call, input) => {
  const { options, given } = call;
  const [mode, another] = given.filter(([letter]) => "bcf".includes(letter));
  const listed = mode && parseList(mode[1]);
  if (!listed || another || repeatsOption(call)) return undefined;
  const fields = mode[0] === "f";
  const delimiter = options.get("d") ?? "\t";
  if (fields ? delimiter.length !== 1 || delimiter === "\n" : ["d", "s", ">"].some((letter) => options.has(letter))) {
    return undefined;
  }
  const joint = fields ? (options.get(">") ?? delimiter) : "";
  if ((fields && joint === "") || joint.length > 16) return undefined;
  const lines = linesOf(input).map((line) => {
    if (fields && !line.includes(delimiter)) return options.has("s") ? "" : `${line}\n`;
    const kept = line.split(fields ? delimiter : "").filter((_, index) => listed(index + 1) !== options.has("!"));
    return `${kept.join(joint)}\n`;
  });
  if (mode[0] !== "b" && !isAscii(input) && (mode[0] === "c" || !call.gnu)) {
    return filtered(collect(lines), "GNU's cut -c counts bytes, and BSD's counts characters.");
  }
  return filtered(collect(lines), lacksFinalNewline(input) && "GNU's cut adds the missing newline; BSD's may not.");
});
