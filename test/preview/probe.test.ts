import { expect, test } from "vitest";
import { hover } from "./hover";

test("a variable shows its bytes at that point", async () => {
  const text = await hover("x=a; x='b c'; test \"▮$x\"; x=d");
  expect(text).toMatch(/^\$x · 3 bytes · bash\n\nb·c\n\n00000000 {2}62 20 63 /);
});

test.each([
  ['unset x; test "▮$x"', "$x · not set · bash"],
  ['x=; test "▮$x"', "$x · 0 bytes · bash"],
  ['test "▮$x"', "$x · not known from the script · bash"],
])("%j is one line", async (script, heading) => {
  expect(await hover(script)).toBe(heading);
});

test("a variable in a loop lists its values", async () => {
  expect(await hover('for x in a bb; do test "▮$x"; done')).toMatch(/several values[^]*1 byte +a\n +2 bytes +bb/);
});

test("a colour variable says what it does", async () => {
  expect(await hover("▮RED=$'\\e[1;31m'")).toContain("what follows is bold red");
});

test("a call shows what it prints, on each stream", async () => {
  const text = await hover('f() { echo "<$1>"; echo no >&2; }\nf a\n▮f b');
  expect(text).toMatch(/^f b → stdout · 4 bytes[^]*<b>⏎[^]*To stderr \(3 bytes\):\n +no⏎/);
});

test("$(…) shows its bytes before and after the newlines go", async () => {
  expect(await hover("x=▮$(printf 'a\\n\\n')")).toMatch(/1 byte · bash\n\na\n[^]*Before.*3 bytes\):\n +a⏎\n +⏎/);
  expect(await hover("echo \"<▮$(printf 'a\\n\\n')>\"")).toMatch(/captures +3 bytes +a⏎⏎\n +and gives +1 byte +a\n/);
});

test("each stage of a pipeline shows what it writes", async () => {
  expect(await hover("echo abc | ▮tr b - | rev")).toMatch(/^tr b - writes · 4 bytes[^]*a-c⏎/);
  expect(await hover("echo abc | tr b - | ▮rev")).toContain("c-a⏎");
  expect(await hover("▮echo abc | tr b - | rev")).toMatch(/\| tr b - +4 bytes +a-c⏎\n +\| rev +4 bytes +c-a⏎/);
});

test("a loop that is a stage does not answer all through its body", async () => {
  expect(await hover("echo a | while read x; do\n  ▮true\ndone")).toBeUndefined();
});
