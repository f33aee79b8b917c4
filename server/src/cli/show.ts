import { existsSync } from "node:fs";
import {
  type Analysis,
  type Bytes,
  counted,
  type Explanation,
  lineOf,
  printable,
  Refusal,
  renderText,
  type Source,
  type Span,
  type Stream,
  textOf,
} from "../analysis";
import { whyOneLine } from "../files/unseen";
import { analyseInput, forEachInput, noteUnread, readShell } from "./batch";
import { tuneForFiles } from "./engine";
import { lineSpan, sourceLine } from "./frame";
import { fileInput, type Input, textInput } from "./input";
import { jsonList } from "./json";
import { placeOf } from "./location";
import { projectOf } from "./settings";
import { HAS_COLOUR, note, paint, write, writeBytes } from "./terminal";

export interface ShowOptions {
  readonly json?: boolean;
  readonly shell?: string;
  readonly set?: ReadonlyMap<string, Bytes>;
  readonly emptyEnv?: boolean;
  readonly compare?: boolean;
  readonly full?: boolean;
  readonly stdout?: boolean;
  readonly stderr?: boolean;
  readonly file?: string;
  readonly terminal?: boolean;
  readonly pipe?: boolean;
  readonly c?: string;
  readonly stdinFilename?: string;
}

interface Request extends Input {
  readonly line?: number;
}

/** A column is allowed, so that a place that `check` printed can be pasted. */
const WITH_LINE = /^(.+?):(\d+)(?::\d+)?:?$/s;

function requestOf(argument: string, { stdinFilename }: ShowOptions): Request {
  const [, name, line] = WITH_LINE.exec(argument) ?? [];
  if (name === undefined || existsSync(argument)) return fileInput(argument, stdinFilename);
  return { ...fileInput(name, stdinFilename), line: Number(line) };
}

function rangeOf(source: Source, { line }: Request): Span | undefined {
  if (line === undefined) return undefined;
  const lines = source.text === "" ? 0 : lineOf({ source, start: source.text.length - 1, end: source.text.length });
  if (line < 1 || line > lines) throw new Refusal(`there is no line ${line}: it has ${counted(lines, "line")}`);
  return lineSpan(source, line);
}

/** A line with no site may still begin with an assignment or a call, which the hover explains too. */
function explanationsOf({ previews }: Analysis, range: Span | undefined, options: ShowOptions): Explanation[] {
  const wanted = { compare: options.compare, full: options.full };
  const sites = previews.explainSites(range, wanted);
  if (sites.length > 0 || !range) return sites;
  const other = previews.explainAt(range.end - textOf(range).trimStart().length, wanted);
  return other ? [other] : [];
}

function describe(name: string, source: Source, explanation: Explanation): string {
  const span = { source, start: explanation.place.start, end: explanation.place.end };
  const heading = `${paint("cyan", printable(placeOf(name, span)))}  ${paint("bold", sourceLine(span).trim())}`;
  return `${heading}\n${renderText(explanation, { colour: HAS_COLOUR }).replace(/^(?=.)/gm, "  ")}\n`;
}

/** The bytes as they are, with each gap as its name. What they rest on goes to standard error. */
function showFile(name: string, { previews }: Analysis, file: string): Promise<void> {
  const content = previews.content({ file });
  const written = content ? [] : (previews.output({ form: "text" })?.outputs.slice(2) ?? []).map(({ title }) => title);
  if (!content) throw new Refusal(`it is not seen to write ${file}; it writes ${written.join(", ") || "no file"}`);
  for (const remark of content.remarks) note(`${name}: ${remark}`);
  return writeBytes(content.bytes);
}

function describeStream(name: string, { previews }: Analysis, stream: Stream): string[] {
  const view = previews.output({ form: "text", stream });
  return view ? [`${paint("cyan", printable(name))}  ${view.summary}\n${view.text.replace(/\n?$/, "\n")}`] : [];
}

export async function show(files: readonly string[], options: ShowOptions): Promise<void> {
  const requests: Request[] =
    options.c === undefined ? files.map((file) => requestOf(file, options)) : [textInput(options.c)];
  const flags = {
    shell: options.shell,
    values: options.set,
    emptyEnvironment: options.emptyEnv,
    terminal: options.pipe ? false : options.terminal,
  };
  const list = options.json ? jsonList() : undefined;
  let separator = "";

  async function showOne(request: Request): Promise<void> {
    const { name, line } = request;
    const source = await readShell(request);
    const range = rangeOf(source, request);
    const analysis = await analyseInput(request, source, flags);
    noteUnread(request, analysis);
    const oneLine = options.c === undefined && whyOneLine(source);
    if (oneLine) note(`${name}: to a shell it is one line, as ${oneLine}`);
    const isOff = analysis.host && projectOf(request.folder)?.hosts[analysis.host] === false;
    if (isOff) note(`${name}: not read, since its project file turns the host "${analysis.host}" off`);
    if (list) return list.add({ file: name, ...analysis.previews.shown(range) });
    if (options.file !== undefined) return showFile(name, analysis, options.file);
    const blocks =
      options.stdout || options.stderr
        ? describeStream(name, analysis, options.stderr ? "stderr" : "stdout")
        : explanationsOf(analysis, range, options).map((explanation) => describe(name, source, explanation));
    if (isOff) return;
    const where = (line ? ` on line ${line}` : "") + (analysis.problems.length > 0 ? " in what could be read" : "");
    if (blocks.length === 0) return note(`${name}: no echo, printf or here-doc${where}`);
    await write(separator + blocks.join("\n"));
    separator = "\n";
  }

  tuneForFiles(requests.length);
  await forEachInput(requests, showOne, ({ name }, error) =>
    list?.add({ file: name, error, shell: options.shell ?? "", stdout: [], caveats: [], sites: [], files: [] }),
  );
  await list?.end();
}
