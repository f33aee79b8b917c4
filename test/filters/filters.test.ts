import { describe, expect, test } from "vitest";
import { MAX_BYTES, type Text, gap, gapsOf, known, knownLength } from "../../server/src/bytes/text";
import { isFilter, runFilter } from "../../server/src/filters/filters";

const WITH_GAP = [...known("a\nb"), ...gap("$1"), ...known("c\n")];

/** Runs a command whose words are parted by spaces. */
function run(command: string, input: string | Text = "", gnu = true) {
  const [name, ...args] = command.split(" ");
  return runFilter(name, args, typeof input === "string" ? known(input) : input, { locale: "utf8", gnu });
}

function shown(command: string, input?: string | Text, gnu?: boolean) {
  return run(command, input, gnu)
    ?.output.map((piece) => (piece.kind === "gap" ? "?" : piece.bytes))
    .join("");
}

test("only the listed programs are filters", () => {
  expect(["sed", "sha256sum", "awk", "constructor", "__proto__"].map(isFilter)).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
});

test.for([
  "cat file",
  "head -n1 file",
  "sed -i s/a/b/",
  "sed w/tmp/x",
  "sed s/a/b/e",
  "tee /dev/stdout",
  "tee /dev/fd/3",
  "xargs rm",
  "cat --constructor",
  "perl -pe print",
  "wc",
])("%s is not modelled", (command) => {
  expect(run(command, "a\n")).toBeUndefined();
});

test("tee's status is known only if it has no file to write", () => {
  expect(["tee", "tee /dev/null", "tee -a log"].map((command) => run(command, "a")?.status)).toEqual([0, 0, "unknown"]);
});

test("a filter says how much input it leaves", () => {
  const commands = ["cat", "head -n1", "head -n9", "sed 1q", "grep -q a", "seq 1"];
  expect(commands.map((command) => run(command, "a\nb\n")?.readsInput)).toEqual([
    "all",
    "some",
    "all",
    "some",
    "some",
    "none",
  ]);
});

test("sed's G gives the last line the hold space's newline", () => {
  expect(shown("sed G", "a")).toBe("a\n\n");
});

describe("a gap in the input", () => {
  test.for(["cat", "cat -", "tee log"])("passes through %s untouched", (command) => {
    expect(run(command, WITH_GAP)?.output).toBe(WITH_GAP);
  });

  test.for([
    ["tr -d \\n", "ab?c"],
    ["tr -s c", undefined],
    ["head -n1", "a\n"],
    ["head -n2", undefined],
    ["tail -n1", undefined],
    ["md5sum", "?  -\n"],
    ["wc -l", "?\n"],
    ["sed s/a/b/", undefined],
  ] as const)("leaves what %s cannot depend on", ([command, output]) => {
    expect(shown(command, WITH_GAP)).toBe(output);
  });

  test("never loses its caveat while the bytes that rest on it stay", () => {
    const input = [...known("-"), ...gap("$1", { caveats: ["$1 is not n"] })];
    expect(run("head -c1", input)).toBeUndefined();
    expect(gapsOf(run("tr a b", input)?.output ?? [])[0].caveats).toEqual(["$1 is not n"]);
  });
});

describe("on macOS", () => {
  test.for([
    "wc -l",
    "md5sum",
    "head -n -1",
    "head --lines=1",
    "od -c",
    "tac",
    "cat -A",
    "base64 -w0",
    "sed s/a/\\n/",
    "sed s/a\\+/b/",
    "seq -s, 3",
    "seq 3 1",
  ])("%s is a gap, and elsewhere has a note", (command) => {
    expect(run(command, "a\n", false)).toBeUndefined();
    expect(run(command, "a\n")?.note).toMatch(/GNU|BSD|macOS/);
  });

  test.for(["cat", "head -n1", "tr a b", "sed s/a/b/", "cut -c1", "base64", "shasum", "seq 3"])(
    "%s is as on Linux",
    (command) => {
      expect(run(command, "a\n", false)).toBeDefined();
      expect(run(command, "a\n", false)).toEqual(run(command, "a\n"));
    },
  );
});

describe("work is bounded", () => {
  test.for(["seq 1 999999999", "xxd -b -c1", "od -v -w1 -tx1c", "cat -n", "base64"])(
    "%s ends in a gap at the limit",
    (command) => {
      const output = run(command, "\n".repeat(MAX_BYTES))?.output ?? [];
      expect([knownLength(output), output.at(-1)?.kind]).toEqual([MAX_BYTES, "gap"]);
    },
  );

  test.for(["sed :a;ba", "sed :a;s/.*/&&/;ta", "sed :a;p;ba", "sed G;D", "sed :a;H;g;ba"])("%s gives up", (command) => {
    expect(run(command, "a\n")).toBeUndefined();
  });
});
