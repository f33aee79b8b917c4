import type { Bytes } from "../../bytes/encoding";
import { type Gap, gap, known, type Text } from "../../bytes/text";
import type { Dialect } from "../../dialects/dialect";
import { argumentList, type Arguments } from "../state/arguments";
import { NO_OUTPUT } from "../state/chunks";
import { NO_FILES } from "../state/files";
import { MAX_WORDS, MIN_LOOP_STEPS } from "../state/limits";
import { NO_SLOTS, withSlot } from "../state/slots";
import { copyState, type Definition, INHERITED, type State, UNSET, type Variable } from "../state/state";
import { STANDARD_DESCRIPTORS, STANDARD_INPUTS, STDERR, STDOUT } from "../state/streams";
import type { World } from "../state/world";
import type { Detail, Machine } from "./machine";

// The shell as a script finds it.

export const TERMINAL = "xterm-256color";

export function givenText(name: string, bytes: Bytes): Text {
  return known(bytes, { source: { text: name }, start: 0, end: name.length, made: "given" });
}

/** The values that the user gave, by gap: `x` fills `$x` and `${x}`. */
export function fillFrom({ values }: World): ((gap: Gap) => Text | undefined) | undefined {
  if (!values?.size) return undefined;
  return ({ name }) => {
    const key = values.has(name) ? name : name.replace(/^\$(\w+)$|^\$\{(\w+)\}$/, "$1$2");
    const bytes = values.get(key);
    return bytes === undefined ? undefined : givenText(key, bytes);
  };
}

function holding(text: Text): Variable {
  return { ...UNSET, value: { kind: "scalar", text } };
}

function argumentsFrom({ values, emptyEnvironment, arguments: given }: World): Arguments {
  if (given) return argumentList(given.items.slice(1), given.more, " of the inner shell");
  const count = Math.max(0, ...[...(values?.keys() ?? [])].filter((key) => /^[1-9]\d*$/.test(key)).map(Number));
  const items = Array.from({ length: Math.min(count, MAX_WORDS) }, (_, index) => {
    const key = String(index + 1);
    const bytes = values?.get(key) ?? (emptyEnvironment ? "" : undefined);
    return bytes === undefined ? gap(`$${key}`) : givenText(key, bytes);
  });
  return argumentList(items, !emptyEnvironment);
}

/** Works out each variable once. */
export function remembering(valueOf: State["otherwise"]): State["otherwise"] {
  const variables = new Map<string, Variable>();
  return (name) => {
    let variable = variables.get(name);
    if (!variable) variables.set(name, (variable = valueOf(name)));
    return variable;
  };
}

export function environmentOf({ language }: Dialect, world: World): (name: string) => Variable {
  const { values, emptyEnvironment, environment, terminal } = world;
  return remembering((name) => {
    // A shell resets these, whatever the environment holds.
    if (name === "IFS") return holding(known(language.separators));
    if (name === "OPTIND" && language.family === "bash5") return holding(known("1"));
    const bytes = values?.get(name);
    if (bytes !== undefined) return holding(givenText(name, bytes));
    const exported = environment?.get(name) ?? (name === "TERM" && terminal ? givenText(name, TERMINAL) : undefined);
    if (exported) return { ...holding(exported), attributes: "x" };
    // Scripts tell shells apart by these, which no shell exports.
    if (name.endsWith("SH_VERSION") && /^(BA|Z|K)SH_VERSION$/.test(name))
      return name === language.version.name ? holding([...known(language.version.start), ...gap(`$${name}`)]) : UNSET;
    return emptyEnvironment && !language.presetVariables.test(name) && !language.specialVariables.test(name)
      ? UNSET
      : INHERITED;
  });
}

const STANDARD_OUTPUTS = withSlot(withSlot(NO_SLOTS, STDOUT, NO_OUTPUT), STDERR, NO_OUTPUT);

/** Fresh streams, and the three descriptors that a script starts with. */
function standardStreams(detail: Detail): Pick<State, "descriptors" | "outputs" | "inputs"> {
  return {
    descriptors: STANDARD_DESCRIPTORS,
    outputs: detail === "all" ? STANDARD_OUTPUTS : NO_SLOTS,
    inputs: STANDARD_INPUTS,
  };
}

/** A copy of a state from which a piece of code can run by itself. It may run at any time, unless it is given `files`. */
export function restarted(state: State, detail: Detail, files = NO_FILES): State {
  const copy = copyState(state);
  copy.files = files;
  ({ descriptors: copy.descriptors, outputs: copy.outputs, inputs: copy.inputs } = standardStreams(detail));
  copy.exitTrap = copy.ended = false;
  return copy;
}

/** Readies the machine to run a piece of code by itself, after the script. */
export function restart(m: Machine, from: State, args: Arguments): void {
  m.state = restarted(from, m.detail);
  m.state.arguments = args;
  m.state.status = "unknown";
  m.state.lastArgument = undefined;
  m.control.jumps = [];
  m.control.exits = [];
  m.control.streams = 2;
  m.budget.deadline = m.budget.steps + Math.max(MIN_LOOP_STEPS, (m.budget.sweepDeadline - m.budget.steps) / 4);
}

export function startState(dialect: Dialect, world: World, detail: Detail): State {
  const inherited = world.inherited?.(dialect.name);
  if (inherited) return restarted(inherited, detail, inherited.files);
  const { descriptors, outputs, inputs } = standardStreams(detail);
  return {
    names: { slots: new Map(), names: [] },
    variables: NO_SLOTS,
    otherwise: environmentOf(dialect, world),
    functions: NO_SLOTS,
    aliases: new Map(),
    arguments: argumentsFrom(world),
    options: new Map(dialect.language.options.map((name) => [name, true])),
    status: 0,
    stageStatuses: undefined,
    lastArgument: undefined,
    descriptors,
    outputs,
    inputs,
    files: NO_FILES,
    directory: undefined,
    exitTrap: false,
    unmodelled: undefined,
    unseen: undefined,
    ended: false,
  };
}

/** Any call's arguments. Where a variable holds one of the script's own, they need names that tell them from it. */
export function anyArguments(m: Machine, { name }: Definition): Arguments {
  return argumentList([], true, m.learned.held.has("$1") ? ` of ${name}` : "");
}
