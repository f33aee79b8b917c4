import { describe, expect, test } from "vitest";
import { type Analysis, applyEdits, type Edit } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";
import { isInstalled, runShell } from "../support/shells";
import { fixAt } from "./fixing";

const STRICT = { preset: "strict" } as const;
const printed = (script: string): string => runShell("bash", Buffer.from(script, "latin1")).stdout;

/** Every set of edits that claims to keep the bytes. */
function safeEdits({ source, fixes }: Analysis): (readonly Edit[])[] {
  const single = fixes.at({ start: 0, end: source.text.length }).filter(({ keepsBytes }) => keepsBytes);
  return [...single, fixes.all(), fixes.convertEchoes(undefined, { safe: true })].map(({ edits }) => edits);
}

describe.runIf(isInstalled("bash"))("no fix falsely claims the same bytes in a script that", () => {
  test.each([
    ["prints its line number", 'echo a \\\n  b\necho "$LINENO"\n'],
    ["finds its payload by line", 'echo a \\\n  b\ncat <<E\nc\nE\ntail -n +8 "$0"\nexit\none\ntwo\n'],
    ["finds its binary payload by line", 'echo a \\\n  b\ntail -n +4 "$0" && exit\n\x00\x01\x02\nmore\n'],
    ["finds its payload by offset", 'echo a\ntail -c +30 "$0"\nexit\npayload and more\n'],
    ["has commands as its payload", 'sed 1,/^DATA/d "$0"; exit\nDATA\necho a\necho "b\\n"\n'],
    ["has them after exec", 'exec sed 1d "$0"\necho a\n'],
  ])("%s", async (_, script) => {
    for (const edits of safeEdits(await analyseScript(script, STRICT))) {
      expect(printed(applyEdits(script, edits))).toBe(printed(script));
    }
  });

  test("is saved as Latin-1", async () => {
    const text = "echo -e '\xe9\\xc3\\xa9'\necho b\n";
    for (const edits of safeEdits(await analyseScript({ text, encode: (part) => part }, STRICT))) {
      expect(printed(applyEdits(text, edits))).toBe(printed(text));
    }
  });
});

test.each([
  ['¦echo a\ntail -n +4 "$0"\nexit\npayload\n', "(same bytes)"],
  ['¦echo a \\\n b\ntail -n +5 "$0"\nexit\npayload\n', "(moves the data at the end of the script)"],
  ['¦echo "$0" \\\n b\nexit\n# vim: ft=sh\n', "(same bytes)"],
  ['cd "$(dirname "$0")"\nexit\n¦echo dead code\n', "(same bytes)"],
  ["¦echo $1 \\\n b\n: $LINENO\n", "(no longer splits or globs $1; leaves a space where $1 is empty; $LINENO changes)"],
])("the title for %j ends in %s", async (script, ending) => {
  expect((await fixAt(script, "echo-to-printf"))?.title).toBe(`Convert to printf ${ending}`);
});

test.each(["exit\r\n", "exit 0\r\n", "true; exit\r\n", "exec true\r\n", "exec cat <<E\r\na\r\nE\r\n"])(
  "the payload after %j keeps its CRs",
  async (end) => {
    const payload = "\x1f\r\n\x00\x01\r\n";
    const script = `echo a\r\n${end}${payload}`;
    const { edits } = (await analyseScript(script)).fixes.all({ unsafe: true });
    expect(applyEdits(script, edits)).toBe(`echo a\n${end.replaceAll("\r", "")}${payload}`);
  },
);

test.each(["true || {\n  exit 1\n}\n", "if false; then\n  exit 1\nfi\n", "f() {\n  exit 1\n}\n"])(
  "the exit in %j starts no payload, though CRs hide the compound command",
  async (compound) => {
    const mended = `: "$0"\n${compound}echo a\n`;
    const script = mended.replaceAll("\n", "\r\n");
    expect(applyEdits(script, (await analyseScript(script)).fixes.all({ unsafe: true }).edits)).toBe(mended);
  },
);
