import { alternativesOf } from "../../bytes/join";
import { encloses, textOf } from "../../bytes/source";
import { gapsOf, type Piece, type Text } from "../../bytes/text";
import { routeOf } from "../../evaluate/interpreter";
import type { Simple, Substitution } from "../../syntax/tree";
import { audienceOf } from "../evidence/audience";
import { shown } from "../evidence/blame";
import { around, flat, named } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import { nodesIn } from "../evidence/outline";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

/** What fills the 76 columns of GNU's and BusyBox's first line, and the 64 of OpenSSL's. */
const ONE_LINE = { base64: 57, openssl: 48 } as const;
const WRAPPED = /(?:^|[^\w+/])(?:[\dA-Za-z+/]{76}|[\dA-Za-z+/]{64})\n[\dA-Za-z+/=]/;
/** What stands before a value that must be one line: a header, a JSON string, a setting, a URL, a sed replacement. */
const WANTS_ONE_LINE = /\b(?:Basic|Bearer) $|"\s*:\s*"$|[?&][\w-]+=$|;base64,$|^\s*[\w.-]+: +"?$|^s([^\w\s]).+\1$/;
const SETTING_FILE = /GITHUB_(?:OUTPUT|ENV)|\.env$/;

interface Encoder {
  readonly command: Simple;
  readonly capture: Substitution;
  readonly variable: string | undefined;
}

/** How many bytes a command gives, where its words tell. */
function sizeFrom(text: string): number {
  const count = /\b(?:head -c ?|openssl rand (?:-\w+ )?|dd .*count=1 .*bs=|dd .*bs=(?=\d+ .*count=1\b))(\d+)\b/.exec(
    text,
  )?.[1];
  if (count !== undefined) return Number(count);
  return /\b(?:md5|sha1|sha224|sha256|sha384)\b.*-binary|xxd -r|\b(?:uuidgen|date|hostname|whoami)\b|RANDOM/.test(text)
    ? 0
    : Infinity;
}

function encoderIn(capture: Substitution, { outline }: Review): Encoder | undefined {
  const [first] = capture.body;
  const helper = first?.kind === "simple" ? outline.bodyOf(typedInvocationOf(first).name) : undefined;
  const only = helper?.kind === "group" ? helper.body.at(-1) : first;
  const command = only?.kind === "pipeline" ? only.stages.at(-1) : only;
  if (capture.body.length !== 1 || command?.kind !== "simple") return undefined;
  const invocation = typedInvocationOf(command);
  const { name, args } = invocation;
  if (name !== "base64" && !(name === "openssl" && args.some((arg) => /^-?base64$/.test(arg)))) return undefined;
  if (
    args.some((arg) => /^(?:-[A-Za-z]?[wdDAb]\d*|--(?:wrap|d|break).*)$/.test(arg)) ||
    /\s\$\{?\w/.test(textOf(command))
  )
    return undefined;
  const size = sizeFrom(textOf(only ?? capture));
  if (size <= ONE_LINE[name] || (args.includes("rand") && size === Infinity)) return undefined;
  const holder = outline.ancestorsOf(capture).find(({ kind }) => kind !== "word" && kind !== "double");
  return { command, capture, variable: holder?.kind === "assignment" ? holder.name : undefined };
}

function isFrom({ capture, variable }: Encoder, piece: Piece, rest: string): boolean {
  // Where its input may not open, the value is one of two.
  if (piece.kind === "gap")
    return gapsOf(alternativesOf([piece]).flat()).some(
      ({ origin }) => origin && encloses(capture, origin) && origin.end >= capture.end - 2,
    );
  const isCarried =
    piece.via && (encloses(capture, piece.via) || /^\$\{?(\w+)\}?$/.exec(textOf(piece.via))?.[1] === variable);
  return isCarried === true && WRAPPED.test(rest);
}

function* usesIn(text: Text, encoders: readonly Encoder[], isSetting: boolean): Iterable<Report> {
  if (!text.some(({ via }) => via)) return;
  const chars = flat(text);
  let to = 0;
  for (const piece of text) {
    const from = to;
    to += piece.kind === "gap" ? 1 : piece.bytes.length;
    const encoder = piece.via && encoders.find((each) => isFrom(each, piece, chars.slice(from, from + 80)));
    const { before } = around(chars, from, to);
    if (!encoder || !piece.via || !(WANTS_ONE_LINE.test(before) || (isSetting && /^\w+=$/.test(before)))) continue;
    const when = piece.kind === "gap" ? "a long value gets" : "this value gets";
    yield {
      span: encoder.command,
      command: encoder.command,
      related: [{ span: piece.via, message: "It is used as one line here" }],
      message: () =>
        `base64 breaks its lines, so ${when} a newline after ${shown(before.slice(-24))}. Add | tr -d '\\n'.`,
    };
  }
}

function* check(review: Review): Iterable<Report> {
  const { script, views } = review;
  if (!script.source.text.includes("base64")) return;
  const encoders = nodesIn(script, "substitution").flatMap((capture) => encoderIn(capture, review) ?? []);
  for (const view of encoders.length > 0 ? views.filter(({ trace }) => !trace.dialect.name.startsWith("macos")) : []) {
    for (const { run } of view.runs) {
      const { readers, file } = audienceOf(run.destination, view);
      if (readers.some(({ name }) => name === "tr")) continue;
      const path = file === undefined ? "" : named(routeOf(run.destination).files[0]?.path ?? []);
      yield* usesIn(run.output, encoders, SETTING_FILE.test(path));
    }
    for (const { event } of view.happenings("command"))
      if (event.runs === "program") for (const { text } of event.fields) yield* usesIn(text, encoders, false);
  }
}

export const base64Wraps = {
  id: "base64-wraps",
  summary: "base64 may break its lines, and its output is used as one line.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check: check,
} as const satisfies Rule;
