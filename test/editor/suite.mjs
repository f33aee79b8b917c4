import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { ROOT } from "../../scripts/root.mjs";
import { startSession } from "./session.mjs";

const FAILURES = join(ROOT, ".cache", "editor-failures");

/**
 * Tests that share one editor. `define` gets the function that adds one; each starts with no file open.
 * `options.prepare` readies the workspace before the window loads, and `options.uri` names another workspace.
 */
export function inEditor(title, options, define) {
  describe(title, () => {
    let session;
    let loaded;
    after(async () => (await session)?.stop());
    define((name, body) =>
      test(name, async (context) => {
        // Started by the first test that runs, so that a name pattern spares the other suites' editors.
        const editor = await (session ??= startSession(options));
        try {
          await (loaded ??= Promise.resolve(options.prepare?.(editor)).then(() => editor.load(options.uri)));
          await editor.closeAll();
          await body(editor);
        } catch (error) {
          mkdirSync(FAILURES, { recursive: true });
          const path = join(FAILURES, `${name.replace(/\W+/g, "-").slice(0, 60)}.png`);
          await editor.page.screenshot({ path });
          context.diagnostic(`the editor at that moment: ${path}`);
          throw error;
        }
      }));
  });
}
