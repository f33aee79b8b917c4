import type { Span } from "../../bytes/source";
import { bytesOf, known, type Text } from "../../bytes/text";
import type { Simple } from "../../syntax/tree";
import { isMuchDoubted } from "../state/files";
import { ANY, type FileName, fits, isInside, keyOf, mayBeSame, spelled } from "../state/files-names";
import { variableOf } from "../state/variables";
import { nameOf } from "./file-names";
import { mayChange } from "./files";
import type { Machine } from "./machine";

// A program that is not modelled may change any file whose path it is given.

const HARMLESS: ReadonlySet<string> = new Set(
  `[ b2sum base64 basename cat chattr chcon chgrp chmod chown cksum cmp column comm cut date df diff dirname du echo egrep
  envsubst expr fgrep file fold getfacl grep head hexdump join jq less logger ls lsattr md5sum mkdir mktemp more nl od
  paste printf readlink realpath restorecon rev rmdir setfacl sha1sum sha224sum sha256sum sha384sum sha512sum shasum
  sleep stat strings sync systemctl tac tail test touch tr wc which`.split(/\s+/),
);

/** What stands around a path in an option, or in the code of another language. */
const AROUND_PATH = /[\s"'`=,:;<>()|&@]+/;

/** Whether a standard program at most reads the files that it is given. */
export function leavesFilesAlone(name: string): boolean {
  return HARMLESS.has(name);
}

/** Whether one more doubt would show on any file. */
function countsOnFiles({ state }: Machine): boolean {
  for (const stored of state.files.stored.values()) if (!isMuchDoubted(stored)) return true;
  return false;
}

/** The command at `at` may change the files that these texts name or mention; with `deep`, also those inside them. */
export function mayChangeNamed(m: Machine, at: Span, texts: readonly Text[], deep = false): void {
  if (!countsOnFiles(m)) return;
  const { folders } = m.state.files;
  const isPlain = folders[0].others.length === 0 && !deep;
  const keys: string[] = [];
  const names: FileName[] = [];
  for (const text of texts) {
    const spelling = spelled(text);
    if (!isPlain || bytesOf(text) === undefined) names.push(nameOf(m, text));
    keys.push(keyOf(spelling, folders[0].key, true));
    if (/^-\w./.test(spelling)) keys.push(keyOf(spelling.slice(2), folders[0].key, true));
    if (AROUND_PATH.test(spelling))
      for (const word of spelling.split(AROUND_PATH)) keys.push(keyOf(word, folders[0].key, true));
  }
  mayChange(
    m,
    at,
    (file) =>
      keys.some((key) => fits(key, file.key) || file.others.some((other) => fits(other, key))) ||
      names.some((name) => name.key === file.key || mayBeSame(name, file) || (deep && isInside(file, name))),
  );
}

/** The patterns that the running command's words were, with `ANY` for each wildcard. */
export function patternsOf({ control }: Machine): Text[] {
  return control.events.flatMap((event) =>
    event.kind === "glob" ? [known(spelled(event.pattern).replace(/[*?]|\[.*\]/g, ANY))] : [],
  );
}

/** For a program: it gets its arguments, and the assignments before its name. */
export function mayChangeGiven(m: Machine, node: Simple, args: readonly { readonly text: Text }[], deep = false): void {
  if (!countsOnFiles(m)) return;
  const assigned = node.assignments.flatMap(({ name }) => {
    const { value } = variableOf(m.state, name);
    return value.kind === "scalar" ? [value.text] : [];
  });
  mayChangeNamed(m, node, [...args.map(({ text }) => text), ...patternsOf(m), ...assigned], deep);
}
