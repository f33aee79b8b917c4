import { type ParseError, parseTree } from "jsonc-parser";
import type { Source } from "../bytes/source";
import { gap, type Text } from "../bytes/text";
import { type Fragment, type HostLanguage, type Mapped, sliced } from "../embedded/fragment";
import { isPrinter, scriptOfCommand } from "./commands";
import { scriptsOfCopy } from "./dockerfile/copying";
import { contentOf, type Instruction, readDockerfile, withHereDocuments } from "./dockerfile/instructions";
import { expandWord, pairsIn, type Variable, type Variables } from "./dockerfile/variables";
import { isWindowsImage } from "./images";
import { jsonString } from "./json";
import { shellCallIn, starterOfCommand, starterOfShebang } from "./starters";
import { type System, systemAfter, systemOfImage, systemUsing } from "./systems";
import { isTemplated, sketchOf, usedIn } from "./values";

const FLAGS = /^(?:--[a-z](?:"[^"]*"|'[^']*'|\S)*\s+)*/;
const TEMPLATE_NAME = /\.(?:j2|jinja2?|te?mpl|tpl|template|erb|ejs|hbs|mustache|m4|in)$/i;
const TEMPLATE_TEXT = /^(?:\{[{%]|<%|FROM\s.*(?:\{\{|<%|%%))/m;
/** The JSON form with a slip in it, which `[ "$a" = b ]` is not. */
const ALMOST_JSON = /^\[\s*(?:$|["'][^"']*(?:$|["']\s*(?:,|\]?$)))/;

/** An image as far as it is built. */
interface Stage {
  system: System;
  /** The words of `SHELL`; none where the commands are not a shell's. */
  shell: readonly string[];
  /** From `ENV`. */
  readonly kept: Map<string, Variable>;
  /** From `ENV` and `ARG`. */
  readonly variables: Map<string, Variable>;
}

function after(text: Mapped, prefix: RegExp): Mapped {
  return sliced(text, prefix.exec(text.text)?.[0].length ?? 0);
}

/** The words of the JSON form. */
function listOf(text: Mapped): Mapped[] | undefined {
  const errors: ParseError[] = [];
  const items = /^\[[^[]*"/.test(text.text)
    ? parseTree(text.text, errors, { disallowComments: true })?.children
    : undefined;
  if (errors.length > 0 || !items?.every(({ type }) => type === "string")) return undefined;
  return items.map(({ offset, length }) => jsonString(text, offset, offset + length));
}

function environmentOf(variables: Variables): Map<string, Text> {
  return new Map([...variables].map(([name, { value }]) => [name, value]));
}

/** The script of a `RUN`, `CMD` or the like, in any of its forms. */
function scriptsOf(
  file: string,
  { rest, hereDocuments, at }: Instruction,
  stage: Stage,
  variables: Variables,
): Fragment[] {
  const command = after(rest, FLAGS);
  const given = { environment: environmentOf(variables), anchor: at };
  const words = listOf(command);
  if (words) return scriptOfCommand(words, stage.system, given);
  if (ALMOST_JSON.test(command.text)) return [];
  const whole = hereDocuments.find(({ typed }) => typed === command.text);
  if (whole?.isClosed === false) return [];
  const script = whole ? contentOf(file, whole) : withHereDocuments(file, command, hereDocuments);
  const starter = script.text.startsWith("#!")
    ? starterOfShebang(script.text, stage.system)
    : starterOfCommand(stage.shell, "because SHELL names it", stage.system);
  return starter && script.text !== "" ? [{ ...starter, ...given, script }] : [];
}

function scriptsOfRun(file: string, run: Instruction, stage: Stage): Fragment[] {
  const variables = new Map(stage.variables);
  for (const [, secret = ""] of FLAGS.exec(run.rest.text)?.[0].matchAll(/\benv=(\w+)/g) ?? []) variables.delete(secret);
  return scriptsOf(file, run, stage, variables).map((fragment) => {
    const defaults = usedIn(fragment.script.text, variables.keys()).flatMap(
      (name) => variables.get(name)?.defaults ?? [],
    );
    const caveats = [...new Set(defaults)].map((name) => `--build-arg does not set ${name}`);
    // A build adds no arguments.
    const items = fragment.world?.arguments?.items ?? [gap("$0")];
    return { ...fragment, caveats, world: { ...fragment.world, arguments: { items, more: false } } };
  });
}

/** What a container runs gets the last `ENV` of the stage, and no `ARG`. */
function scriptsOfContainer(
  file: string,
  commands: readonly (readonly [Instruction, Stage["shell"]])[],
  stage: Stage,
): Fragment[] {
  const lastOf = (keyword: string): Instruction | undefined =>
    commands.findLast(([each]) => each.keyword === keyword)?.[0];
  const entrypoint = lastOf("ENTRYPOINT");
  const launcher = (entrypoint && listOf(entrypoint.rest)) ?? [];
  const call = shellCallIn(launcher.map(({ text }) => text));
  const prints = isPrinter(launcher[0]);
  const fragments = commands.flatMap(([instruction, shell]) => {
    const { keyword, rest, at } = instruction;
    if (prints && keyword === "CMD") return [];
    if (prints && instruction === entrypoint) {
      const command = lastOf("CMD");
      const added = command ? listOf(command.rest) : [];
      const caveats = ["the container is started with no arguments of its own"];
      return added ? scriptOfCommand([...launcher, ...added], stage.system, { anchor: at, caveats }) : [];
    }
    const words = keyword === "CMD" && call?.takesCode && listOf(rest);
    if (!words) return scriptsOf(file, instruction, { ...stage, shell }, stage.kept);
    const given = { environment: environmentOf(stage.kept), anchor: at };
    return call.operand < launcher.length ? [] : scriptOfCommand([...launcher, ...words], stage.system, given);
  });
  return fragments.map((fragment) => ({
    ...fragment,
    caveats: fragment.isOnlyShown
      ? fragment.caveats
      : usedIn(fragment.script.text, stage.kept.keys()).map((name) => `nothing else sets ${name} for the container`),
  }));
}

function declareArguments(
  text: string,
  escape: string,
  stage: Pick<Stage, "kept" | "variables">,
  outer: Variables,
): void {
  for (const [name, word] of pairsIn(text, escape)) {
    const found = word === undefined ? outer.get(name) : expandWord(word, stage.variables, escape);
    // Builders disagree on whether an `ARG` hides an `ENV` of the same name.
    if (stage.kept.has(name)) stage.variables.set(name, { value: gap(`$${name}`), defaults: [] });
    else if (found) stage.variables.set(name, { ...found, defaults: [...new Set([name, ...found.defaults])] });
  }
}

function setVariables(text: string, escape: string, stage: Stage): void {
  const [, single, line] = /^([^\s=]+)\s+(.*)$/s.exec(text) ?? [];
  const pairs = single ? [[single, line] as const] : pairsIn(text, escape);
  // All of them see the values from before the instruction.
  const values = pairs.map(([name, word]) => [name, expandWord(word ?? `$${name}`, stage.variables, escape)] as const);
  for (const [name, variable] of values) {
    stage.kept.set(name, variable);
    stage.variables.set(name, variable);
  }
}

function stageOn(image: string, parent: Stage | undefined, escape: string): Stage {
  if (parent) return { ...parent, kept: new Map(parent.kept), variables: new Map(parent.kept) };
  const system = systemOfImage(image);
  const isWindows = isWindowsImage(image) || (escape === "`" && system.shell.includes(","));
  return { system, shell: isWindows ? [] : ["sh", "-c"], kept: new Map(), variables: new Map() };
}

function scriptsOfStage(
  file: string,
  instructions: readonly Instruction[],
  escape: string,
  stage: Stage,
  outer: Variables,
): Fragment[] {
  const fragments: Fragment[] = [];
  const commands: (readonly [Instruction, Stage["shell"]])[] = [];
  const runs = instructions.filter(({ keyword }) => keyword === "RUN");
  stage.system = systemUsing(
    stage.system,
    runs.map(({ rest, hereDocuments }) => withHereDocuments(file, rest, hereDocuments).text).join("\n"),
  );
  for (const instruction of instructions) {
    const { keyword, rest } = instruction;
    if (keyword === "ARG") declareArguments(rest.text, escape, stage, outer);
    else if (keyword === "ENV") setVariables(rest.text, escape, stage);
    else if (keyword === "SHELL") stage.shell = listOf(rest)?.map(({ text }) => text) ?? [];
    else if (keyword === "COPY" || keyword === "ADD")
      fragments.push(...scriptsOfCopy(file, instruction, stage.system, stage.variables));
    else if (keyword === "CMD" || keyword === "ENTRYPOINT") commands.push([instruction, stage.shell]);
    else if (keyword === "HEALTHCHECK" && /^cmd\s/i.test(after(rest, FLAGS).text))
      commands.push([{ ...instruction, rest: after(after(rest, FLAGS), /^cmd\s+/i) }, stage.shell]);
    else if (keyword === "ONBUILD" && /^run\s/i.test(rest.text))
      fragments.push(...scriptsOf(file, { ...instruction, rest: after(rest, /^run\s+/i) }, stage, new Map()));
    else if (keyword === "RUN") {
      const scripts = scriptsOfRun(file, instruction, stage);
      stage.system = systemAfter(stage.system, scripts[0]?.script.text ?? rest.text);
      fragments.push(...scripts);
    }
  }
  return [...fragments, ...scriptsOfContainer(file, commands, stage)];
}

function extract({ text, path = "" }: Source): Fragment[] {
  if (TEMPLATE_NAME.test(path) || TEMPLATE_TEXT.test(text)) return [];
  const { escape, instructions } = readDockerfile(text);
  const starts = instructions.flatMap(({ keyword }, index) => (keyword === "FROM" ? [index] : []));
  const preamble = instructions.slice(0, starts[0]);
  const outer = stageOn("", undefined, escape);
  // Without `FROM` it is a part of a Dockerfile, or the start of one.
  const fragments = scriptsOfStage(text, preamble, escape, outer, new Map());
  const stages = new Map<string, Stage>();
  for (const [index, start] of starts.entries()) {
    const [word = "", , name] = instructions[start]?.rest.text.replace(FLAGS, "").split(/\s+/) ?? [];
    const image = sketchOf(expandWord(word, outer.variables, escape).value, (gapName) => gapName);
    const stage = stageOn(image, stages.get(image.toLowerCase()), escape);
    fragments.push(
      ...scriptsOfStage(text, instructions.slice(start + 1, starts[index + 1]), escape, stage, outer.variables),
    );
    if (name) stages.set(name.toLowerCase(), stage);
  }
  return fragments.filter(({ script }) => !isTemplated(script.text)).sort((a, b) => (a.anchor ?? 0) - (b.anchor ?? 0));
}

export const language: HostLanguage = { comment: ["# ", ""], extract };
