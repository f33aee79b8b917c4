// What a person does in the editor. Each step waits for a condition, never for a time.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

/** For a slow, busy machine. It is spent in full only by a test that fails. */
export const PATIENCE_MS = Number(process.env.EDITOR_PATIENCE_MS ?? 120_000);
const FIRST_ATTEMPT_MS = 5000;

/**
 * Repeats `attempt` until it throws nothing: a late change of focus may close what a step has opened. `attempt` gets
 * the options for its own waits, which grow with the time spent, so that a slow machine gets through too.
 */
export async function eventually(attempt) {
  const start = Date.now();
  for (;;) {
    try {
      return await attempt({ timeout: FIRST_ATTEMPT_MS + Date.now() - start });
    } catch (error) {
      if (Date.now() - start > PATIENCE_MS) throw error;
      await sleep(250);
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

  async function openPalette(text, briefly) {
    await keyboard.press("F1");
    await input.fill(text, briefly);
  }

  // By the whole label: the part of a longer one that matches what was typed is an element of its own.
  const whole = (label) => new RegExp(`^${label.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}$`);
  const rowNamed = (label) => rows.filter({ has: page.locator(".label-name", { hasText: whole(label) }) }).first();

  async function pickFromPalette(text, label) {
    await eventually(async (briefly) => {
      await openPalette(text, briefly);
      await rowNamed(label)
        .click(briefly)
        .catch(async (error) => {
          // An open palette does not learn of a command that has become available since.
          await keyboard.press("Escape");
          throw error;
        });
    });
  }

  /** A row under the resting mouse gets a tooltip, which covers the next one. */
  function pick(label) {
    return eventually(async (briefly) => {
      await page.mouse.move(0, 0);
      await rowNamed(label).click(briefly);
    });
  }

  const run = (title) => pickFromPalette(`>${title}`, title);

  function moveTo(line, column = 1) {
    return eventually(async (briefly) => {
      await openPalette(`:${line}:${column}`, briefly);
      await rows.filter({ hasText: `line ${line}` }).waitFor(briefly);
      await keyboard.press("Enter");
      await cursor.filter({ hasText: `Ln ${line},` }).waitFor(briefly);
    });
  }

  /** Gives the hover's text once it matches. */
  function hoverAt(line, column, pattern = /byte/) {
    return eventually(async (briefly) => {
      await keyboard.press("Escape");
      await moveTo(line, column);
      await keyboard.press("Control+K");
      await keyboard.press("Control+I");
      await hover.filter({ hasText: /byte/ }).waitFor(briefly);
      const text = await textOf(hover);
      assert.match(text, pattern);
      return text;
    });
  }

  function followLink(line, column, label) {
    return eventually(async (briefly) => {
      await hoverAt(line, column);
      await hover.locator("a", { hasText: label }).click(briefly);
    });
  }

  /** Leaves the menu open, and gives the row. */
  function openFixes(line, column, title) {
    return eventually(async (briefly) => {
      await keyboard.press("Escape");
      await moveTo(line, column);
      await keyboard.press("Control+.");
      const row = menuRows.filter({ hasText: title }).first();
      await row.waitFor(briefly);
      return row;
    });
  }

  async function applyFix(line, column, title) {
    const row = await openFixes(line, column, title);
    await eventually(async (briefly) => {
      if (!(await row.getAttribute("class", briefly)).includes("focused")) await keyboard.press("ArrowDown");
      assert.match(await row.getAttribute("class", briefly), /focused/);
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
    await eventually(async (briefly) => {
      await page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick(briefly);
      await activeGroup.locator(".tab.active", { hasText: name }).waitFor(briefly);
      await activeGroup.locator(".monaco-editor.focused .view-line").first().waitFor(briefly);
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
    pick,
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
