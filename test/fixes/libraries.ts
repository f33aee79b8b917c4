import fc from "fast-check";
import { AWKWARD } from "./scripts";

// Random files whose values, as far as can be seen, are harmless, and callers that give them others.

const raw = String.raw;
const from = <Item>(...items: Item[]) => fc.constantFrom(...items);

/** Each prints `$v`, or the arguments. */
const COMMANDS = [
  'echo -e "$v"',
  'echo -e "[$1] $v"',
  'echo -e "$v" done',
  'echo "v: $v"',
  'echo "$1"',
  "echo v: $v",
  "echo $1",
  'echo got "$@"',
  'echo "$@"',
  'echo -n "${v:-none}"',
  "echo ${v}x",
  'w=$v; echo -e "$w"',
  'if [ "$v" = none ]; then w=plain; else w="a\\tb"; fi; echo -e "$w"',
  raw`printf "$v\n"`,
  raw`printf "<$1>\n"`,
  "echo a: $v\necho b: $1",
  'echo "a: $v"\necho "b: $1"',
  "cat <<END\n$v $1\nEND",
];

/** Each changes `v` to `$other`, in a way that the file does not show. */
const CHANGES = [
  'eval "$(cat settings)"',
  'eval "$code"',
  '. "$settings"',
  ". ./settings",
  "load_settings",
  '"$hook"',
  "kill -USR1 $$",
];

type Unit = (command: string, change: string, name: string) => { library: string; caller: string };

const call = (name: string): string => `v=$other; ${name} "$other" "$more"; ${name}; ${name} ''`;

const UNITS: Unit[] = [
  (command, _, name) => ({ library: `${name}() {\n${command}\n}\nv=none\n${name} ready`, caller: call(name) }),
  (command, _, name) => ({ library: `v=none\n${name}() {\n${command}\n}`, caller: call(name) }),
  (command, _, name) => ({ library: `${name}() {\nv=none\n${command}\n}\n${name} ready`, caller: call(name) }),
  (command, _, name) => ({
    library: `${name}() {\nif [ "$1" = ready ]; then v=none; fi\n${command}\n}\n${name} ready`,
    caller: call(name),
  }),
  (command, change, name) => ({ library: `${name}() {\nv=none\n${change}\n${command}\n}`, caller: call(name) }),
  (command, change) => ({ library: `v=none\nset -- ready\n${change}\n${command}`, caller: "" }),
  (command, change) => ({ library: `v=none\nfor turn in 1 2; do\n${command}\n${change}\ndone`, caller: "" }),
  (command) => ({ library: `v=none\n${command}`, caller: "" }),
];

const BASH_UNITS: Unit[] = [
  (command, _, name) => ({
    library: `${name}() {\n${command}\n}\nv=none\n${name} ready\nexport -f ${name}\nv=$other bash -c '${name} "$other"'`,
    caller: "",
  }),
  (command) => ({ library: `v=none\nsource <(cat settings)\n${command}`, caller: "" }),
  (command) => ({ library: `trap 'v=$other' DEBUG\nv=none\n${command}\ntrap - DEBUG`, caller: "" }),
];

export interface Library {
  readonly shell: string;
  readonly library: string;
  /** Sources `./lib.sh`, and calls its functions. */
  readonly caller: string;
  readonly environments: readonly Record<string, string>[];
}

export const SETTINGS_FILE = { settings: "v=$other\n" };

const CALLER = `code='v=$other' settings=./settings hook=load_settings
load_settings() { v=$other; }
. ./lib.sh "$other"
`;

export const libraries: fc.Arbitrary<Library> = from("bash", "bash", "bash", "sh", "dash", "zsh", "ksh").chain(
  (shell) => {
    const unit = fc.tuple(from(...UNITS, ...(shell === "bash" ? BASH_UNITS : [])), from(...COMMANDS), from(...CHANGES));
    const environment = fc.record({ other: from(...AWKWARD), more: from(...AWKWARD) }, { noNullPrototype: true });
    return fc.tuple(fc.array(unit, { minLength: 1, maxLength: 3 }), environment).map(([units, random]) => {
      const made = units.map(([make, command, change], index) => make(command, change, `f${index}`));
      const body = made.map(({ library }) => `${library}\n`).join("");
      const trap = body.includes("USR1") ? "trap 'v=$other' USR1\n" : "";
      return {
        shell,
        library: `# shellbytes shell=${shell}\n${trap}${body}`,
        caller: CALLER + made.map(({ caller }) => `${caller}\n`).join(""),
        environments: [{ other: raw` a\tb  \101 5%s * `, more: "x" }, random],
      };
    });
  },
);
