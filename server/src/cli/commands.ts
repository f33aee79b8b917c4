import { existsSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../../../package.json";
import { type Bytes, encodeUtf8, isRuleId, nearest, PRESETS, RULES, SHELL_NAMES, shellsNamed } from "../analysis";
import { check } from "./check";
import { convert } from "./convert";
import { explain } from "./explain";
import { fix, type FixOptions } from "./fix";
import { FORMATS } from "./formats/formats";
import { EXAMPLES } from "./help";
import { STANDARD_INPUT } from "./input";
import { show, type ShowOptions } from "./show";
import { FAILED, raiseStatus } from "./status";
import { printableLines } from "./terminal";

/** A variable, an argument's number, or the gap of a command. */
const ASSIGNMENT = /^([A-Za-z_]\w*|\d+|\$\(.*?\))=(.*)$/s;
const SHELLS = ["sh", ...SHELL_NAMES].join(", ");
const PATHS = "scripts, files that hold shell, folders to search for both, or - for standard input";

function readShell(list: string): string {
  if (!shellsNamed(list)) throw new InvalidArgumentError(`The shells are ${SHELLS}.`);
  return list;
}

function addValue(assignment: string, values?: ReadonlyMap<string, Bytes>): ReadonlyMap<string, Bytes> {
  const [, name, value = ""] = ASSIGNMENT.exec(assignment) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write NAME=VALUE, or 1=VALUE for $1.");
  return new Map(values).set(name, encodeUtf8(value));
}

function readRule(id: string): string {
  if (isRuleId(id)) return id;
  const ids = RULES.map((rule) => rule.id);
  const near = nearest(id, ids);
  throw new InvalidArgumentError(`${near ? `Did you mean ${near}? ` : ""}The rules are ${ids.join(", ")}.`);
}

const addRule = (id: string, ids: readonly string[] = []): readonly string[] => [...ids, readRule(id)];

const shellOption = (): Option =>
  new Option("--shell <name>", `read it as this shell, or several with commas between: ${SHELLS}`).argParser(readShell);

const presetOption = (): Option => new Option("--preset <name>", "the set of rules").choices(PRESETS);

const stdinOption = (): Option =>
  new Option("--stdin-filename <path>", "read standard input as the file of this name, such as Dockerfile");

/** What the commands that take files and folders share. */
function withPaths(command: Command): Command {
  return command
    .argument("<path...>", PATHS)
    .addOption(shellOption())
    .addOption(stdinOption())
    .option("--ignore-unknown", "pass over a named file that the search of a folder would not take");
}

function addShow(program: Command): void {
  program
    .command("show")
    .description("show the bytes of each echo, printf, here-doc and here-string")
    .usage("[options] FILE[:LINE]... | -c SCRIPT | -")
    .argument("[file...]", "a script, one line of it, or - for standard input")
    .option("-c <script>", "take the script from this argument")
    .addOption(shellOption())
    .addOption(stdinOption())
    .option("--set <name=value>", "give a value to a variable, or to $1 with 1=VALUE; may be repeated", addValue)
    .option("--empty-env", "take other variables as unset, and the script as having no other arguments")
    .option("--compare", "list all eight shells, even where they agree")
    .option("--full", "cut no long output short")
    .addOption(new Option("--stdout", "show what the whole script writes, not each command").conflicts("compare"))
    .addOption(new Option("--stderr", "the same for standard error").conflicts(["compare", "stdout", "json"]))
    .addOption(
      new Option("--file <path>", "print this file as the script would write it").conflicts([
        "compare",
        "stdout",
        "stderr",
        "json",
      ]),
    )
    .option("--terminal", "take the script's output to go to a terminal, for [ -t 1 ] and tput")
    .addOption(new Option("--pipe", "take it to go to a pipe").conflicts("terminal"))
    .addOption(new Option("--json", "print JSON").conflicts("compare"))
    .addHelpText("after", EXAMPLES.show)
    .action((files: string[], options: ShowOptions, command: Command) => {
      if (files.length > 0 && options.c !== undefined) command.error("error: give files or -c, not both");
      if (files.length === 0 && options.c === undefined) command.error("error: give a file, - or -c SCRIPT");
      return show(files, options);
    });
}

function addCheck(program: Command): void {
  withPaths(program.command("check"))
    .description("report output that is not what its author meant")
    .addOption(new Option("--format <name>", "the form of the report").choices(Object.keys(FORMATS)).default("text"))
    .addOption(presetOption())
    .option("--baseline <file>", "report only the findings that this file does not list")
    .addOption(
      new Option("--write-baseline <file>", "list today's findings in this file, and report none").conflicts(
        "baseline",
      ),
    )
    .addHelpText("after", EXAMPLES.check)
    .action(check);
}

function rewriting(run: typeof fix): (paths: string[], options: FixOptions, command: Command) => Promise<void> {
  return (paths, options, command) => {
    if (paths.length > 1 && paths.includes(STANDARD_INPUT) && !options.diff)
      command.error("error: - prints the fixed script, so it cannot go with other paths");
    return run(paths, options);
  };
}

function addFix(program: Command): void {
  withPaths(program.command("fix"))
    .description("apply the fixes that answer a finding and keep the bytes")
    .option("--diff", "print a patch, and change no file")
    .option("--unsafe", "also apply the fixes that change the bytes")
    .option("--rule <id>", "answer only this rule's findings; may be repeated", addRule)
    .addOption(presetOption())
    .addHelpText("after", EXAMPLES.fix)
    .action(rewriting(fix));
}

function addConvert(program: Command): void {
  withPaths(program.command("convert"))
    .description("turn every echo into printf, and list those that are left")
    .option("--diff", "print a patch, and change no file")
    .option("--unsafe", "also convert those that may then print other bytes")
    .addHelpText("after", EXAMPLES.convert)
    .action(rewriting(convert));
}

function addExplain(program: Command): void {
  program
    .command("explain")
    .description("print the page of a rule, or list the rules")
    .argument("[rule]", "its id", readRule)
    .addHelpText("after", EXAMPLES.explain)
    .action(explain);
}

/** pre-commit and a shell's `*` give a file such as `-x.sh` as it is. What is an option stays one. */
function withDashedFiles(program: Command, args: readonly string[]): string[] {
  const options = program.commands.find((command) => command.name() === args[0])?.options;
  const flags = ["-", "--", "-h", "--help", ...(options ?? []).flatMap(({ long, short }) => [long, short])];
  const isValue = (index: number): boolean =>
    options?.some(({ long, short, required }) => required && [long, short].includes(args[index - 1])) === true;
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const isFile = (arg: string, index: number): boolean =>
    index < end && arg.startsWith("-") && !flags.includes(arg.split("=", 1)[0]) && !isValue(index) && existsSync(arg);
  return args.map((arg, index) => (options && isFile(arg, index) ? `./${arg}` : arg));
}

export async function runCommand(args: readonly string[]): Promise<void> {
  const program = new Command("shellbytes")
    .description(
      "Shows the exact bytes that a shell script's echo, printf and here-docs emit. It never runs the script.",
    )
    .version(version)
    .option("--stdio", "run the language server on standard input and output")
    .enablePositionalOptions()
    .exitOverride()
    // An error quotes the argument at fault, which may be a file's name.
    .configureOutput({ outputError: (message, write) => write(printableLines(message)) })
    .showHelpAfterError("Add --help for the options and examples.")
    .addHelpText("after", EXAMPLES.program);
  for (const add of [addShow, addCheck, addFix, addConvert, addExplain]) add(program);
  try {
    await program.parseAsync(withDashedFiles(program, args), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) raiseStatus(FAILED);
  }
}
