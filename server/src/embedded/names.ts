import { labelOf, type Source } from "../bytes/source";
import type { Fragment } from "./fragment";
import { decoder } from "./mapped";
import { outward } from "./positions";

const NAME_WITH_HOLE =
  /\\[^]|\$\$|((?:\$|(?<!\S)~)\w*[\ue000-\uf8ff][\w\ue000-\uf8ff]*|\$\{[#!]?\w*[\ue000-\uf8ff][^{}]*\})/g;

/** A hole in the name of a variable or a user, as in `eval echo \$$name`, makes the whole expansion unknown. */
export function withUnknownNames(fragment: Fragment, source: Source): Fragment {
  const { script } = fragment;
  if (!script.stretches.some(({ way }) => way === "hole")) return fragment;
  const result = decoder(script);
  const unseenCode = [...(fragment.unseenCode ?? [])];
  let at = 0;
  for (const { 1: name, index } of script.text.matchAll(NAME_WITH_HOLE)) {
    if (name === undefined) continue;
    const range = { start: index, end: index + name.length };
    result.copy(at, index).hole(index, range.end, labelOf({ source, ...outward(script, range) }));
    unseenCode.push(outward(script, range).start);
    at = range.end;
  }
  return at === 0 ? fragment : { ...fragment, unseenCode, script: result.copy(at, script.text.length).done() };
}
