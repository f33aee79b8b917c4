import { renderText } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";

/** The explanation at the `▮` in a script, or at its start. */
export async function explained(marked, settings = {}, options = {}) {
  const { previews } = await analyseScript(marked.replace("▮", ""), settings);
  return previews.explainAt(Math.max(marked.indexOf("▮"), 0), options);
}

export async function hover(marked, settings = {}, options = {}) {
  const explanation = await explained(marked, settings, options);
  return explanation && renderText(explanation);
}

/** The text with a highlight, in the listing with a caption, or in the first one. */
export function highlighted({ blocks }, highlight, caption = undefined) {
  const { lines } = blocks.find((block) => block.kind === "listing" && block.caption === caption);
  return lines
    .flat()
    .filter((part) => part.highlight === highlight)
    .map(({ text }) => text)
    .join("");
}
