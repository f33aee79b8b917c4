import { alternativesOf } from "../bytes/join";
import { bytesOf, type Gap, gapsOf } from "../bytes/text";
import type { Evaluation, World } from "../evaluate/interpreter";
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

const ASKS_FOR_TERMINAL = /\btput\b|(?:\[|\btest) +(?:! +)?-t\b/;

function terminalLinks({ instances }: Outcome, { script, world }: Evaluation): Link[] {
  const link = (label: string, terminal: boolean | undefined): Link => ({
    label,
    action: { kind: "terminal", terminal },
  });
  if (world.terminal !== undefined)
    return [link(world.terminal ? "As to a pipe" : "As to a terminal", !world.terminal), link("to either", undefined)];
  const mayDepend = (gap: Gap): boolean => gap.choice !== undefined || /\btput\b/.test(gap.name);
  const depends =
    instances.some(({ text }) => gapsOf(text).some(mayDepend)) && ASKS_FOR_TERMINAL.test(script.source.text);
  return depends ? [link("As to a terminal", true), link("to a pipe", false)] : [];
}

/** `file` is the key of the file that the bytes go into. */
export function linksOf(place: Place, outcome: Outcome, evaluation: Evaluation, file: string | undefined): Link[] {
  const { world } = evaluation;
  const bytes = outcome.summary && bytesOf(outcome.summary);
  const copies = bytes ? COPIES.filter(([form]) => canCopy(bytes, form)) : [];
  const anyKnown = outcome.instances.some(({ text }) => text.some((piece) => piece.kind === "known" || piece.choice));
  return [
    ...copies.map(([form, label]): Link => ({ label, action: { kind: "copy", place, form } })),
    ...(anyKnown ? [{ label: "Open in full", action: { kind: "open", place } } as const] : []),
    ...(file === undefined
      ? []
      : [{ label: "Open the finished file", action: { kind: "open", place, stream: { file } } } as const]),
    ...terminalLinks(outcome, evaluation),
    ...tryLinks(outcome, world),
    ...(world.values?.size ? [{ label: "Clear tried values", action: { kind: "clear" } } as const] : []),
  ];
}
