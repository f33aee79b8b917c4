import { withoutDisabled } from "../rules/disabling";
import type { Finding } from "../rules/finding";
import type { Script, Site } from "../syntax/tree";
import { batchOf } from "./batch";
import type { Conversion, Fix, Left, Selection } from "./fix";
import { isFix, type Offer, type Offers } from "./offers";
import type { Warnings } from "./proof/warnings";
import { UNPROVEN } from "./refusal";
import { sitesIn } from "./selection";

export function echoesIn(script: Script, selection?: Selection): Site[] {
  const sites = selection ? sitesIn(script, selection).sort((a, b) => a.start - b.start) : script.sites;
  return sites.filter(({ kind }) => kind === "echo");
}

/** The echos that no comment asks to keep, whether or not prefer-printf is on. */
function withoutKept(script: Script, echoes: readonly Site[]): Set<Site | undefined> {
  const findings = echoes.map((site): Finding => ({
    rule: "prefer-printf",
    severity: "hint",
    message: "",
    span: site,
    related: [],
    site,
    command: site.command,
    shells: [],
  }));
  return new Set(withoutDisabled(findings, script).map(({ site }) => site));
}

function fixOrReason(offer: Offer | undefined, safe: boolean): Fix | string {
  if (!offer || !isFix(offer)) return offer?.reason ?? UNPROVEN;
  if (offer.unclear !== undefined) return offer.unclear;
  return safe && !offer.keepsBytes ? `printf may print other bytes: ${/\((.*)\)$/.exec(offer.title)?.[1]}` : offer;
}

/** `safe` leaves the echos whose bytes may change. */
export function convert(
  script: Script,
  echoes: readonly Site[],
  safe: boolean,
  offers: Offers,
  warnings: Warnings,
): Conversion {
  const { length } = script.source.text;
  const wanted = withoutKept(script, echoes);
  const results = echoes.map((site) =>
    wanted.has(site) ? fixOrReason(offers.conversionOf(site), safe) : "a comment disables prefer-printf for it",
  );
  const candidates = results.filter((result) => typeof result !== "string");
  const { fixes } = batchOf(candidates, length);
  const harmful = warnings.harmful(fixes);
  const made = new Set(fixes.filter((fix) => !harmful.has(fix)));
  const left = echoes.flatMap(({ start, end }, index): Left[] => {
    const result = results[index] ?? UNPROVEN;
    if (typeof result === "string") return [{ start, end, reason: result }];
    const reason = harmful.get(result) ?? "the echo around it was rewritten, so convert once more";
    return made.has(result) ? [] : [{ start, end, reason }];
  });
  const kept = [...made].filter(({ keepsBytes }) => keepsBytes).length;
  return { ...batchOf(made, length), kept, changed: made.size - kept, skipped: left.length, left };
}
