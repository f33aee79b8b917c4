// A real VS Code with the packaged extension, in a browser.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { installCodeServer, startCodeServer } from "../../scripts/code-server.mjs";
import { VSIX } from "../../scripts/vsix.mjs";
import { eventually, PATIENCE_MS, workbenchOf } from "./workbench.mjs";

/** `mark` is the theme's file, which the workbench names in its class. */
export const THEMES = {
  dark: { name: "Dark Modern", mark: "dark_modern" },
  light: { name: "Light Modern", mark: "light_modern" },
  contrast: { name: "Default High Contrast", mark: "hc_black" },
};

const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];
const BROWSER_FLAGS = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run"],
  ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
];

/** Nothing may pop up, move or save by itself. */
const CALM = {
  "workbench.colorTheme": THEMES.dark.name,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "chat.disableAIFeatures": true,
  "security.workspace.trust.startupPrompt": "never",
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "task.autoDetect": "off",
  "editor.minimap.enabled": false,
  "editor.autoClosingBrackets": "never",
  "editor.autoSurround": "never",
  "editor.stickyScroll.enabled": false,
  "editor.quickSuggestions": { other: "off", strings: "off", comments: "off" },
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono, monospace",
  "breadcrumbs.enabled": false,
};

function findBrowser() {
  const candidates = BROWSERS.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error(`None of ${BROWSERS.join(", ")} is on PATH. Install one, or set CHROMIUM to its path.`);
  return found;
}

function writeFile(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/**
 * `files` go into a scratch workspace. `extensions` are folders to install beside the VSIX.
 * With `askForTrust`, the workspace opens as untrusted.
 */
export async function startSession(options) {
  const {
    files = {},
    settings = {},
    extensions = [],
    askForTrust,
    viewport = { width: 1280, height: 800 },
    scale,
  } = options;
  const executablePath = findBrowser();
  await installCodeServer();
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "shellbytes-editor-")));
  const folder = join(scratch, "project");
  const stateFolder = join(scratch, "state");
  const write = (name, content) => writeFile(join(folder, name), content);
  const configure = (more) => write(".vscode/settings.json", JSON.stringify(more));

  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) write(name, content);
  extensions.forEach((path, index) =>
    cpSync(path, join(stateFolder, "extensions", `extra-${index}`), { recursive: true }),
  );
  configure({});
  writeFile(join(stateFolder, "data/User/settings.json"), JSON.stringify({ ...CALM, ...settings }));

  const server = await startCodeServer({ vsix: VSIX, stateFolder, password: false, askForTrust });
  const browser = await chromium.launch({ executablePath, args: BROWSER_FLAGS }).catch(async (error) => {
    await server.stop();
    throw error;
  });
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport, deviceScaleFactor: scale, permissions });
  context.setDefaultTimeout(PATIENCE_MS);
  await context.route(
    ({ hostname }) => hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  const page = await context.newPage();

  return {
    ...workbenchOf(page),
    page,
    folder,
    write,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    /** Replaces the workspace's settings. */
    configure,
    // Written again if the editor had not begun to watch the file.
    useTheme: (theme) =>
      eventually((briefly) => {
        configure({ "workbench.colorTheme": THEMES[theme].name });
        return page.locator(`.monaco-workbench[class*="${THEMES[theme].mark}"]`).waitFor(briefly);
      }),
    /** Loads a window, on the scratch workspace unless a URI names another. */
    async load(uri = folder) {
      await page.goto(server.urlOf(uri));
      await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    },
    async stop() {
      await browser.close();
      await server.stop();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
