import { expect, test } from "vitest";
import { spelled } from "../hosts/reading";
import { project } from "../cli/project";
import { analyseScript } from "../support/analyse";
import { hover } from "./hover";

const previewsOf = async (script: string) => (await analyseScript(script)).previews;

test.each([
  "echo a >f; printf b >>f",
  "{ echo a; cat <<END\nb\nEND\n} >f",
  'w() { echo "$1" >>f; }; : >f; w a; w b',
  "exec 3>f; echo a >&3; echo b >&3; exec 3>&-",
  "echo a | tee f g >/dev/null; cat g >>f",
  "echo a >f; sed -i s/a/b/ f",
  "echo a >g; mv g f",
  'for n in 1 2; do echo $n; done >f; read -r v <f; echo "<$v>" >>f',
  "echo a >f; echo b >f",
])("the file is what bash leaves: %s", async (script) => {
  const file = (await previewsOf(script)).shown().files.find(({ path }) => spelled(path) === "f");
  expect(spelled(file?.ifWritten ?? [])).toBe(project({ run: script }).sh("bash run; cat f").stdout);
});

test.each([
  ["$SUDO tee /etc/x.conf >/dev/null ▮<<END\na\nEND", "here-doc → $SUDO tee → /etc/x.conf · 2 bytes"],
  [`▮echo a >/${"long/".repeat(20)}name.conf`, /^echo → \/long.*⋯.*\/name\.conf · 2 bytes/],
  ["echo a >f\n{ echo b; } >>▮f", /^f after this command · 4 bytes[^]*a⏎\nb⏎/],
  ['die() { echo "no $1" >&2; exit 1; }\n▮die disk', /^die disk → stderr · 8 bytes.*then exits[^]*no·disk⏎/],
  ['log() { echo "$1" >>a.log; }\n▮log up', /^log up → the end of a\.log · 3 bytes/],
  ['die() { echo bye; echo "no $1" >&2; }\n▮die disk', /^die disk → stderr · 8 bytes[^]*To stdout/],
  ['[ "$1" ] && set -x\ne() ( exec >&2; echo "$1" )\n▮e up', /^e up → stderr · 3 bytes/],
  ['f() { ▮e "at $1"; }; e() { echo "$1" >&2; }; f a; f b', /^e "at \$1" → stderr · at least 4 bytes/],
  ['▮echo "$1" | while read -r f; do cat "$f" >out; done', /^echo → (?!.*out)/],
])("the hover of %j", async (script, heading) => {
  expect(await hover(script)).toMatch(heading);
});

test.each([
  ['warn(){ ▮echo careful; }; case "$1" in a) warn;; b) warn;; c) warn;; esac', /runs 3 times/],
  ["f() { ▮echo a; }; timed f", /never comes|nothing in this file calls/],
  ['say() { ▮echo -e "$1"; }; say "\\033a"; say "\\033\\tb"', /-e turns[^]*-e turns/],
  ['▮echo "$(printf "%${1}s")"', /No argument/],
])("the hover of %j does not say %s", async (script, untrue) => {
  expect(await hover(script)).toContain("echo → stdout");
  expect(await hover(script)).not.toMatch(untrue);
});

test("a file that sed edits in a way that is not known is a gap", async () => {
  const [file] = (await previewsOf('echo a >f; sed -i "s/a/$1/" f')).shown().files;
  expect(spelled(file.ifWritten)).toBe('‹sed -i "s/a/$1/" f›');
});

test("rows that differ late start near that place", async () => {
  const text = await hover(`say() { ▮echo "${"long ".repeat(30)}$1"; }\nsay one\nsay two`);
  expect(text).toMatch(/line 2 .*⋯.*one⏎\n.*line 3 .*⋯.*two⏎/);
});

test("the hint under sh shows the shells that surprise", async () => {
  const { previews } = await analyseScript("#!/bin/sh\necho 'c:\\new\\table'\n");
  expect(previews.hints("surprising").map(({ label }) => label)).toEqual(["dash, macos-sh: c:⏎ew⇥able⏎"]);
});

test("the view lists standard error and the files, and a file's lines lead to their commands", async () => {
  const script = "echo a >&2\necho b >app.ini\necho c >>app.ini\n";
  const previews = await previewsOf(script);
  const { outputs = [] } = previews.output({ form: "text" }) ?? {};
  expect(outputs.map(({ title }) => title)).toEqual(["Standard output", "Standard error", "app.ini"]);
  const view = previews.output({ form: "plain", stream: outputs[2].stream });
  expect([view?.text, view?.offsets.map((at) => script.slice(0, at).split("\n").length)]).toEqual(["b\nc\n", [2, 3]]);
});

test("rows that share more than the others are still told apart", async () => {
  const same = "x".repeat(70);
  const text = await hover(`f() { ▮echo "$1 ${same} $2"; }\nf a one\nf b two\nf b three\n`);
  expect(text).toMatch(/x·two⏎\n.*x·three⏎/);
});

test("many calls are listed once for each result", async () => {
  const text = await hover(`f() { ▮echo "$1"; }\n${"f a\n".repeat(8)}f b\n`);
  expect(text).toMatch(/The runs that differ:\n +line 2 .*a⏎\n +line 10 .*b⏎/);
});

test("output that an option may turn off names both places", async () => {
  expect(await hover('[ "$1" = -q ] && exec >/dev/null\n▮echo hi\n')).toMatch(
    /^echo → (discarded or stdout|stdout or discarded) /,
  );
});

test.each([
  ['▮echo "$1" | while read -r f; do v=$(grep x "$f" | cut -c1); done', "echo → | while ·"],
  ["▮echo a | env -i A=1 gpg", "echo → env gpg ·"],
])("the heading names the true reader: %s", async (script, heading) => {
  expect(await hover(`${script}\n`)).toContain(heading);
});
