import type { Text } from "../../bytes/text";
import { siteOver } from "../../preview/site-index";
import { excerpt } from "../../preview/visible";
import { baseName } from "../../syntax/paths";
import type { CommandSite, Site } from "../../syntax/tree";
import { shown } from "../evidence/blame";
import { flat, GAP, named, slicerOf } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import { writesByFile } from "../readers/readers";
import type { EventOf, View } from "../review";
import { inEachShell, type Report, type Rule } from "../rule";

type Write = EventOf<"write">;

/** Files of one record on each line. */
const OF_LINES =
  /(?:^|\/)(?:authorized_keys2?|known_hosts|hosts|fstab|crontab|exports|sudoers|passwd|group|environment|\.(?:env|bashrc|zshrc|profile|bash_profile|\w+ignore|npmrc|netrc|pgpass)|requirements\.txt|sshd?_config|(?:cron|sudoers)\.d\/[^/]+)$|\.list$|^\$\{?GITHUB_(?:OUTPUT|ENV|PATH)\}?$/;
const OF_RECORDS = /\.(?:log|csv|tsv|jsonl|ndjson|conf|cfg|ini|properties)$|^\$\{?(?:\w*_)?log_?(?:file)?\}?$/i;
const SETTING = /^(?:export )?[\w.]+ ?= ?\S/;
/** A line that ends so is being built, and one that starts so goes on with another. */
const GOES_ON = /[\s,;:=|/\\.<([{+_-]$|[^\t-~\u0100]$/;
const CONTINUES = /^[\s,;:=|/\\.)\]}+_-]/;

/** The one echo or printf that a write is of, also by way of `| tee -a`. */
function writerOf({ command }: Write, { script, outline }: View): CommandSite | undefined {
  if (command.source !== script.source) return undefined;
  const isTee = command.kind === "simple" && typedInvocationOf(command).name === "tee";
  const pipeline = isTee ? outline.parentOf(command) : undefined;
  const writer = pipeline?.kind === "pipeline" && pipeline.stages.length === 2 ? pipeline.stages[0] : command;
  const site = writer && siteOver(script, writer.start)?.site;
  return site && site.command === writer && !("redirect" in site) ? site : undefined;
}

function outputOf(site: Site | undefined, { trace }: View): Text {
  return (site && trace.sites.get(site)?.runs[0]?.output) ?? [];
}

function lacksNewline(site: Site, view: View): boolean {
  const output = outputOf(site, view);
  const last = output.at(-1);
  // A variable may hold its own newline, but not one that came from $(…) or an argument of a helper.
  if (!last || (last.kind === "gap" && (last.choice ?? !last.via))) return false;
  return !GOES_ON.test(flat(output)) && !CONTINUES.test(flat(output));
}

function joinedBy(write: Write, next: Write | undefined, view: View): Report | undefined {
  const site = writerOf(write, view);
  if (!site || (next && !next.file.append) || !lacksNewline(site, view)) return undefined;
  const path = named(write.file.path);
  const own = flat(outputOf(site, view));
  const nextSite = next && writerOf(next, view);
  const isAgain = write.file.append && (write.repeats || nextSite === site);
  const following = nextSite && nextSite !== site ? flat(outputOf(nextSite, view)) : "";
  const isFollowed = following !== "" && !CONTINUES.test(following) && !following.startsWith(GAP);
  const isRecord = SETTING.test(own) || (OF_RECORDS.test(path) && /\S[ ,\t]\S/.test(own));
  const joins = OF_LINES.test(path)
    ? (isAgain && (!next || nextSite === site)) || isFollowed || (!next && write.file.append)
    : isRecord && ((isAgain && (!next || nextSite === site)) || (SETTING.test(own) && SETTING.test(following)));
  if (!joins) return undefined;
  const seam = flat(write.after()).length;
  const joined = next && slicerOf(next.after())(Math.max(seam - own.length, seam - 20, 0), seam + 20);
  const result = joined ? `: ${shown(joined)}` : "";
  return {
    span: site.name,
    site,
    related: next && next.at !== write.at ? [{ span: next.at, message: "The next record is added here" }] : [],
    message: (who) =>
      `${who("end")} this record with no newline, so in ${excerpt(baseName(path))} the next one joins it${result}.`,
  };
}

function* check(view: View): Iterable<Report> {
  for (const writes of writesByFile(view)) {
    for (const [index, write] of writes.entries()) {
      const report = joinedBy(write, writes[index + 1], view);
      if (report) yield report;
    }
  }
}

export const appendJoinsLines = {
  id: "append-joins-lines",
  summary: "Records that are appended to a file run together for want of a newline.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  yieldsTo: ["echo-option-printed"],
  check: inEachShell(check),
} as const satisfies Rule;
