import type { Text } from "../../bytes/text";
import type { Event } from "../../evaluate/interpreter";
import { backslashKey, type Expansion, expansionsOf, isInWindowsPath } from "../evidence/backslashes";
import { blame, shown } from "../evidence/blame";
import { flat, hasByte, slicerOf } from "../evidence/flat";
import { isData } from "../evidence/gaps";
import { hasOption } from "../evidence/invocations";
import { audienceOf } from "../evidence/audience";
import { eventsOf, type SiteRun, type View } from "../review";
import { firstOf, inEachRun, type Report, type Rule } from "../rule";

const JSON_READER = /^(jq|gojq|jaq|yq|json_pp)$/;
const PASSES_JSON = /^(cat|tee|tr|head|tail|e?grep)$/;
const JSON_START = /^\s{0,80}(\[\s{0,80}){0,8}(\{|\[)(\s|\\[nt]){0,80}"|^"\w{1,80}": ?"/;

/** Finds the backslashes of a JSON text that stand inside its strings. */
function backslashesInStrings(json: string): number[] {
  const offsets: number[] = [];
  let isInside = false;
  for (let at = 0; at < json.length; at++) {
    if (json[at] === '"') isInside = !isInside;
    if (json[at] !== "\\") continue;
    if (isInside) offsets.push(at);
    at++;
  }
  return offsets;
}

function backslashesInPaths(text: string): number[] {
  return Array.from(text.matchAll(/\\[^]/g), ({ index }) => index).filter((at) => isInWindowsPath(text, at));
}

function mangledIn(
  text: Text,
  expansions: ReadonlyMap<string, Expansion>,
  siteRun: SiteRun,
  isForJq: boolean,
): Report | undefined {
  const bytes = flat(text);
  const isJson = JSON_START.test(bytes) || (isForJq && bytes.startsWith('"'));
  const cut = slicerOf(text);
  for (const at of isJson ? backslashesInStrings(bytes) : backslashesInPaths(bytes)) {
    const expansion = expansions.get(backslashKey(cut(at, at + 1)) ?? "");
    // In JSON, \u00e9 and the character itself mean the same.
    if (!expansion || (isJson && /^[\x80-\xff]+$/.test(expansion.bytes ?? ""))) continue;
    const typed = `${shown(expansion.typed)} in this ${isJson ? "JSON" : "path"}`;
    const { bytes: result } = expansion;
    return {
      ...blame(siteRun, expansion.typed),
      message: (who) =>
        result === undefined
          ? `${who("end")} the output at ${typed}.`
          : `${who("turn")} ${typed} into ${shown(result)}.`,
    };
  }
  return undefined;
}

const isExpansion = ({ kind }: Event): boolean => kind === "escape" || kind === "cut" || kind === "gap-unescaped";

function check(siteRun: SiteRun, view: View): Report | undefined {
  const { run } = siteRun;
  if (!run.events.some(isExpansion)) return undefined;
  const modes = eventsOf(run, "mode").filter(({ escapes }) => escapes);
  if (modes.length === 0) return undefined;
  const reader = audienceOf(run.destination, view).readers.find(({ name }) => !PASSES_JSON.test(name));
  const jq = reader && (JSON_READER.test(reader.name) || reader.args.includes("json.tool")) ? reader : undefined;
  const texts = modes.flatMap(({ operands }) => operands.map(({ text }) => text)).filter((text) => hasByte(text, "\\"));
  const expansions = expansionsOf(run);
  const report = firstOf(texts, (text) => mangledIn(text, expansions, siteRun, jq !== undefined));
  if (report) return report;
  // `echo -e "$lines" | jq -R` reads text, and asks for the escapes.
  if (!jq || (hasOption(jq, "R", "--raw-input") && eventsOf(run, "option").length > 0)) return undefined;
  const data = eventsOf(run, "gap-unescaped").find(({ gap }) => isData(gap))?.gap;
  if (!data) return undefined;
  return {
    ...blame(siteRun, [data]),
    message: (who) =>
      `${who("expand")} the backslashes in ${shown([data])} before ${jq.name} reads it: "\\n" in a string becomes ${shown("\n")}.`,
  };
}

export const echoManglesData = {
  id: "echo-mangles-data",
  summary: "echo expands backslashes in a path or JSON, or in anything piped to jq.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: inEachRun(["echo", "print"], check),
} as const satisfies Rule;
