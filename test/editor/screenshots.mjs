// `npm run screenshots` makes the pictures in docs/images/. `-- light FOLDER` makes them in another theme, elsewhere.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/root.mjs";
import { startSession } from "./session.mjs";
import { seeText } from "./workbench.mjs";

const [theme = "dark", folder = join(ROOT, "docs/images")] = process.argv.slice(2);
const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");
const tour = example("tour.sh");

function placeOf(needle) {
  const lines = tour.slice(0, tour.indexOf(needle)).split("\n");
  return [lines.length, lines.at(-1).length + 1];
}

const editor = await startSession({
  files: {
    "tour.sh": tour,
    ...Object.fromEntries(["script.sh", "Dockerfile", "workflow.yml"].map((name) => [name, example(name)])),
    "install.sh": `#!/bin/sh\nconfig=/etc/app/config.json\nport=8080\n\nsudo tee "$config" >/dev/null <<END\n{\n  "host": "$(hostname)",\n  "port": $port\n}\nEND\n`,
  },
  settings: {
    "editor.occurrencesHighlight": "off",
    "editor.lightbulb.enabled": "off",
    "editor.folding": false,
    "editor.hover.above": false,
  },
  viewport: { width: 1180, height: 720 },
});
const { page } = editor;

async function shoot(name, { width = Infinity, height = Infinity } = {}) {
  const box = await page.locator(".part.editor").boundingBox();
  const path = join(folder, `${name}.png`);
  await page.screenshot({
    path,
    animations: "disabled",
    clip: { ...box, width: Math.min(width, box.width), height: Math.min(height, box.height) },
  });
  console.log(path);
}

try {
  mkdirSync(folder, { recursive: true });
  await editor.load();
  await editor.useTheme(theme);
  for (const [name, file, line, column, height] of [
    ["script", "script.sh", 3, 2, 360],
    ["dockerfile", "Dockerfile", 2, 6, 350],
    ["workflow", "workflow.yml", 8, 25, 450],
  ]) {
    await editor.open(file);
    await editor.activeGroup.locator(".squiggly-warning").waitFor();
    await editor.hoverAt(line, column, /\d bytes/);
    await shoot(name, { height });
    await editor.closeAll();
  }
  await editor.open("install.sh");
  await editor.followLink(5, 12, "Open the finished file");
  await seeText(editor.group(1).locator(".codelens-decoration"), /bytes/);
  await page.mouse.move(0, 0);
  await shoot("file", { height: 250 });
  await editor.closeAll();

  await editor.open("tour.sh");
  await editor.run("View: Toggle Primary Side Bar Visibility");
  await editor.seeLines(/→/);

  await editor.openFixes(...placeOf("\\tsize"), /printf/);
  await shoot("fixes", { width: 860, height: 376 });

  await page.keyboard.press("Escape");
  await editor.run("shellbytes: Show Output");
  await seeText(editor.group(1).locator(".codelens-decoration"), /bytes/);
  await page.mouse.move(0, 0);
  await page.getByText("More Actions...").waitFor({ state: "hidden" });
  await shoot("output", { height: 432 });

  await editor.run("shellbytes: Compare Output in Two Shells…");
  await editor.pick("bash");
  await page.getByPlaceholder("Compare the output in bash with…").waitFor();
  await editor.pick("dash");
  await page.locator(".monaco-diff-editor .char-insert").first().waitFor();
  await editor.run("View: Toggle Maximize Editor Group");
  await page.locator(".monaco-diff-editor.side-by-side").waitFor();
  await shoot("compare", { height: 260 });
} finally {
  await editor.stop();
}
