// What a person does in the editor. Each step waits for a condition, never for a time.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

/** For a slow, busy machine. It is spent in full only by a test that fails. */
export const PATIENCE_MS = Number(process.env.EDITOR_PATIENCE_MS ?? 120_000);
/** After this long, a step that opens something is tried again: a late change of focus may have closed it. */
const BRIEFLY = { timeout: 5000 };

/** Repeats `attempt` until it throws nothing. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(150);
    }
  }
}

/** The editor draws blanks as no-break spaces. */
const plain = (text) => text.replaceAll("\u00a0", " ");

export async function textOf(locator) {
  return plain((await locator.allInnerTexts()).join("\n"));
}

export function seeText(locator, pattern) {
  return eventually(async () => assert.match(await textOf(locator), pattern));
}

/** In the order on screen, which is not that of the page's elements. */
async function linesIn(editor) {
  const lines = await editor
    .locator(".view-line")
    .evaluateAll((elements) =>
      elements.sort((a, b) => a.offsetTop - b.offsetTop).map(({ textContent }) => textContent),
    );
  return plain(lines.join("\n"));
}

export function workbenchOf(page) {
  const { keyboard } = page;
  const input = page.locator(".quick-input-box input");
  const rows = page.locator(".quick-input-list .monaco-list-row");
  const hover = page.locator(".monaco-editor .monaco-hover:not(.hidden)").filter({ has: page.locator(".hover-row") });
  const activeGroup = page.locator(".editor-group-container.active");
  const group = (index) => page.locator(".editor-group-container").nth(index);
  const cursor = page.locator('[id="status.editor.selection"]');
  const problems = page.locator('[id="status.problems"]');
  const menuRows = page.locator(".action-widget .monaco-list-row.action");

  async function openPalette(text) {
    await keyboard.press("F1");
    await input.fill(text, BRIEFLY);
  }

  const rowNamed = (label) => rows.filter({ has: page.getByText(label, { exact: true }) }).first();

  async function pickFromPalette(text, label) {
    await eventually(async () => {
      await openPalette(text);
      await rowNamed(label).click(BRIEFLY);
    });
  }

  const run = (title) => pickFromPalette(`>${title}`, title);

  function moveTo(line, column = 1) {
    return eventually(async () => {
      await openPalette(`:${line}:${column}`);
      await rows.filter({ hasText: `line ${line}` }).waitFor(BRIEFLY);
      await keyboard.press("Enter");
      await cursor.filter({ hasText: `Ln ${line},` }).waitFor(BRIEFLY);
    });
  }

  /** Gives the hover's text once it matches. */
  function hoverAt(line, column, pattern = /byte/) {
    return eventually(async () => {
      await keyboard.press("Escape");
      await moveTo(line, column);
      await keyboard.press("Control+K");
      await keyboard.press("Control+I");
      await hover.filter({ hasText: /byte/ }).waitFor(BRIEFLY);
      const text = await textOf(hover);
      assert.match(text, pattern);
      return text;
    });
  }

  function followLink(line, column, label) {
    return eventually(async () => {
      await hoverAt(line, column);
      await hover.locator("a", { hasText: label }).click(BRIEFLY);
    });
  }

  /** Leaves the menu open, and gives the row. */
  function openFixes(line, column, title) {
    return eventually(async () => {
      await keyboard.press("Escape");
      await moveTo(line, column);
      await keyboard.press("Control+.");
      const row = menuRows.filter({ hasText: title }).first();
      await row.waitFor(BRIEFLY);
      return row;
    });
  }

  async function applyFix(line, column, title) {
    const row = await openFixes(line, column, title);
    await eventually(async () => {
      if (!(await row.getAttribute("class", BRIEFLY)).includes("focused")) await keyboard.press("ArrowDown");
      assert.match(await row.getAttribute("class", BRIEFLY), /focused/);
    });
    await keyboard.press("Enter");
    await activeGroup.locator(".tab.active.dirty").waitFor();
  }

  async function save() {
    await keyboard.press("Control+S");
    await activeGroup.locator(".tab.active.dirty").waitFor({ state: "detached" });
  }

  /** From the explorer, which needs no search of the workspace. */
  async function open(name) {
    await eventually(async () => {
      await page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick(BRIEFLY);
      await activeGroup.locator(".tab.active", { hasText: name }).waitFor(BRIEFLY);
      await activeGroup.locator(".monaco-editor.focused .view-line").first().waitFor(BRIEFLY);
    });
  }

  /** Drops unsaved edits. */
  function closeAll() {
    return eventually(async () => {
      await keyboard.press("Escape");
      if ((await page.locator(".editor-group-container .tab").count()) > 0) await run("View: Revert and Close Editor");
      assert.equal(await page.locator(".editor-group-container .tab").count(), 0);
    });
  }

  return {
    hover,
    input,
    activeGroup,
    group,
    cursor,
    problems,
    /** The text on screen in a group, inlay hints included. */
    lines: (index = 0) => linesIn(group(index)),
    seeLines: (pattern, index = 0) => eventually(async () => assert.match(await linesIn(group(index)), pattern)),
    statusItem: (id) => page.locator(`[id="shellbytes.shellbytes.${id}"]`),
    pick: (label) => rowNamed(label).click(),
    clipboard: () => page.evaluate("navigator.clipboard.readText()"),
    seeProblems: (count) => seeText(problems, new RegExp(`^\\s*0\\s+${count}\\s*$`)),
    run,
    open,
    moveTo,
    hoverAt,
    followLink,
    openFixes,
    applyFix,
    save,
    closeAll,
  };
}
