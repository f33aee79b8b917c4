import { bytesOf, caveatsOf, knownPrefix } from "../../server/src/bytes/text";
import type { Printed } from "../../server/src/printing/printed";
import { fits, spell } from "../support/judge";
import type { LiveShell } from "../support/shells";
import { fieldOf, type Name, type Outcome, predict, runAll, scriptOf, type Setting } from "./commands";
import { randomCommands } from "./generators";
import { hider, isBroken } from "./hiding";

export interface Trial extends Setting {
  readonly shell: LiveShell;
  readonly name: Name;
}

const EVERY_SHELL: LiveShell[] = ["bash", "bash-posix", "dash", "busybox", "zsh", "ksh"];

export const TRIALS: readonly Trial[] = [
  ...EVERY_SHELL.flatMap((shell): Trial[] => [
    { shell, name: "echo" },
    { shell, name: "printf" },
    { shell, name: "printf", locale: "c" },
    ...(shell === "dash" ? [] : [{ shell, name: "$'" } as const]),
  ]),
  { shell: "bash", name: "echo", locale: "c" },
  { shell: "bash", name: "echo", options: ["xpg_echo"] },
  { shell: "bash", name: "echo", options: ["xpg_echo", "posix"] },
  { shell: "bash", name: "@E" },
  { shell: "bash", name: "@Q" },
  { shell: "bash", name: "@Q", locale: "c" },
  { shell: "zsh", name: "echo", options: ["bsd_echo"] },
  { shell: "zsh", name: "print" },
  { shell: "ksh", name: "print" },
  { shell: "dash", name: "/bin/echo" },
  { shell: "dash", name: "/usr/bin/printf" },
];

function faultOf({ output, status, complains }: Printed, real: Outcome): string | undefined {
  if (!fits(output, real.stdout)) return "bytes";
  if (status !== "unknown" && status !== real.status) return "status";
  return real.complained && !complains && status !== "unknown" ? "complaint" : undefined;
}

/** Compares random commands with the real shell: first as they are, then with parts of them hidden in gaps. */
export function compare(trial: Trial, seed: number, count: number): { faults: string[]; exact: number } {
  const { shell, name } = trial;
  // What printf may assign would change later commands.
  const runs = randomCommands(name, seed, count)
    .map((command) => ({
      command,
      printed: predict(
        shell,
        name,
        command.args.map((arg) => fieldOf(arg)),
        trial,
      ),
    }))
    .filter(({ printed }) => !printed.doubt && !printed.variable);
  const outcomes = runAll(
    shell,
    runs.map(({ command }) => command),
    trial,
  );
  const hide = hider(seed);
  const faults: string[] = [];
  for (const [index, { command, printed }] of runs.entries()) {
    const real = outcomes[index];
    if (!real) continue;
    const report = (fault: string, { output, status }: Printed, fields = ""): void => {
      const said = JSON.stringify([spell(output), status, ...caveatsOf(output)]);
      faults.push(
        `${fault}: ${JSON.stringify(scriptOf(command))} ${fields} said ${said}, real ${JSON.stringify([real.stdout, real.status])}`,
      );
    };
    const fault = faultOf(printed, real);
    if (fault) report(fault, printed);
    if (fault || name === "$'" || name.startsWith("@")) continue;
    const { fields, values } = hide(command.args);
    const partial = predict(shell, name, fields, trial);
    const isExcused =
      real.stdout.startsWith(knownPrefix(partial.output)) &&
      caveatsOf(partial.output).some((caveat) => isBroken(caveat, values));
    const hiddenFault = isExcused || partial.doubt ? undefined : faultOf(partial, real);
    if (hiddenFault)
      report(
        `${hiddenFault} with gaps`,
        partial,
        JSON.stringify(fields.map(({ text, spread }) => (spread ? "…" : "") + spell(text))),
      );
  }
  return { faults, exact: runs.filter(({ printed }) => bytesOf(printed.output) !== undefined).length };
}
