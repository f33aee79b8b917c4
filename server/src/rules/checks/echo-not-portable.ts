import type { Text } from "../../bytes/text";
import type { Event } from "../../evaluate/interpreter";
import type { Site } from "../../syntax/tree";
import { backslashKey, type Expansion, expansionsOf } from "../evidence/backslashes";
import { blame, originOf, shown } from "../evidence/blame";
import { aroundSpan, flat, hasByte, slicerOf } from "../evidence/flat";
import { isShellAware } from "../evidence/portability";
import { eventsOf, type Review, type SiteRun, type View } from "../review";
import { firstOf, namer, type Report, type Rule } from "../rule";

/** What one target's echo does with one typed backslash. */
interface Reading {
  readonly view: View;
  readonly siteRun: SiteRun;
  readonly typed: Text;
  /** As a message says it: a verb, and the rest. */
  readonly effect: readonly [verb: string, rest: string];
}

const MAX_BACKSLASHES = 64;

function effectOf(expansion: Expansion | undefined): Reading["effect"] {
  if (!expansion) return ["print", "it as typed"];
  return expansion.bytes === undefined ? ["end", "the output there"] : ["print", shown(expansion.bytes)];
}

function addReadings(readings: Map<string, Reading[]>, siteRun: SiteRun, view: View): void {
  const expansions = expansionsOf(siteRun.run);
  for (const { operands } of eventsOf(siteRun.run, "mode")) {
    const text = operands.flatMap((operand) => operand.text);
    const cut = slicerOf(text);
    let count = 0;
    for (const { index } of flat(text).matchAll(/\\/g)) {
      if (++count > MAX_BACKSLASHES) break;
      const typed = cut(index, index + 2);
      const key = backslashKey(typed);
      if (!key) continue;
      const others = readings.get(key) ?? [];
      if (others.some((other) => other.view === view)) continue;
      const expansion = expansions.get(key);
      readings.set(key, [...others, { view, siteRun, typed: expansion?.typed ?? typed, effect: effectOf(expansion) }]);
    }
  }
}

function reportOn(site: Site, readings: readonly Reading[]): Report | undefined {
  const groups = new Map<string, Reading[]>();
  for (const reading of readings) {
    const effect = reading.effect.join(" ");
    groups.set(effect, [...(groups.get(effect) ?? []), reading]);
  }
  if (groups.size < 2) return undefined;
  const { siteRun, view, typed } = readings.reduce((a, b) => (flat(b.typed).length > flat(a.typed).length ? b : a));
  if (isShellAware(siteRun, view)) return undefined;
  const effects = [...groups.values()].map((group) => {
    const [verb, rest] = group[0]?.effect ?? [];
    return `${namer(group.map((reading) => reading.view.shell))(verb)} ${rest ?? ""}`;
  });
  return { ...blame(siteRun, typed), site, message: () => `For ${shown(typed)}, ${effects.join("; ")}.` };
}

/** dash reads `$'\t'` as a dollar and a quoted backslash, which the other targets' echo never gets. */
function ansiStringReport(
  site: Site,
  [reading, ...others]: readonly Reading[],
  views: readonly View[],
): Report | undefined {
  const origin = reading && originOf(reading.typed);
  const isInAll = others.length > 0 && others.length === views.length - 1;
  if (!origin || isInAll || reading.view.trace.dialect.printing.ansiString) return undefined;
  const { siteRun, view, typed } = reading;
  if (!/\$'[^']*$/.test(aroundSpan(origin).before) || isShellAware(siteRun, view)) return undefined;
  return {
    ...blame(siteRun, typed),
    site,
    shells: [view.shell],
    message: (who) => `${who("lack")} $'…', and prints its dollar: ${shown(siteRun.run.output)}.`,
  };
}

function printsOptionE(event: Event): boolean {
  return event.kind === "option-printed" && /e/i.test(flat(event.field.text));
}

function getsBackslash(event: Event): boolean {
  return event.kind === "mode" && event.operands.some(({ text }) => hasByte(text, "\\"));
}

function isSuspect({ site, run: { events } }: SiteRun): boolean {
  return site.kind === "echo" && (events.some(getsBackslash) || events.some(printsOptionE));
}

function* check({ views }: Review): Iterable<Report> {
  if (views.length < 2 && views[0]?.trace.dialect.printing.ansiString) return;
  const sites = new Map<Site, Map<string, Reading[]>>();
  // Where a target prints -e, that is the cause, and echo-option-printed names it.
  const withOption = new Set<Site>();
  for (const view of views) {
    for (const siteRun of view.runs.filter(isSuspect)) {
      const { site, run } = siteRun;
      if (run.events.some(printsOptionE)) withOption.add(site);
      if (!run.events.some(getsBackslash)) continue;
      const readings = sites.get(site) ?? new Map<string, Reading[]>();
      sites.set(site, readings);
      addReadings(readings, siteRun, view);
    }
  }
  for (const [site, backslashes] of sites) {
    const report =
      !withOption.has(site) &&
      firstOf(backslashes.values(), (readings) => reportOn(site, readings) ?? ansiStringReport(site, readings, views));
    if (report) yield report;
  }
}

export const echoNotPortable = {
  id: "echo-not-portable",
  summary: "Known backslashes give different bytes among the targets.",
  level: "warning",
  preset: "default",
  shellcheck: [2028],
  yieldsTo: ["echo-mangles-data"],
  check,
} as const satisfies Rule;
