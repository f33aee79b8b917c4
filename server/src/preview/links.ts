import { alternativesOf } from "../bytes/join";
import { bytesOf, gapsOf } from "../bytes/text";
import type { World } from "../evaluate/interpreter";
import { canCopy } from "./copy";
import type { CopyForm, Link, Place } from "./explanation";
import { keyToTry } from "./gaps";
import type { Outcome } from "./outcome";
import { excerpt } from "./visible";

const COPIES: readonly (readonly [CopyForm, string])[] = [
  ["hex", "Copy as hex"],
  ["ansi-c", "as $'…'"],
  ["printf", "as printf"],
];
const MAX_TRIES = 3;
const LABEL_LENGTH = 20;

function tryLinks({ instances }: Outcome, { values }: World): Link[] {
  const links = new Map<string, Link>();
  for (const gap of instances.flatMap(({ text }) => alternativesOf(text).flatMap(gapsOf))) {
    const name = keyToTry(gap);
    if (name === undefined || values?.has(name) || links.has(name)) continue;
    const shown = excerpt(name === gap.name ? name : `$${name}`, LABEL_LENGTH);
    links.set(name, {
      label: `${links.size === 0 ? "Try a value for" : "for"} ${shown}`,
      action: { kind: "try", name },
    });
    if (links.size === MAX_TRIES) break;
  }
  return [...links.values()];
}

export function linksOf(place: Place, outcome: Outcome, world: World): Link[] {
  const bytes = outcome.summary && bytesOf(outcome.summary);
  const copies = bytes ? COPIES.filter(([form]) => canCopy(bytes, form)) : [];
  const anyKnown = outcome.instances.some(({ text }) => text.some((piece) => piece.kind === "known" || piece.choice));
  return [
    ...copies.map(([form, label]): Link => ({ label, action: { kind: "copy", place, form } })),
    ...(anyKnown ? [{ label: "Open in full", action: { kind: "open", place } } as const] : []),
    ...tryLinks(outcome, world),
    ...(world.values?.size ? [{ label: "Clear tried values", action: { kind: "clear" } } as const] : []),
  ];
}
