import { asIs, decoder, type Fragment, type Mapped } from "../embedded/fragment";
import { baseName } from "../syntax/paths";
import { unwrap } from "../syntax/wrappers";
import { shellCallIn, starterOf } from "./starters";
import { type System, systemOfImage } from "./systems";
import { sketchOf, substituted, valueOf } from "./values";

// A container's command is a list of words, which no shell reads unless the list calls one.

const NO_SHELL = "No shell runs this command: the program gets each word as it stands, with any $, quote or >.";

export function isPrinter(program: Mapped | undefined): boolean {
  return /^(?:(?:\/usr)?\/bin\/)?(?:echo|printf)$/.test(program?.text ?? "");
}

/** A container's command that is `echo` or `printf` itself, spelled as a shell would have to. */
function printerOfCommand(
  [program, ...args]: readonly Mapped[],
  system: System,
  rest: Pick<Fragment, "anchor" | "caveats">,
): Fragment[] {
  if (!program || !isPrinter(program)) return [];
  const isApplet = system.shell === "busybox";
  const name = decoder(program).replace(0, program.text.length, baseName(program.text));
  const out = decoder("").append(name.done());
  for (const word of args) {
    const quoted = substituted(word, /'/g, asIs, (inner, from, to) => inner.replace(from, to, String.raw`'\''`));
    out.add(" '").append(quoted).add("'");
  }
  // BusyBox's applets are the code of its shell's builtins.
  const world = { withoutBuiltins: !isApplet };
  return [{ ...rest, ...starterOf("sh", "", system), script: out.done(), world, isOnlyShown: true, runner: NO_SHELL }];
}

const PASSES_ENVIRONMENT = /^(?:tini(?:-static)?|dumb-init|busybox|-.*)$/;

/** The script in a container's command, if that calls a shell with `-c` or is an output command itself. */
export function scriptOfCommand(
  command: readonly Mapped[],
  system: System,
  rest: Pick<Fragment, "environment" | "anchor" | "caveats">,
): Fragment[] {
  const words = command.map(({ text }) => text);
  const call = isPrinter(command[0]) ? undefined : shellCallIn(words);
  const script = call?.takesCode ? command[call.operand] : undefined;
  if (!call || !script) return printerOfCommand(command, system, rest);
  const launcher = words.slice(0, call.program);
  const { index, assignments, clears } = unwrap(launcher);
  // Any other program may start the shell somewhere else, as `kubectl exec` does.
  const isHere = launcher.slice(index).every((word) => PASSES_ENVIRONMENT.test(baseName(word)));
  const starter = starterOf(call.shell, "because the command calls it", isHere ? system : systemOfImage(undefined));
  const given = command.slice(call.operand + 1).map(valueOf);
  const environment = isHere && !clears && assignments.length === 0 ? rest.environment : undefined;
  const zero = given.length === 0 ? command.slice(call.program, call.program + 1).map(valueOf) : [];
  // Whoever starts the container may add arguments.
  const world = { arguments: { items: [...zero, ...given], more: true } };
  return [{ ...rest, ...starter, flags: call.flags, options: call.options, script, environment, world }];
}

/** An image's name as a person would quote it, with its unknown parts as they were typed. */
export function imageName(image: Mapped | undefined): string | undefined {
  return image && sketchOf(valueOf(image), (name) => name);
}
