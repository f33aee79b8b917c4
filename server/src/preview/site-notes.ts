import { isValidUtf8 } from "../bytes/encoding";
import { textOf } from "../bytes/source";
import { bytesOf, knownSuffix } from "../bytes/text";
import type { Event, Run, SiteRecord } from "../evaluate/interpreter";
import type { CommandSite, HereDoc, Site } from "../syntax/tree";
import { unexpandedIn } from "./escapes";
import { code, type Line, sentence } from "./explanation";
import { distinctNotes, escapeNote, eventNotes, listed, type Note, remark, surprise } from "./notes";
import { edgeOf } from "./visible";

/** How much of an output is searched for something to remark on. */
const SEARCHED_BYTES = 4096;
/** A backslash before any other letter is as likely to be part of a pattern or a path. */
const MEANT_AS_ESCAPE = /^\\(?:[nrteE]|033|x1[bB])$/;

function codes(texts: ReadonlySet<string>): Line {
  return listed([...texts].map((text) => [code(text)]));
}

/** `echo -E` and `print -r`. */
function asksForRaw(events: readonly Event[]): boolean {
  return events.some((event) => event.kind === "option" && /[Er]/.test(bytesOf(event.field.text) ?? ""));
}

function whyUnexpanded(site: Site, { events }: Run): Line | undefined {
  if ("redirect" in site) return sentence`a ${site.kind === "heredoc" ? "here-doc" : "here-string"} expands no escapes`;
  if (events.some((event) => event.kind === "mode" && !event.escapes)) {
    return sentence`this ${site.kind} expands no escapes${asksForRaw(events) ? "" : " by default"}`;
  }
  const copies = (letter: string): boolean =>
    events.some((event) => event.kind === "conversion" && event.letter === letter);
  return copies("s") && !copies("q") ? sentence`${code("%s")} expands no escapes, as ${code("%b")} does` : undefined;
}

function unexpandedNotes(site: Site, run: Run): Note[] {
  const [kept, bare] = [new Set<string>(), new Set<string>()];
  for (const found of unexpandedIn(edgeOf(run.output, "start", SEARCHED_BYTES))) {
    if (MEANT_AS_ESCAPE.test(found.typed)) (found.bare ? bare : kept).add(found.typed);
  }
  const why = kept.size > 0 ? whyUnexpanded(site, run) : undefined;
  // In a here-doc, a file or a pipe, an escape is usually code for another program.
  const read = site.kind !== "heredoc" && ["stdout", "stderr"].includes(run.destination.kind);
  return [
    ...(bare.size > 0 ? [surprise(sentence`Outside quotes, the shell removes the backslash of ${codes(bare)}.`)] : []),
    ...(why
      ? [
          {
            line: sentence`${codes(kept)} ${kept.size > 1 ? "stay" : "stays"} as typed: ${why}.`,
            surprising: read && !asksForRaw(run.events),
          },
        ]
      : []),
  ];
}

function providerNote({ kind }: CommandSite, { provider }: Run, shell: string): Note[] {
  if (provider === "missing") return [surprise(sentence`There is no ${code(kind)} in ${shell}.`)];
  if (provider === "program") return [remark(sentence`This is the program ${code(kind)}, not the shell's builtin.`)];
  if (provider === "function") return [remark(sentence`${code(kind)} is a function of the script here.`)];
  return provider === "alias" ? [remark(sentence`${code(kind)} is an alias here.`)] : [];
}

function spacingNote({ kind, name, command, source }: CommandSite, { provider }: Run): Note[] {
  const words = command.words.filter(({ start }) => start > name.start);
  const wide = words.some(
    ({ start }, at) => at > 0 && /^(?: [ \t]|\t)[ \t]*$/.test(source.text.slice(words[at - 1]?.end, start)),
  );
  if (!wide || kind === "printf" || provider === "function") return [];
  return [remark(sentence`Blanks between arguments are not kept: ${kind} joins them with one space.`)];
}

function hereDocNotes({ stripsTabs, delimiter, body, terminator }: HereDoc): Note[] {
  const start = textOf(body).slice(0, SEARCHED_BYTES);
  const notes: Note[] = [];
  if (!terminator) notes.push(surprise(sentence`No line ends this here-doc, so it takes in all that follows.`));
  if (stripsTabs && start.startsWith(" "))
    notes.push(surprise(sentence`${code("<<-")} removes leading tabs, not spaces.`));
  if (delimiter.quoted && /[$`]/.test(start))
    notes.push(remark(sentence`The delimiter is quoted, so nothing is expanded.`));
  return notes;
}

function outputNotes(site: Site, { output, destination }: Run): Note[] {
  const notes: Note[] = [];
  const start = edgeOf(output, "start", SEARCHED_BYTES);
  const typedReturn = start.some(
    (piece) =>
      piece.kind === "known" && piece.bytes.includes("\r") && piece.origin && /\r(?!.)/.test(textOf(piece.origin)),
  );
  if (typedReturn) notes.push(surprise(sentence`The CR comes from the script's own CRLF line ends.`));
  if (site.kind === "herestring") notes.push(remark(sentence`${code("<<<")} adds the final newline.`));
  const captured = destination.kind === "substitution" && destination.node.kind === "substitution";
  if (captured && destination.node.body.at(-1) === site.command && knownSuffix(edgeOf(output, "end", 1)) === "\n") {
    notes.push(remark(sentence`${code("$(…)")} then removes every final newline.`));
  }
  const bytes = bytesOf(start);
  if (bytes !== undefined && bytes.length < SEARCHED_BYTES && !isValidUtf8(bytes)) {
    notes.push(remark(sentence`These bytes are not valid UTF-8.`));
  }
  return notes;
}

function runNotes(site: Site, run: Run, shell: string): Note[] {
  return [
    ...("redirect" in site ? [] : [...providerNote(site, run, shell), ...spacingNote(site, run)]),
    ...eventNotes(run.events, shell),
    ...outputNotes(site, run),
  ];
}

/** What would surprise in any run of a site. */
export function siteNotes(site: Site, { runs }: SiteRecord, shell: string): Note[] {
  const own = site.kind === "heredoc" ? hereDocNotes(site.redirect) : [];
  return distinctNotes([
    ...own,
    ...runs.flatMap((run) => runNotes(site, run, shell)),
    ...escapeNote(
      runs.flatMap(({ events }) => events),
      shell,
      site.kind,
    ),
    ...(runs.map((run) => unexpandedNotes(site, run)).find((notes) => notes.length > 0) ?? []),
  ]);
}
