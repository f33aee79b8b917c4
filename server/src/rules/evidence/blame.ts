import { type Bytes, encodeUtf8 } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import { encloses, type Span, textOf } from "../../bytes/source";
import { gap, type Gap, interleave, known, type Piece, type Text } from "../../bytes/text";
import type { Call } from "../../evaluate/interpreter";
import { ELLIPSIS } from "../../preview/glyphs";
import { excerpt, visibleLine } from "../../preview/visible";
import { originOver } from "../../printing/flat";
import type { CommandSite, HereStringSite, Site } from "../../syntax/tree";
import type { SiteRun } from "../review";
import type { Related, Report } from "../rule";
import { flat, GAP, slicerOf } from "./flat";

export type Blame = Pick<Report, "span" | "related" | "cause">;

const MAX_SHOWN = 48;

/** Bytes for a message: in quotes, with blanks and control bytes visible. */
export function shown(text: Text | Bytes): string {
  const pieces =
    typeof text === "string"
      ? interleave(
          text.split(GAP).map((part) => known(part)),
          gap("…"),
        )
      : text;
  return `"${visibleLine(pieces, MAX_SHOWN)}"`;
}

/** The same for a long text, of which the part around one place matters. */
export function shownAt(text: Text, place: number): string {
  const { length } = flat(text);
  const from = length <= MAX_SHOWN ? 0 : Math.max(Math.min(place, length) - MAX_SHOWN / 2, 0);
  return from === 0 ? shown(text) : `"${ELLIPSIS}${shown(slicerOf(text)(from, length)).slice(1)}`;
}

export function shownText(text: string): string {
  return shown(encodeUtf8(text.slice(0, MAX_SHOWN * 2)));
}

/** The script's own characters, for a message. */
export function asTyped(span: Span): string {
  return excerpt(textOf(span));
}

export function spanWithin({ source, start }: Span, from: number, to: number): Span {
  return { source, start: start + from, end: start + to };
}

export function calledFrom(call: Call | undefined): Related[] {
  return call ? [{ span: call.at, message: `${excerpt(call.name)} is called here` }] : [];
}

/** The first expansion that a piece went through. */
export function firstCarrier({ via, trail }: Piece): Span | undefined {
  let first = via;
  for (let step = trail; step; step = step.earlier) first = step.via;
  return first;
}

/** The source text that made a gap, such as `$(date +%m)`, also after it has been through variables. */
export function makerOf({ origin, name }: Gap): string {
  return origin ? origin.source.text.slice(origin.start, Math.min(origin.end, origin.start + 200)) : name;
}

/** Where a short text was typed. */
export function originOf(text: Text): Span | undefined {
  return originOver(text, "computed");
}

/** The characters of `place` that gave these bytes: the bytes themselves, or the expansion that brought them. */
export function blameIn(place: Span, bytes: Text, call: Call | undefined): Blame {
  const cause = originOf(bytes);
  if (cause && encloses(place, cause)) return { span: cause, cause };
  const via = bytes[0]?.via;
  const source = cause ? [{ span: cause, message: "The value comes from here" }] : [];
  const isArgument = cause && call && encloses(call.at, cause);
  const related = isArgument ? source : [...source, ...calledFrom(call)];
  return { span: via && encloses(place, via) ? via : place, related, cause };
}

/** A whole argument is at fault. */
export function blameField({ word, text }: Field, call: Call | undefined): Blame {
  const brought = text.findIndex(({ via }) => via);
  return { ...blameIn(word, text.slice(Math.max(brought, 0)), call), span: word };
}

/** The part of a site that holds its text. */
export function textSpanOf(site: Site): Span {
  if (site.kind === "heredoc") return site.redirect.body;
  return site.kind === "herestring" ? site.redirect.word : site;
}

export function blame({ site, run }: SiteRun, bytes: Text): Blame {
  return blameIn(textSpanOf(site), bytes, run.call);
}

/** What adds the final newline: the name of echo, or `<<<`. */
export function newlinePlaceOf(site: CommandSite | HereStringSite): Span {
  if (site.kind !== "herestring") return site.name;
  const { source, operatorStart } = site.redirect;
  return { source, start: operatorStart, end: operatorStart + "<<<".length };
}
