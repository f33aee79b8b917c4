import { baseName } from "./paths";
import type { Reading } from "./reading";
import type { Command, CommandSite, Redirect, Simple, Site, Word } from "./tree";

const PRINTERS: ReadonlyMap<string, CommandSite["kind"]> = new Map([
  ["echo", "echo"],
  ["printf", "printf"],
  ["print", "print"],
]);

interface Wrapper {
  /** Options whose value is the next word. */
  readonly valued?: RegExp;
  /** Options with which no command is run. */
  readonly inert?: RegExp;
  /** It takes `NAME=value` before the command. */
  readonly variables?: boolean;
}

const WRAPPERS: ReadonlyMap<string, Wrapper> = new Map([
  ["command", { inert: /^-p*[vV]/ }],
  ["builtin", {}],
  ["exec", { valued: /^-[cl]*a$/ }],
  ["env", { valued: /^(?:-[i0v]*[uC]|--unset|--chdir)$/, inert: /^(?:-[i0v]*S|--split-string)/, variables: true }],
  [
    "sudo",
    {
      valued: /^(?:-[AbEHknPS]*[CDghpRrTtUu]|--(?:user|group|host|prompt|chdir))$/,
      inert: /^(?:-[eKlVv]|--(?:edit|list|validate|version))$/,
      variables: true,
    },
  ],
]);

/** The index of the word that a wrapper's arguments, starting at `from`, name as the command. */
function skipOptions(words: Simple["words"], from: number, wrapper: Wrapper): number {
  for (let at = from; at < words.length; at++) {
    const word = words[at];
    const text = word?.kind === "word" ? (word.plain ?? word.text) : "";
    if (wrapper.inert?.test(text)) return words.length;
    if (wrapper.valued?.test(text)) at++;
    else if (!text.startsWith("-") && !(wrapper.variables && /^"?\w+=/.test(text))) return at;
  }
  return words.length;
}

function printerOf({ words }: Simple): [CommandSite["kind"], Word] | undefined {
  for (let at = 0; at < words.length;) {
    const word = words[at];
    if (word?.kind !== "word" || word.plain === undefined) return undefined;
    const name = baseName(word.plain);
    const kind = PRINTERS.get(name);
    if (kind) return [kind, word];
    const wrapper = WRAPPERS.get(name);
    if (!wrapper) return undefined;
    at = skipOptions(words, at + 1, wrapper);
  }
  return undefined;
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
