import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { applyEdits } from "../../server/src/analysis";
import { FIXERS } from "../../server/src/fixes/catalogue";
import { analyseScript } from "../support/analyse";

const page = readFileSync(new URL("../../docs/fixes.md", import.meta.url), "utf8");
const examples = [...page.matchAll(/^`([a-z-]+)`: (.*)\n\n```diff\n([^]*?)```/gm)].map(([, id, title, diff]) => ({
  id,
  title,
  diff,
}));

const side = (diff: string, dropped: string): string =>
  diff
    .split("\n")
    .filter((line) => !line.startsWith(dropped))
    .map((line) => line.slice(1))
    .join("\n");

test("every diff on the page is an example", () => {
  expect(examples).toHaveLength(page.split("```diff").length - 1);
});

test.each(examples)("$id: $title", async ({ id, title, diff }) => {
  const before = side(diff, "+");
  const { fixes } = await analyseScript(before);
  const fix = fixes.at({ start: 0, end: before.length }).find((each) => each.id === id);
  expect(fix?.title).toBe(title);
  expect(applyEdits(before, fix?.edits ?? [])).toBe(side(diff, "-"));
});

test("each fix has one name for its file, its id and its row", () => {
  const ids = [...FIXERS.map(({ id }) => id), "disable-rule"].sort();
  const files = readdirSync(new URL("../../server/src/fixes/rewrites", import.meta.url));
  expect(files.map((name) => name.replace(/\.ts$/, "")).sort()).toEqual(ids);
  expect([...page.matchAll(/^\| `([a-z\d-]+)` +\|/gm)].map(([, id]) => id).sort()).toEqual(ids);
});
