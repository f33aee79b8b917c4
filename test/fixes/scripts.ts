import fc from "fast-check";

// Random scripts with one thing to fix, in many surroundings. `$g` and `$h` come from the environment.

const raw = String.raw;
const from = <Item>(...items: Item[]) => fc.constantFrom(...items);
const several = (item: fc.Arbitrary<string>, minLength: number, maxLength: number, between = "") =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(between));

/** Values for the gaps. None is an option of echo, which is the one difference that a fix is excused. */
export const AWKWARD = [
  "",
  "x",
  " a  b ",
  "l1\nl2\n",
  raw`a\tb\\c`,
  raw`\101\0101\x41\e`,
  "end\\",
  raw`s\cx`,
  "5% %s",
  "*",
  `'"`,
  "--",
  "\tt",
];

const KNOWN = [...AWKWARD, "-n", "-e", raw`\033[1m`, "two words", "08"];
const TEXT = [
  "a",
  "n",
  "word",
  " ",
  "  ",
  "-",
  "--",
  "%",
  "%s",
  "7",
  ":",
  "[x]",
  "!",
  "#",
  "é",
  "\t",
  "=",
  "(",
  ")",
  "{",
  ";",
];
const ESCAPES = raw`\n \t \\ \c \0101 \101 \033[1m \e \x41 \u00e9 \0 \q \045 \r \x`.split(" ");
const EXPANSIONS = [
  ...["$k", "${k}", "$j", "$g", "${g}", "$h", "$1", "$@", "$*", "$#", "$?", "${#g}", "$((1 + 2))", "$((n += 1))"],
  ...["${u:-a b}", '${u:-"q"}', "${u:-'s'}", "${g:+y}", "${g#a}", "${u:=set}", '${1+"$@"}', "${g%%\\\\*}"],
  ...["$(echo in  side)", '$(printf %s "$g")', "`echo tick`", '`printf %s "$k"`', "$(printf 'a\\nb\\n')"],
];
const BASH_EXPANSIONS = ["${list[@]}", "${list[*]}", "${none[@]}", "${@:2}", "${g/a/b}", "${list[@]/a/z}"];

function wordsFor(extended: boolean) {
  const expansion = from(...EXPANSIONS, ...(extended ? BASH_EXPANSIONS : []));
  const single = several(from(...TEXT, ...ESCAPES, '"', "$k", "`", "\n"), 0, 4).map((text) => `'${text}'`);
  const inDouble = fc.oneof(from(...TEXT, "'", raw`\"`, raw`\$`, "\\`", "\n", "\\\n"), from(...ESCAPES), expansion);
  const double = several(inDouble, 0, 4).map((text) => `"${text}"`);
  const bare = from(
    "a",
    "word",
    "-n",
    "-",
    "%",
    "é",
    "\\ ",
    raw`\n`,
    raw`\\`,
    raw`\'`,
    "~",
    "f*",
    "ok?",
    "{1,2}",
    "x=1",
  );
  const part = fc.oneof(single, double, double, bare, expansion, extended ? from(raw`$'a\tb'`, raw`$'\\n'`) : bare);
  return { expansion, double, word: fc.oneof(part, part, several(part, 2, 3)) };
}

function commandsFor(extended: boolean) {
  const { expansion, double, word } = wordsFor(extended);
  const words = (most: number) =>
    several(
      fc.tuple(from(" ", " ", " ", "  ", " \\\n  ", " 2>/dev/null "), word).map((pair) => pair.join("")),
      0,
      most,
    );
  const echo = fc
    .tuple(from("echo", "echo", "echo", "command echo"), from("", "", "", " -n", " -e", " -e", " -ne", " -E"), words(3))
    .map((pieces) => pieces.join(""));
  const printf = fc.tuple(
    fc.oneof(double, from(raw`'%s\n'`, raw`'%b|%s\n'`, raw`"%s $k %s\n"`, raw`"$g\n"`)),
    words(3),
  );
  const row = fc.tuple(
    from("", "", "  ", "    ", "    ", "\t", "    \t"),
    several(
      fc.oneof(from(...TEXT, "'", '"', raw`\$`, raw`\\`, "\\`", raw`\n`, raw`\"`, "\\\n", "EOF"), expansion),
      0,
      4,
    ),
  );
  const reader = from(
    "cat",
    "cat",
    "cat -",
    "tr a-z A-Z",
    "wc -c",
    "read -r got",
    "show",
    "{ cat; }",
    "cat 2>/dev/null",
  );
  const heredoc = fc
    .tuple(
      reader,
      from("<<", "<<", "<<-"),
      from("END", "END", "'END'"),
      from("", "", " | cat", " && printf y", " # why"),
    )
    .chain(([command, operator, delimiter, rest]) =>
      several(
        row.map((pair) => `${pair.join("")}\n`),
        0,
        3,
      )
        .filter((body) => !body.endsWith("\\\n\n"))
        .map((body) => `${command} ${operator}${delimiter}${rest}\n${body}END`),
    );
  return fc.oneof(
    { arbitrary: echo, weight: 8 },
    {
      arbitrary: fc.tuple(echo, from(" # why", " | cat", " >out; cat out", " | md5sum")).map((pair) => pair.join("")),
      weight: 1,
    },
    {
      arbitrary: several(
        fc.oneof(double, word).map((each) => `echo ${each}`),
        2,
        3,
        "\n",
      ),
      weight: 2,
    },
    { arbitrary: printf.map(([format, rest]) => `printf ${format}${rest}`), weight: 2 },
    { arbitrary: heredoc, weight: 5 },
    { arbitrary: fc.tuple(reader, word).map(([command, text]) => `${command} <<< ${text}`), weight: extended ? 1 : 0 },
  );
}

const inBackticks = (code: string, special: RegExp): string => `\`${code.replace(special, "\\$&")}\n\``;

/** Those that pass the command's output on as it is come first. */
const SURROUNDINGS: ((code: string) => string)[] = [
  (code) => code,
  (code) => code,
  (code) => `if true; then\n  ${code}\nfi`,
  (code) => `f() {\n\t${code}\n}\nf "$g" b`,
  (code) => `f() {\n${code}\n}\nf; f ''; f a 'b  c'; f "$h"`,
  (code) => `for k in a "$k" "$g"; do\n${code}\ndone`,
  (code) => `case $g in *) ${code}\n;; esac`,
  (code) => `true && ${code}`,
  (code) => `! ${code}`,
  (code) => `(${code}\n) | cat`,
  (code) => `v=$(${code}\n)`,
  (code) => `printf '<%s>' "$(${code}\n)"`,
  (code) => `v=${inBackticks(code, /[\\`]/g)}`,
  (code) => `v="${inBackticks(code, /[\\`"]/g)}"`,
  (code) => `cat <<OUTER\n$(${code}\n)\nOUTER`,
  (code) => `cat <<FIRST; ${code.includes("\n") ? `:\nfirst\nFIRST\n${code}` : `${code}\nfirst\nFIRST`}`,
];

const SETTINGS = ["", "", "", "", "IFS=:", "IFS='\n'", "set -e", "set -f", 'if [ "$h" ]; then j=; fi', 'IFS="$h"'];

export interface Generated {
  readonly shell: string;
  readonly script: string;
  /** Where the part to fix lies. */
  readonly start: number;
  readonly end: number;
  readonly environments: readonly Record<string, string>[];
}

const quoted = (value: string): string => `'${value.replaceAll("'", raw`'\''`)}'`;

export const scripts: fc.Arbitrary<Generated> = from(
  "bash",
  "bash",
  "bash",
  "sh",
  "sh",
  "dash",
  "busybox",
  "zsh",
  "ksh",
).chain((shell) => {
  const extended = /bash|zsh|ksh/.test(shell);
  const environment = fc.record({ g: from(...AWKWARD), h: from(...AWKWARD) }, { noNullPrototype: true });
  return fc
    .tuple(
      commandsFor(extended),
      fc.nat(SURROUNDINGS.length - 1),
      from(...SETTINGS),
      fc.tuple(from(...KNOWN), from(...KNOWN)),
      from("set --", "set -- a 'b  c'", 'set -- "$g" "$h"'),
      fc.tuple(environment, environment),
    )
    .map(([command, surrounding, setting, [k, j], args, environments]) => {
      const head = [
        `# shellbytes shell=${shell}`,
        `k=${quoted(k)} j=${quoted(j)} n=0 v= got= u=${extended ? "; list=(a 'b c'); none=()" : ""}`,
        "show() { cat; seen=yes; }",
        args,
        setting,
        "",
      ].join("\n");
      const body = SURROUNDINGS[surrounding](command);
      const tail = `\nprintf '|%s' "$?" "$v" "$got" "$n" "$u" "$#" "\${seen-}"\n`;
      return { shell, script: head + body + tail, start: head.length, end: head.length + body.length, environments };
    });
});
