import { baseName } from "./paths";
import type { Reading } from "./reading";
import type { Command, CommandSite, Redirect, Simple, Site, Word } from "./tree";
import { isWrapper, unwrapTyped } from "./wrappers";

const PRINTERS: ReadonlyMap<string, CommandSite["kind"]> = new Map([
  ["echo", "echo"],
  ["printf", "printf"],
  ["print", "print"],
]);

function printerOf(command: Simple): [CommandSite["kind"], Word] | undefined {
  const [first] = command.words;
  const isPlain = first?.kind === "word" && first.plain !== undefined && !isWrapper(first.plain);
  const word = isPlain ? first : command.words[unwrapTyped(command).index];
  if (word?.kind !== "word" || word.plain === undefined) return undefined;
  const kind = PRINTERS.get(baseName(word.plain));
  return kind && [kind, word];
}

export function addCommandSite(reading: Reading, command: Simple): void {
  const printer = printerOf(command);
  if (!printer) return;
  const { sites, source, backticks, recovered } = reading;
  const { start, end } = command;
  sites.push({ kind: printer[0], source, start, end, command, backticks, recovered, name: printer[1] });
}

export function addRedirectSites(reading: Reading, command: Command, redirects: readonly Redirect[]): void {
  const { sites, source, backticks, recovered } = reading;
  for (const redirect of redirects) {
    const { kind, start, end } = redirect;
    if (kind === "heredoc") sites.push({ kind, source, start, end, command, backticks, recovered, redirect });
    else if (kind === "herestring") sites.push({ kind, source, start, end, command, backticks, recovered, redirect });
  }
}

function anchorOf(site: Site): number {
  return site.kind === "heredoc" || site.kind === "herestring" ? site.redirect.operatorStart : site.name.start;
}

export function inSourceOrder(sites: Site[]): Site[] {
  return sites.sort((a, b) => anchorOf(a) - anchorOf(b));
}
