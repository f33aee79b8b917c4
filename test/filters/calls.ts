import { type Random, words } from "../matching/differential";
import { randomExpression, randomSubject } from "../matching/expressions";

export interface Call {
  readonly args: string[];
  readonly input: string;
}

const CHARACTERS = [...words("a a b b c A Z 1 2 0 10 - . , : : é \n \n \n \n \t"), " ", " "];
const ODD_CHARACTERS = [..."\0\x01\r\v\x1b\x7f\x80\x8a\xff\\'\"[]*", ...words("日 😀 \u00a0 -n")];
const SETS = words(
  "a b c a-c A-Z a-z 0-9 x - \\n \\r \\t \\0 \\141 \\\\ \\ \\- \\q \\200-\\377 \\400 [ ] [a-z] : * [a*] [b*2] [=a=] [:upper:] [:lower:] [:space:] [:alpha:] [:digit:] [:print:] [:punct:] [:no:] é c-a",
);

function text(random: Random): string {
  const odd = random.below(3) === 0;
  const body = random.some(random.pick([3, 12, 40]), () =>
    random.pick(odd && random.below(5) === 0 ? ODD_CHARACTERS : CHARACTERS),
  );
  return body.join("") + (random.below(12) === 0 ? "a".repeat(70) : "") + random.pick(["", "\n"]);
}

function lines(random: Random): string {
  return random.some(5, () => randomSubject(random)).join("\n") + random.pick(["", "\n", "\n"]);
}

/** Up to `most` of these options; `_` parts one from its value. */
function options(random: Random, most: number, choices: string): string[] {
  return random.some(most, () => random.pick(words(choices)).split("_")).flat();
}

function withOptions(most: number, choices: string) {
  return (random: Random): Call => ({ args: options(random, most, choices), input: text(random) });
}

function sedCommand(random: Random, basic: boolean, depth = 0): string {
  const expression = () =>
    random.below(2) ? random.pick(words("a b . ^ $ ^a \\n a* [ab] \\x61 ^$")) : randomExpression(random, basic, 1);
  const address = () => random.pick(["1", "2", "3", "$", `/${expression()}/`]);
  const where = random.pick(["", "", "", address(), `${address()}!`, `${address()},${address()}`]);
  const kind = random.below(10);
  if (kind < 4)
    return where + random.pick([...words("d d p p q = n N D P g G h H x b t y/ab/b\\n/"), "a new\n", "i  new \n"]);
  if (kind < 5 && depth < 2)
    return `${where}{${sedCommand(random, basic, depth + 1)};${sedCommand(random, basic, depth + 1)}}`;
  const replacement = random.some(3, () =>
    random.pick(words("X y & \\1 \\2 \\0 \\& \\n \\t \\\\ \\/ \\. \\x41 \\o101 \\U \\L \\u \\l \\E é \\\n")),
  );
  return (
    where +
    ["s", expression(), replacement.join(""), random.pick(["", "", "g", "g", "g", "2", "2g", "p", "I"])].join(
      random.pick([..."///|,"]),
    )
  );
}

const EXTENTS =
  "-1 -2 -0 -n_1 -n2 -n_0 -n_-1 -n_-0 -n_+2 -n_+0 -n_+9 -c_3 -c-1 -c_+2 -c_0 -c_99 --lines=2 --bytes_-2 -q - -n_x";

/** For each filter, a maker of random calls. Some are errors. */
export const CALLS: Record<string, (random: Random) => Call> = {
  cat: withOptions(3, "-A -b -e -E -n -s -t -T -u -v -vet - -- --show-all"),
  tee: withOptions(2, "-a -i /dev/null"),
  head: withOptions(2, EXTENTS),
  tail: withOptions(2, EXTENTS),
  wc: withOptions(2, "-l -w -c -m -lw --lines"),
  rev: withOptions(0, ""),
  tac: withOptions(1, "-"),
  md5sum: withOptions(1, "- -b -t"),
  sha1sum: withOptions(1, "-"),
  sha224sum: withOptions(1, "-"),
  sha256sum: withOptions(2, "- -b --text"),
  sha384sum: withOptions(1, "-"),
  sha512sum: withOptions(1, "-"),
  shasum: withOptions(2, "-a_256 -a1 -a_512 -b -t - --algorithm=384 -a_5"),
  od: withOptions(
    4,
    "-An -A_x -Ad -c -c -b -a -x -d -o -v -tx1 -t_x1z -tu1 -td1 -td2 -to4 -tx -tdC -tx1c -w4 -w3 -N5 -j2 -bc",
  ),
  hexdump: (random) => ({
    args: [
      ...options(random, 2, "-C -C -c -b -x -d -o -v -v -n_5"),
      ...random.pick([[], [], ["-e", random.pick(['/1 "%02x"', '1/1 "%02X "', '/1 "0x%.2x,\\n"', '1/1 " %02x"'])]]),
    ],
    input: text(random),
  }),
  xxd: (random) =>
    random.below(5) === 0
      ? {
          args: ["-r", "-p"],
          input: random.some(8, () => random.pick([...words("41 0a fF 00 4142 4 \n"), " "])).join(""),
        }
      : withOptions(3, "-p -ps -u -b -i -c_4 -c5 -c_256 -g1 -g_3 -g0 -g_20 -l_3 -l0 - -pu")(random),
  base64: (random) =>
    random.below(2) === 0
      ? withOptions(1, "-w0 -w_5 --wrap=8 -")(random)
      : {
          args: ["-d"],
          input: btoa(text(random)).replace(/.{7}/, random.pick(["$&", "$&\n", "$&="])) + random.pick(["", "\n"]),
        },
  tr: (random) => {
    const set = () => random.pick(SETS) + random.some(2, () => random.pick(SETS)).join("");
    const flags = options(random, 2, "-d -s -c -C -t -cd --");
    return {
      args: [...flags, set(), ...(flags.join().includes("d") === random.below(6) > 0 ? [] : [set()])],
      input: text(random),
    };
  },
  cut: (random) => {
    const list = random.pick(words("1 2 3 2- -2 1,3 3,1 2-3 1-2,2-4 0 3-2 - 1,"));
    const mode = random.pick([["-c"], ["-b"], ["-f"], ["-d:", "-f"], ["-d", " ", "-f"], ["-d", "a", "-f"]]);
    return {
      args: [...mode, list, ...options(random, 1, "-s --complement --output-delimiter=<> -")],
      input: text(random),
    };
  },
  seq: (random) => {
    const number = () => random.pick(words("0 1 1 2 3 5 10 12 -1 -2 -10 01 007 00 0.5 0.1 1.0 2.25 0.30"));
    return {
      args: [
        ...options(random, 1, "-w -w -s, -s_ -s_-1 -f_%03g -f_a%3gb -f%.0f --"),
        number(),
        ...random.some(2, number),
      ],
      input: "",
    };
  },
  xargs: (random) => ({
    args: [
      ...options(random, 2, "-0 -n1 -n_2 -r -d: -d_\\n -I{} -I_a"),
      ...random.pick([[], ["echo"], ["echo", "-n"], ["echo", "<{}>", "a{}"]]),
    ],
    input: text(random) + random.pick(["", "", "'a  b'", '""', "'' x\n", "a\\ b"]),
  }),
  perl: (random) => ({
    args: [...random.pick([["-pe"], ["-p", "-e"]]), random.pick(["chomp if eof", "chomp"])],
    input: text(random),
  }),
  basename: (random) => ({
    args: [
      ...options(random, 1, "-a -s_.b --"),
      ...random.some(2, () => random.some(4, () => random.pick(words("/ / a .b . é"))).join("")),
    ],
    input: "",
  }),
  dirname: (random) => ({
    args: random.some(2, () => random.some(5, () => random.pick(words("/ / a . é"))).join("")),
    input: "",
  }),
  sort: withOptions(3, "-r -n -u -f -s -rn -k2 -k1,1 -k2,2n -k2nr -k_2,1 -k1r,2 -t: -t_a"),
  uniq: (random) => ({
    args: options(random, 2, "-c -d -u -i"),
    input: random.some(8, () => random.pick(["a", "a", "A", "", "b "])).join("\n"),
  }),
  grep: (random) => {
    const flags = options(random, 3, "-E -E -F -c -i -o -o -v -x -n -q -m1");
    const pattern = randomExpression(random, !flags.includes("-E"), 1);
    return { args: [...flags, ...random.pick([[], ["-e"], ["--"]]), pattern], input: lines(random) };
  },
  expr: (random) => {
    const operand = () => random.pick([...words("0 1 2 7 -3 10 007 -0 00 a ab + - length ("), ""]);
    if (random.below(3) === 0)
      return { args: [randomSubject(random), ":", randomExpression(random, true, 1)], input: "" };
    return {
      args: [
        operand(),
        ...random.some(3, () => [random.pick(words("+ - * / % = != < <= > >= | & :")), operand()]).flat(),
      ],
      input: "",
    };
  },
  sed: (random) => {
    const flags = options(random, 2, "-E -E -n -r -z");
    const basic = !flags.includes("-E") && !flags.includes("-r");
    const commands = [sedCommand(random, basic), ...random.some(random.pick([0, 3]), () => sedCommand(random, basic))];
    if (random.below(15) === 0) commands.unshift(":a", "N", "$!ba");
    const script = random.below(4) > 0 ? [commands.join(";")] : commands.flatMap((command) => ["-e", command]);
    return { args: [...flags, ...script], input: lines(random) };
  },
};
