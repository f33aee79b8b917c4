// `node test/editor/shot.mjs FILE FOLDER THEME[,THEME] LINE:COLUMN...` saves a picture of each hover in FOLDER.
import { mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { startSession, THEMES } from "./session.mjs";

const [file, folder, themes = "", ...places] = process.argv.slice(2);
if (places.length === 0 || !themes.split(",").every((theme) => Object.hasOwn(THEMES, theme))) {
  console.error(
    `usage: shot.mjs FILE FOLDER THEME[,THEME] LINE:COLUMN...  (themes: ${Object.keys(THEMES).join(", ")})`,
  );
  process.exit(2);
}

mkdirSync(folder, { recursive: true });
const editor = await startSession({ files: { [basename(file)]: readFileSync(file) } });
try {
  await editor.load();
  await editor.open(basename(file));
  for (const theme of themes.split(",")) {
    await editor.useTheme(theme);
    for (const place of places) {
      await editor.hoverAt(...place.split(":").map(Number));
      const path = join(folder, `${theme}-${place.replace(":", "-")}.png`);
      await editor.page.screenshot({ path });
      console.log(path);
    }
  }
} finally {
  await editor.stop();
}
