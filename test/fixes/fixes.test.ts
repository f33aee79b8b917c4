import { afterEach, expect, test, vi } from "vitest";
import { applyEdits, type BatchOptions } from "../../server/src/analysis";
import { dropFinalNewline } from "../../server/src/fixes/rewrites/drop-final-newline";
import { analyseScript } from "../support/analyse";
import { fixesAt } from "./fixing";

const raw = String.raw;

afterEach(() => vi.restoreAllMocks());

async function fixAll(script: string, options?: BatchOptions): Promise<string> {
  return applyEdits(script, (await analyseScript(script, { preset: "strict" })).fixes.all(options).edits);
}

test("quick fixes come first, the preferred one leading, and disable-rule last", async () => {
  const fixes = await fixesAt("#!/bin/sh\n¦echo 'a\\tb'\n");
  expect(fixes.slice(0, 2).map(({ id, preferred, answers }) => [id, preferred, answers[0].rule])).toEqual([
    ["echo-to-printf", true, "echo-not-portable"],
    ["keep-backslashes", false, "echo-not-portable"],
  ]);
  expect(fixes.at(-1)?.id).toBe("disable-rule");
});

test.each(["¦cat <<END\na\nEND\n", "cat <<END\n¦a\nEND\n", "cat <<END\na\nEND¦\n"])(
  "a here-doc's fixes reach %j",
  async (script) => {
    expect((await fixesAt(script)).map(({ id }) => id)).toContain("heredoc-indent");
  },
);

test("the innermost site, and the here-doc under the cursor, come first", async () => {
  const [inner] = (await fixesAt('echo "$(¦echo a)"\n')).filter(({ id }) => id === "echo-to-printf");
  expect(inner.after).toBe(raw`echo "$(printf 'a\n')"` + "\n");
  const [first] = (await fixesAt("cat ¦<<A 3<<B\na\nA\nb\nB\n")).filter(({ id }) => id === "heredoc-indent");
  expect(first.after).toBe("cat <<-A 3<<B\n\ta\nA\nb\nB\n");
});

test("fix-all takes a fix that changes bytes only when asked, and only for the rules named", async () => {
  const script = "echo a\necho $1\necho 'b\\nc'\n";
  expect(await fixAll(script)).toBe("printf 'a\\n'\necho $1\nprintf '%s\\n' 'b\\nc'\n");
  expect(await fixAll(script, { unsafe: true })).toBe(`printf 'a\\n'\nprintf '%s\\n' "$1"\nprintf 'b\\nc\\n'\n`);
  expect(await fixAll(script, { unsafe: true, rules: ["escape-not-expanded"] })).toBe(
    "echo a\necho $1\nprintf 'b\\nc\\n'\n",
  );
});

test("fix-all does not go back and forth where %b holds both escapes and data", async () => {
  const expanded = raw`printf '%b\n' 'a\nb' "$1"`;
  const [fix] = await fixesAt(raw`¦printf '%s\n' 'a\nb' "$1"`, { preset: "strict" });
  expect(fix).toMatchObject({ after: expanded, title: expect.stringContaining("also those in unknown values") });
  expect(await fixAll(expanded, { unsafe: true })).toBe(expanded);
  const undoing = (await fixesAt(`¦${expanded}`, { preset: "strict" })).find(({ id }) => id === "keep-backslashes");
  expect(undoing?.answers).toEqual([]);
});

test.each([raw`k=; ¦echo -e "\x$k"`, raw`k='\u'; ¦echo -e "a $k b"`])(
  "%s does not keep the bytes as printf, which warns",
  async (script) => {
    const [fix] = await fixesAt(script, { shell: "bash" });
    expect(fix).toMatchObject({ id: "echo-to-printf", keepsBytes: false, title: expect.stringContaining("warns") });
  },
);

test("every echo is converted in one go, nested ones too, and counted", async () => {
  const script = 'echo "$(echo a) $(echo a)"\necho $1\necho {a,b} $((n += 1))\n';
  const { fixes } = await analyseScript(script);
  const { edits, kept, changed, skipped } = fixes.convertEchoes();
  expect({ kept, changed, skipped }).toEqual({ kept: 3, changed: 1, skipped: 1 });
  expect(applyEdits(script, edits).split("\n")[0]).toBe(raw`printf '%s %s\n' "$(printf 'a\n')" "$(printf 'a\n')"`);
  expect(fixes.convertEchoes(undefined, { safe: true })).toMatchObject({ kept: 3, changed: 0, skipped: 2 });
  const start = script.indexOf("echo $1");
  expect(fixes.convertEchoes({ start, end: start + 3 })).toMatchObject({ kept: 0, changed: 1, skipped: 0 });
});

test("a title holds no control character from the script", async () => {
  const titles = (await fixesAt("¦echo $(a \x1b[2J\n\u202e b)\n")).map(({ title }) => title);
  expect(titles.join(" ")).toContain("$(a [2J b)");
  expect(titles.join(" ")).not.toMatch(/\p{C}/u);
});

test("a fault in one fix costs only that fix, and is logged", async () => {
  vi.spyOn(dropFinalNewline, "propose").mockImplementation(() => {
    throw new Error("broken");
  });
  const log = vi.fn();
  const { fixes } = await analyseScript("echo a\n", {}, { log });
  expect(fixes.at({ start: 0, end: 0 }).map(({ id }) => id)).toEqual(["echo-to-printf"]);
  expect(log).toHaveBeenCalledExactlyOnceWith(
    expect.stringMatching(/drop-final-newline failed on line 1: Error: broken/),
  );
});

test("a conversion lists each echo that it leaves, with the reason", async () => {
  const lines = ["echo a", "echo *", "v=$(echo $1)", "echo $2", "# shellbytes disable=prefer-printf", "echo b"];
  const script = lines.join("\n");
  const { left } = (await analyseScript(script)).fixes.convertEchoes(undefined, { safe: true });
  expect(left.map(({ start, end, reason }) => [script.slice(start, end), reason])).toEqual([
    ["echo *", expect.stringContaining("several words")],
    ["echo $1", expect.stringContaining("unquoted on purpose")],
    ["echo $2", "printf may print other bytes: no longer splits or globs $2"],
    ["echo b", expect.stringContaining("disables prefer-printf")],
  ]);
});

test("a selection has its one action first, and no title twice", async () => {
  const script = "echo a\necho b; echo c\necho $1\n";
  const { fixes } = await analyseScript(script);
  const titles = fixes.at({ start: 0, end: script.length }).map(({ title }) => title);
  expect(titles.slice(0, 4)).toEqual([
    "Convert 3 selected echo commands to printf (same bytes)",
    "Convert 4 selected echo commands to printf (1 may print other bytes)",
    "Line 1: Convert to printf (same bytes)",
    "Line 1: Drop the final newline, with printf",
  ]);
  expect(titles).toContain("Line 2, echo c: Convert to printf (same bytes)");
  expect(new Set(titles).size).toBe(titles.length);
});
