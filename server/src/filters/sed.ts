import { type Bytes, isAscii } from "../bytes/encoding";
import { bytesOf, MAX_BYTES } from "../bytes/text";
import { createMemo } from "../matching/memo";
import { type Budget, createBudget } from "../matching/regex";
import { filtered, lacksFinalNewline } from "./filter";
import { isStandardInput, withOptions } from "./options";
import { type Action, type Address, type Command, readScript, type SedScript } from "./sed-script";
import { substitute } from "./sed-substitute";

const USAGE = {
  letters: "Ee:nrz",
  gnuOnly: "rz",
  long: { expression: "e", quiet: "n", silent: "n", "regexp-extended": "E", "null-data": "z" },
};
const MAX_SCRIPT_LENGTH = 8192;
const STEPS_PER_COMMAND = 8;

/** The pattern space or the hold space. */
interface Space {
  readonly bytes: Bytes;
  /** Its line had a newline, so it is printed with one. */
  readonly ended: boolean;
}

interface Machine {
  readonly input: Bytes;
  readonly terminator: Bytes;
  readonly quiet: boolean;
  /** Below zero, the result is void: the work ran out, or something was not modelled. */
  readonly budget: Budget;
  /** The commands whose range of lines has begun. */
  readonly active: Set<Command>;
  at: number;
  line: number;
  pattern: Space;
  hold: Space;
  output: Bytes;
  owesNewline: boolean;
  appended: Bytes;
  replaced: boolean;
}

/** How a command goes on, if not with the next: `end` prints the line, `delete` does not, `restart` reads no new one. */
type Flow = "jump" | "end" | "delete" | "restart" | "quit" | undefined;

function giveUp({ budget }: Machine): Flow {
  budget.steps = -1;
  return "quit";
}

function print(machine: Machine, { bytes, ended }: Space): void {
  machine.output += (machine.owesNewline ? machine.terminator : "") + bytes + (ended ? machine.terminator : "");
  machine.owesNewline = !ended;
}

function flushAppended(machine: Machine): void {
  if (machine.appended !== "") print(machine, { bytes: machine.appended.slice(0, -1), ended: true });
  machine.appended = "";
}

function readLine(machine: Machine): Space {
  const { input, at } = machine;
  const end = input.indexOf(machine.terminator, at);
  flushAppended(machine);
  machine.at = end < 0 ? input.length : end + 1;
  machine.line++;
  machine.replaced = false;
  return { bytes: input.slice(at, end < 0 ? undefined : end), ended: end >= 0 };
}

function atEnd({ at, input }: Machine): boolean {
  return at >= input.length;
}

function isAt(machine: Machine, address: Address): boolean {
  if (typeof address === "number") return machine.line === address;
  if (address === "$") return atEnd(machine);
  const matches = address.search(machine.pattern.bytes, 1, machine.budget);
  if (!matches) giveUp(machine);
  return matches?.length === 1;
}

function selects(machine: Machine, command: Command, skipsLines: boolean): boolean {
  const { first, last } = command;
  if (first === undefined || last === undefined) return first === undefined || isAt(machine, first);
  // GNU's sed has rules of its own for a numbered end of a range that the command does not see.
  if (skipsLines && (typeof first === "number" || typeof last === "number")) giveUp(machine);
  const begun = machine.active.delete(command);
  if (!begun && !isAt(machine, first)) return false;
  const ends = typeof last === "number" ? machine.line >= last : begun && isAt(machine, last);
  if (!ends) machine.active.add(command);
  return true;
}

function joined(machine: Machine, first: Space, second: Space): Space {
  return { bytes: first.bytes + machine.terminator + second.bytes, ended: second.ended };
}

function perform(machine: Machine, action: Action): Flow {
  const { pattern, hold, terminator } = machine;
  switch (action.kind) {
    case "s": {
      const bytes = substitute(action, pattern.bytes, machine.budget);
      if (bytes === undefined) return giveUp(machine);
      if (bytes === null) break;
      machine.pattern = { ...pattern, bytes };
      machine.replaced = true;
      if (action.prints) print(machine, machine.pattern);
      break;
    }
    case "y":
      machine.budget.steps -= pattern.bytes.length;
      machine.pattern = {
        ...pattern,
        bytes: pattern.bytes.replace(/[^]/g, (byte) => action.replacements.get(byte) ?? byte),
      };
      break;
    case "t":
      if (!machine.replaced) break;
      machine.replaced = false;
      return "jump";
    case "b":
      return "jump";
    case "d":
      return "delete";
    case "q":
      return "quit";
    case "D":
    case "P": {
      const end = pattern.bytes.indexOf(terminator);
      machine.budget.steps -= pattern.bytes.length;
      if (action.kind === "P") print(machine, end < 0 ? pattern : { bytes: pattern.bytes.slice(0, end), ended: true });
      else if (end < 0) return "delete";
      else machine.pattern = { ...pattern, bytes: pattern.bytes.slice(end + 1) };
      return action.kind === "D" ? "restart" : undefined;
    }
    case "n":
    case "N": {
      if (atEnd(machine)) return "end";
      if (action.kind === "n" && !machine.quiet) print(machine, pattern);
      const next = readLine(machine);
      machine.pattern = action.kind === "n" ? next : joined(machine, pattern, next);
      break;
    }
    case "p":
      print(machine, pattern);
      break;
    case "=":
    case "i":
    case "a":
      if (terminator !== "\n") return giveUp(machine);
      if (action.kind === "a") machine.appended += `${action.text}\n`;
      else print(machine, { bytes: action.kind === "i" ? action.text : String(machine.line), ended: true });
      break;
    case "g":
    case "G":
      machine.pattern = action.kind === "g" ? hold : joined(machine, pattern, hold);
      break;
    case "h":
    case "H":
      machine.hold = action.kind === "h" ? pattern : joined(machine, hold, pattern);
      break;
    case "x":
      machine.pattern = hold;
      machine.hold = pattern;
      break;
    case ":":
    case "{":
    case "}":
      break;
  }
  return undefined;
}

function isSpent({ budget, pattern, hold, output, appended }: Machine): boolean {
  budget.steps -= STEPS_PER_COMMAND;
  if (Math.max(pattern.bytes.length, hold.bytes.length, output.length, appended.length) > MAX_BYTES) budget.steps = -1;
  return budget.steps < 0;
}

function runCycle(machine: Machine, { commands, jumps }: SedScript, seen: Map<Command, number>): Flow {
  for (let index = 0, command = commands[0]; command; command = commands[++index]) {
    if (isSpent(machine)) return "quit";
    const skipsLines = (seen.get(command) ?? 0) !== machine.line - 1;
    seen.set(command, machine.line);
    const runs = selects(machine, command, skipsLines) !== command.negated;
    const flow = runs ? perform(machine, command.action) : command.action.kind === "{" ? "jump" : undefined;
    if (flow === "jump") index = jumps.get(index) ?? commands.length;
    else if (flow) return flow;
  }
  return "end";
}

function run(machine: Machine, script: SedScript): Flow {
  const seen = new Map<Command, number>();
  let flow: Flow;
  while (flow !== "quit" && (flow === "restart" || !atEnd(machine))) {
    if (flow !== "restart") machine.pattern = readLine(machine);
    flow = runCycle(machine, script, seen);
    if (!machine.quiet && (flow === "end" || flow === "quit")) print(machine, machine.pattern);
  }
  // `q` pays the newline that the last line lacked.
  if (flow === "quit" && machine.owesNewline) print(machine, { bytes: "", ended: false });
  flushAppended(machine);
  return flow;
}

const parsed = createMemo<{ readonly script: SedScript | undefined; readonly usesGnu: boolean }>(256);

export const sed = withOptions(USAGE, ({ given, options, operands, locale, gnu }, text) => {
  const input = bytesOf(text);
  const scripts = options.has("e")
    ? given.flatMap(([letter, value]) => (letter === "e" ? [value] : []))
    : operands.slice(0, 1);
  const files = operands.slice(options.has("e") ? 0 : 1);
  if (input === undefined || scripts.length === 0 || !isStandardInput(files)) return undefined;
  const reader = {
    script: scripts.join("\n"),
    extended: options.has("E") || options.has("r"),
    locale,
    at: 0,
    gnu: false,
  };
  if (reader.script.length > MAX_SCRIPT_LENGTH || scripts.some((part) => /(?<!\\)(?:\\\\)*\\$/.test(part)))
    return undefined;
  if (!gnu && (files.length > 0 || !isAscii(input + reader.script) || input.includes("\0"))) return undefined;
  const { script, usesGnu } = parsed([reader.extended, locale, reader.script].join(), () => ({
    script: readScript(reader),
    usesGnu: reader.gnu,
  }));
  if (!script) return undefined;
  const empty = { bytes: "", ended: true };
  const machine: Machine = {
    ...{ input, terminator: options.has("z") ? "\0" : "\n", quiet: options.has("n"), budget: createBudget(input) },
    ...{ active: new Set(), at: 0, line: 0, pattern: empty, hold: empty },
    ...{ output: "", owesNewline: false, appended: "", replaced: false },
  };
  const readsInput = run(machine, script) === "quit" ? "some" : "all";
  if (machine.budget.steps < 0) return undefined;
  const note = usesGnu
    ? "This sed script relies on GNU's sed."
    : lacksFinalNewline(input) && "BSD's sed may add the missing newline.";
  return { ...filtered(machine.output, note), readsInput };
});
