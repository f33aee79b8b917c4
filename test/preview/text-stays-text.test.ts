import fc from "fast-check";
import { marked } from "marked";
import { expect, test } from "vitest";
import { encodeUtf8, renderMarkdown, renderText } from "../../server/src/analysis";
import { analyseScript } from "../support/analyse";

const FRAGMENTS = [
  ...["[a](command:other)", "![a](https://example.com/a.png)", "[a]: https://example.com", "<https://example.com>"],
  ...["https://example.com", "www.example.com", "a@example.com", "<img src=a>", "</pre>", "</code>", "<!--", "<h1>"],
  ...[
    "`",
    "``",
    "```",
    "~~~",
    "~~a~~",
    "*a*",
    "**",
    "_a_",
    "# ",
    "> ",
    "- ",
    "1. ",
    "---",
    "|a|\n|-|",
    "&amp;",
    "&#27;",
  ],
  ...[
    "\x1b[2J",
    "\x1b]0;a\x07",
    "\x1b[31m",
    "\x9b",
    "\r",
    "\b",
    "\u202e",
    "\u2028",
    "\udc9b",
    "\n",
    "\n\n",
    "    ",
    "\t",
  ],
  ...["\\", "]", "[", "(", ")", '"', "%22", "%", " ", ".", "a", "'"],
];
const content = fc.array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 5 }).map((parts) => parts.join(""));

const quote = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/** Every way by which a script's text reaches a preview. */
function scriptWith(text) {
  const word = quote(text);
  return [
    `. ./${word}`,
    `echo -e ${word} > ${word}`,
    `v=${word}; echo $v "$v" | ${word}`,
    `printf '%d %5s\\n' ${word} ${word}; printf ${word}`,
    `echo "$(a ${word})" "$tried" "$1"`,
    `f() { printf '\\033[1m%s\\033]0;%s\\a\\n' "$1" "$1"; }; f ${word}; f a`,
    `if a; then c=${word}; else c=; fi; echo "$c"`,
    `eval "$(${word})"; echo "$v"`,
    `${word} <<'END'\n${text}\nEND`,
  ].join("\n");
}

async function previewsWith(text) {
  const source = { text: scriptWith(text), path: "/work/a.sh" };
  const values = new Map([
    ["tried", encodeUtf8(text)],
    [`$(${text})`, "a"],
  ]);
  const read = (path) => ({ text: "g() { f b; }; trap g EXIT", path });
  const { previews } = await analyseScript(source, { values }, { read });
  const offsets = [...source.text.matchAll(/\$|\bf |v=|\| /g)].map(({ index }) => index + 1);
  const hovers = offsets.map((offset) => previews.explainAt(offset)).filter(Boolean);
  return { previews, explanations: [...previews.explainSites(), ...new Set(hovers)] };
}

const link = (action) => ({ command: "ours", arguments: [action] });
const SPAN =
  /<span style="(?:(?:color|background-color):(?:#[\da-f]+|var\(--vscode(?:-\w+)+\));|border-radius:3px;)+">/g;
const OUR_TAGS = /<\/?(?:p|br|pre|code|code class="language-text"|strong|b|i|u|s)>|<\/(?:span|a)>/g;
const OUR_LINK = /<a href="command:ours\?([\w%.-]*)">/g;
const CONTROL = /(?!\n)[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/u;

function expectOnlyOurMarkup(explanation, html) {
  const markdown = renderMarkdown(explanation, { html, link });
  expect(markdown).not.toMatch(CONTROL);
  const page = marked.parse(markdown, { gfm: true });
  expect(page.replace(SPAN, "").replace(OUR_TAGS, "").replace(OUR_LINK, "")).not.toMatch(/[<>]/);
  // Decoded twice, as VS Code does.
  const actions = [...page.matchAll(OUR_LINK)].map(([, query]) =>
    JSON.parse(decodeURIComponent(decodeURIComponent(query))),
  );
  expect(actions).toEqual(explanation.links.map(({ action }) => [action]));
  const blocks = marked.lexer(markdown).filter(({ type }) => type !== "space");
  for (const { type, raw } of blocks) {
    if (type === "html") expect(raw.trim().match(/<\/?pre>/g)).toEqual(["<pre>", "</pre>"]);
    else expect(html ? ["paragraph"] : ["paragraph", "code"]).toContain(type);
  }
  const listings = explanation.blocks.filter(({ kind }) => kind === "listing");
  if (!html) expect(blocks.filter(({ type }) => type === "code")).toHaveLength(listings.length);
}

test("nothing in a script, a file's name or a tried value becomes markup, a link or a control sequence", async () => {
  const property = fc.asyncProperty(content, async (text) => {
    const { previews, explanations } = await previewsWith(text);
    expect(explanations.length).toBeGreaterThan(10);
    for (const explanation of explanations) {
      expectOnlyOurMarkup(explanation, true);
      expectOnlyOurMarkup(explanation, false);
      expect(renderText(explanation)).not.toMatch(CONTROL);
      expect(renderText(explanation, { colour: true }).replace(/\x1b\[[\d;]+m/g, "")).not.toMatch(CONTROL);
    }
    for (const form of ["text", "hex"]) expect(previews.output({ form }).text).not.toMatch(CONTROL);
    for (const { label } of previews.hints("all")) expect(label).not.toMatch(CONTROL);
  });
  await fc.assert(property, { seed: 1, numRuns: FRAGMENTS.length + 15, examples: FRAGMENTS.map((text) => [text]) });
}, 120_000);

const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'" };

test("a sentence reads the same after Markdown has been applied to it", () => {
  const part = fc.record({ role: fc.constantFrom("text", "code", "quiet", "gap"), text: content });
  const property = fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), fc.boolean(), (parts, html) => {
    const heading = parts.flatMap((one) => [one, { role: "text", text: " " }]);
    const explanation = { heading, blocks: [], links: [] };
    const page = marked.parse(renderMarkdown(explanation, { html }), { gfm: true });
    const read = page.replace(SPAN, "").replace(/<\/?(?:p|code)>|<\/span>/g, "");
    expect(read).not.toMatch(/[<>]/);
    const decoded = read.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity]);
    expect(decoded.replace(/\s/g, "")).toBe(renderText(explanation).replace(/\s/g, ""));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
