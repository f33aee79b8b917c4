import { encloses, type Span } from "../../bytes/source";
import type { Text } from "../../bytes/text";
import { inputOf } from "../../evaluate/interpreter";
import { siteOver } from "../../preview/site-index";
import { excerpt } from "../../preview/visible";
import { baseName } from "../../syntax/paths";
import { originOf } from "../evidence/blame";
import { flat, named, slicerOf } from "../evidence/flat";
import { invocationOf, programOf } from "../evidence/invocations";
import type { Preset } from "../levels";
import type { HappeningOf, View } from "../review";
import type { Report, Rule } from "../rule";
import { githubFile } from "./github";
import { json } from "./json";
import { shellCode, sql } from "./quoted";
import type { Delivery, Fault, Reader } from "./reader";

const READERS: readonly Reader[] = [json, githubFile, sql, shellCode];

/** Past this many writes to one file, only its last content is read. */
const MAX_WRITES = 40;

interface Arrival extends Delivery {
  /** The file's name in the redirection, or the program. */
  readonly at: Span;
}

function arrival(text: Text, name: string, isWhole: boolean, at: Span): Arrival {
  return { text, chars: flat(text), name, isWhole, at };
}

const writesByView = new WeakMap<View, HappeningOf<"write">["event"][][]>();

/** The writes to each file, in order. */
export function writesByFile(view: View): readonly (readonly HappeningOf<"write">["event"][])[] {
  const known = writesByView.get(view);
  if (known) return known;
  const byKey = new Map<string | undefined, HappeningOf<"write">["event"][]>();
  for (const { event } of view.happenings("write")) {
    const writes = byKey.get(event.file.file?.key) ?? [];
    byKey.set(event.file.file?.key, writes);
    writes.push(event);
  }
  writesByView.set(view, [...byKey.values()]);
  return writesByFile(view);
}

function* filesFor(reader: Reader, view: View): Iterable<Arrival> {
  for (const writes of writesByFile(view)) {
    const last = writes.at(-1);
    const path = named(last?.file.path ?? []);
    if (!last || !reader.isFile(path, () => flat(last.after().slice(0, 3)))) continue;
    const name = excerpt(baseName(path));
    // A write in one branch is out of sight once the branches have met, so each content is read.
    for (const { after, at } of writes.length > MAX_WRITES ? [last] : writes) yield arrival(after(), name, false, at);
    const finished = view.trace.files.find(({ key }) => key === last.file.file?.key);
    if (finished?.certain) yield arrival(finished.content, name, true, last.at);
  }
}

function* programsFor({ programs, waysInto }: Reader, view: View): Iterable<Arrival> {
  if (!programs || !waysInto) return;
  for (const { event } of view.happenings("command")) {
    if (event.runs !== "program" || !programs.test(programOf(event.fields))) continue;
    const invocation = invocationOf(event.fields);
    for (const way of waysInto(invocation)) {
      const text = way === "input" ? inputOf(event.entry, 0) : event.fields[invocation.first + way]?.text;
      if (text) yield arrival(text, invocation.name, true, event.at);
    }
  }
}

/** Points at the expansion that brought the bytes at fault, or else at where they were typed. */
function reportOf(
  { text, at, name }: Arrival,
  { from, to, message, doubtful }: Fault,
  { script, shell }: View,
): Report {
  const bytes = slicerOf(text)(from, to);
  const cause = originOf(bytes);
  const span = [bytes[0]?.via, cause].find((each) => each?.source === script.source) ?? at;
  const site = span.source === script.source ? siteOver(script, span.start)?.site : undefined;
  const related = [
    ...(cause && !encloses(span, cause) ? [{ span: cause, message: "The value comes from here" }] : []),
    ...(encloses(at, span) ? [] : [{ span: at, message: `It arrives at ${name} here` }]),
  ];
  return { span, site, related, message, doubtful, shells: [shell] };
}

function* reportsOf(reader: Reader, view: View, preset: Preset): Iterable<Report> {
  for (const each of [...filesFor(reader, view), ...programsFor(reader, view)])
    for (const fault of reader.faultsIn(each, preset)) yield reportOf(each, fault, view);
}

/** The check of a rule that judges bytes where they arrive. */
export function asRead(rule: string): Rule["check"] {
  const readers = READERS.filter((reader) => reader.rule === rule);
  return ({ views, preset }) =>
    views.flatMap((view) => readers.flatMap((reader) => [...reportsOf(reader, view, preset)]));
}
