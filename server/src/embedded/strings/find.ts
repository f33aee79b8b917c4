import { decodeUtf8 } from "../../bytes/encoding";
import type { Field } from "../../bytes/field";
import type { Span } from "../../bytes/source";
import { bytesOf, gap, known, originAt, sameText, type Text } from "../../bytes/text";
import type { ShellName } from "../../dialects/dialect";
import {
  type Evaluation,
  exportedIn,
  type Happening,
  inputOf,
  KEPT_RUNS,
  type ShellEvent,
  type State,
} from "../../evaluate/interpreter";
import { baseName } from "../../syntax/paths";
import { ANY_LINUX_SH, decoder, type Fragment, type Mapped } from "../fragment";
import { withUnknownNames } from "../names";
import { actionsOf, programOf, type ShellCall, shellCallOf, wordOf } from "./calls";
import { decoded } from "./decode";
import { type Launch, launchOf } from "./launchers";
import { type Code, codeOf, shapeOf, showsOutput } from "./typed";

export type CommandEvent = Extract<ShellEvent, { kind: "command" }>;

/** A script in a string, and how it comes to run. */
export interface InnerScript extends Fragment {
  /** Each run of the command that starts it. */
  readonly runs: readonly (Happening & { readonly event: CommandEvent })[];
  readonly by: "eval" | "trap" | Launch;
  readonly remote?: Field | undefined;
}

export interface Setting {
  /** The shells that `sh` is where the outer script runs. */
  readonly sh: string | undefined;
  readonly shellOfImage: ((image: string) => string | undefined) | undefined;
}

type Runs = InnerScript["runs"];

interface Group {
  readonly call: ShellCall | "eval" | "trap";
  readonly runs: Runs[number][];
  readonly codes: Code[];
}

function joined(fields: readonly Field[]): Text {
  return fields.flatMap(({ text, word }, index) =>
    index ? [...known(" ", originAt(word, "separator")), ...text] : text,
  );
}

function callOf({ fields, runs, entry }: CommandEvent): [Group["call"], Text] | undefined {
  if (runs === "function") return undefined;
  const name = wordOf(fields[0]);
  if (name === "eval" || name === "trap") {
    const args = fields.slice(wordOf(fields[1]) === "--" ? 2 : 1);
    return [name, joined(name === "eval" ? args : args.slice(0, args.length > 1 && !args[0]?.spread ? 1 : 0))];
  }
  const call = runs === "program" || name === "exec" || name === "command" ? shellCallOf(fields) : undefined;
  if (!call) return undefined;
  const fed = call.remote && call.code.length > 0 ? shellCallOf(lastCommandOf(wordsOf(call.code))) : undefined;
  // `ssh host bash -s` reads its script from standard input.
  if (fed?.code.length === 0 && !fed.remote)
    return [{ ...fed, remote: call.remote, operands: undefined }, inputOf(entry, 0)];
  return [call, call.code.length > 0 ? joined(call.code) : inputOf(entry, 0)];
}

/** As the remote shell splits a command that has no quotes. */
function wordsOf(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    const bytes = wordOf(field);
    return bytes === undefined
      ? field
      : bytes.split(" ").flatMap((word) => (word ? { ...field, text: known(word) } : []));
  });
}

/** `cd` and `export` leave standard input to the command after them. */
function lastCommandOf(words: readonly Field[]): readonly Field[] {
  const end = words.findIndex((word) => /(?:&&|;)$/.test(wordOf(word) ?? ""));
  return end > 0 && /^(?:cd|export)$/.test(wordOf(words[0]) ?? "") ? lastCommandOf(words.slice(end + 1)) : words;
}

/** The value that all the runs agree on. */
function common(values: readonly (Text | undefined)[], complete: boolean): Text | undefined {
  const [first] = values;
  return complete && first && values.every((value) => value && sameText(value, first)) ? first : undefined;
}

function environmentOf(runs: Runs, calls: readonly ShellCall[], complete: boolean): Map<string, Text> {
  const each = runs.map(({ event }, index) => {
    const { launcher = [], remote, label = "" } = calls[index] ?? {};
    const { inherits, variables } = launchOf(launcher);
    if (/^(?:su|runuser|sudo|ssh|gcloud|vagrant)\b/.test(label)) return new Map<string, Text>();
    return new Map([...(inherits && !remote ? exportedIn(event.entry) : []), ...variables]);
  });
  const names = [...(each[0]?.keys() ?? [])];
  return new Map(
    names.flatMap((name) => {
      const value = common(
        each.map((variables) => variables.get(name)),
        complete,
      );
      return value ? [[name, value] as const] : [];
    }),
  );
}

function argumentsOf(
  calls: readonly ShellCall[],
  launch: Launch,
  complete: boolean,
): { items: Text[]; more: boolean } | undefined {
  const operands = calls[0]?.operands;
  if (!operands?.length) return operands && !launch.repeats ? { items: [gap("$0")], more: false } : undefined;
  const items: Text[] = [];
  for (const [index, { text }] of operands.entries()) {
    const fields = calls.map((call) => call.operands?.[index]);
    const isReplaced = launch.placeholder !== undefined && (bytesOf(text)?.includes(launch.placeholder) ?? true);
    if (isReplaced || fields.some((field) => !field || field.spread)) break;
    items.push(
      common(
        fields.map((field) => field?.text),
        complete,
      ) ?? gap(`$${index}`),
    );
  }
  const more = launch.repeats || !complete || calls.some((call) => call.operands?.length !== items.length);
  return items.length > 0 ? { items, more } : undefined;
}

function withPlaceholders(script: Mapped, placeholder: string | undefined, by: string): Mapped {
  if (!placeholder || !script.text.includes(placeholder)) return script;
  const result = decoder(script);
  let at = 0;
  for (let found = script.text.indexOf(placeholder); found >= 0; found = script.text.indexOf(placeholder, at)) {
    const note = `${by} puts its input in place of ${placeholder}, and the shell reads that as code.`;
    result.copy(at, found).hole(found, (at = found + placeholder.length), placeholder, note);
  }
  return result.copy(at, script.text.length).done();
}

function shellOf(
  { targets }: Evaluation,
  call: ShellCall,
  launch: Launch,
  setting: Setting,
): [shell: string, reason: string] {
  if (!call.shell) return ["bash", `taken to be the login shell that ${call.label} starts`];
  const isHere = launch.isLocal && !call.remote;
  const ofImage = call.shell === "sh" && launch.image !== undefined ? setting.shellOfImage?.(launch.image) : undefined;
  if (ofImage) return [ofImage, `which is sh in the image ${decodeUtf8(launch.image ?? "")}`];
  const reason =
    call.code.length > 0 ? `because it is the code of ${call.label}` : `because it is fed to ${call.label}`;
  if (call.shell === "sh" && launch.isInContainer) return [ANY_LINUX_SH, `${reason} in a container`];
  const isMac = isHere && targets.shells.every((shell) => shell.startsWith("macos-"));
  if (isMac && /^(?:ba)?sh$/.test(call.shell)) return [`macos-${call.shell}`, reason];
  return [(call.shell === "sh" && isHere ? setting.sh : undefined) ?? call.shell, reason];
}

/** What `sh` is where the shell runs. */
function shOf({ remote }: ShellCall, { isLocal, isInContainer, image }: Launch, setting: Setting): string | undefined {
  if (isInContainer) return setting.shellOfImage?.(image ?? "") ?? ANY_LINUX_SH;
  return isLocal && !remote ? setting.sh : undefined;
}

/** They stay as it leaves them if it runs once, and no other part of the script names them or has run in the dark. */
function filesOf(
  { script, targets, trace }: Evaluation,
  [run, another]: Runs,
  launch: Launch,
  { text }: Mapped,
): Fragment["files"] {
  if (!run || another || launch.repeats || run.reach !== "certain" || trace(targets.shown).caveats.length > 0)
    return "unsure";
  const { start, end } = run.event.at;
  const outside = script.source.text.slice(0, start) + script.source.text.slice(end);
  const paths = Array.from(text.matchAll(/(?:>|\btee(?: -a)?) *["']?([^\s"';&|)]+)/g), ([, path = ""]) => path);
  return paths.every((path) => path.startsWith("/") && (path === "/dev/null" || !outside.includes(baseName(path))))
    ? undefined
    : "unsure";
}

function childScript(
  evaluation: Evaluation,
  { runs, codes }: Group,
  call: ShellCall,
  complete: boolean,
  setting: Setting,
): InnerScript {
  const launch = launchOf(call.launcher);
  const [shell, reason] = shellOf(evaluation, call, launch, setting);
  const calls = runs.flatMap(({ event }) => callOf(event)?.[0] ?? []).filter((each) => typeof each !== "string");
  const outer = call.remote ? "The local shell" : "The outer shell";
  const inner = call.remote ? "the remote one" : "the inner one";
  const by = call.launcher.map(programOf).findLast((name) => /^(?:xargs|find|parallel)$/.test(name)) ?? "";
  const mapped = decoded(evaluation.script, codes, complete, { outer, inner });
  return {
    script: withPlaceholders(mapped, call.code.length > 0 ? launch.placeholder : undefined, by),
    shell,
    reason,
    sh: call.shell === "sh" ? shell : shOf(call, launch, setting),
    files: launch.isLocal && !call.remote ? filesOf(evaluation, runs, launch, mapped) : "elsewhere",
    flags: call.flags,
    options: call.options,
    environment: environmentOf(runs, calls, complete),
    world: { arguments: argumentsOf(calls, launch, complete) },
    caveats: call.shell ? undefined : [`the login shell that ${call.label} starts is bash`],
    runs,
    by: launch,
    remote: call.remote,
  };
}

function stateFor({ trace }: Evaluation, at: Span, shell: ShellName, isOnce: boolean): State {
  const events = trace(shell).happenings.flatMap(({ event }) =>
    event.kind === "command" && event.at === at ? event : [],
  );
  return isOnce && events.length === 1 && events[0] ? events[0].entry : trace(shell).anyTime;
}

/** A trap fires later, when any variable that the script changes may have another value. */
function ownScript(
  evaluation: Evaluation,
  { runs, codes }: Group,
  by: "eval" | "trap",
  at: Span,
  complete: boolean,
  setting: Setting,
): InnerScript {
  const inner = by === "eval" ? "eval" : "the trap";
  const script = decoded(evaluation.script, codes, complete, {
    outer: by === "eval" ? "The shell" : "As it sets the trap, the shell",
    inner,
  });
  // Data needs no eval.
  const holes = by === "eval" ? script.stretches.filter(({ way }) => way === "hole") : [];
  return {
    script,
    // The script's own list has them already.
    files: "elsewhere",
    unseenCode: holes.map(({ from }) => from),
    shell: evaluation.targets.name,
    reason: by === "eval" ? "as the code of eval" : "when the trap fires",
    sh: setting.sh,
    world: { inherited: (shell) => stateFor(evaluation, at, shell, by === "eval"), values: evaluation.world.values },
    runs,
    by,
  };
}

/** The scripts that a script hands to a shell, to `eval` or to `trap`, as the shown shell expands them. */
export function innerScriptsOf(evaluation: Evaluation, setting: Setting): InnerScript[] {
  const { script, targets } = evaluation;
  const commands = new Map<Span, { count: number; groups: Map<string, Group> }>();
  for (const happening of evaluation.trace(targets.shown).happenings) {
    if (happening.event.kind !== "command") continue;
    const whole = happening.event;
    const events = actionsOf(whole.fields).map((fields) => (fields === whole.fields ? whole : { ...whole, fields }));
    let isCounted = false;
    for (const event of events) {
      const [call, text] = callOf(event) ?? [];
      if (!call || !text) continue;
      const command = commands.get(event.at) ?? { count: 0, groups: new Map<string, Group>() };
      commands.set(event.at, command);
      if (!isCounted) command.count++;
      isCounted = true;
      const code = codeOf(script, text);
      if (!showsOutput(code)) continue;
      const key = `${typeof call === "string" ? call : call.label} ${shapeOf(code)}`;
      const group = command.groups.get(key) ?? { call, runs: [], codes: [] };
      command.groups.set(key, group);
      group.runs.push({ ...happening, event });
      group.codes.push(code);
    }
  }
  return [...commands].flatMap(([at, { count, groups }]) =>
    [...groups.values()].map((group) => {
      const { call } = group;
      const complete = count < KEPT_RUNS;
      const inner =
        typeof call === "string"
          ? ownScript(evaluation, group, call, at, complete, setting)
          : childScript(evaluation, group, call, complete, setting);
      const anchor = at.source === script.source ? at.start : undefined;
      return { ...inner, ...withUnknownNames(inner, script.source), anchor };
    }),
  );
}
