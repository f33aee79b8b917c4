import { encloses } from "../../bytes/source";
import type { Dialect, ShellName } from "../../dialects/dialect";
import { DIALECTS } from "../../dialects/shells";
import type { Evaluation } from "../../evaluate/interpreter";
import type { Site, Word } from "../../syntax/tree";
import { eventsOf, type TargetRun } from "../proof/runs";
import { CONTESTED, refuse } from "../refusal";
import { type EditedCommand, callOf } from "../writing/call";

/** An echo: what was asked of it, and what the targets make of that. */
export interface EchoCall extends EditedCommand {
  /** The words from its name on. */
  readonly words: readonly Word[];
  /** The words after its options. */
  readonly operands: readonly Word[];
  readonly newline: boolean;
  /** `-e` or `-E`, whichever counts. */
  readonly flag: "e" | "E" | undefined;
  /** Whether escapes are meant to be expanded: by its flag, or else as the shown shell has it. */
  readonly expands: boolean;
  /** Whose escapes those are. */
  readonly reader: Dialect;
  /** The targets that expand escapes in some run, and those that leave them in some run. */
  readonly expanding: readonly ShellName[];
  readonly leaving: readonly ShellName[];
  /** The targets that print one of its options as text. */
  readonly printingOptions: readonly ShellName[];
}

const OPTION = /^-[neE]+$/;
/** Where a target does not take `-e`, the author had this shell's echo in mind. */
export const SOURCE_OF_OPTIONS = DIALECTS.bash;

function shellsWhere(runs: readonly TargetRun[], test: (target: TargetRun) => boolean): ShellName[] {
  return [...new Set(runs.filter(test).map(({ shell }) => shell))];
}

export function echoCallOf(evaluation: Evaluation, site: Site): EchoCall | undefined {
  const call = site.kind === "echo" ? callOf(evaluation, site) : undefined;
  if (!call) return undefined;
  const { place, runs, args: given } = call;
  const words = [call.site.name, ...given];
  if (words.some((word) => place.inBackticks && place.read(word) !== word.text)) refuse(CONTESTED);

  // A lone dash ends the options of zsh's echo.
  const isTaken = (word: Word): boolean =>
    runs.every((target) => eventsOf([target], "option").some(({ field }) => encloses(word, field.word)));
  const isOption = (word: Word): boolean => OPTION.test(word.plain ?? "") || (word.plain === "-" && isTaken(word));
  const count = given.findIndex((word, index) => !isOption(word) || given[index - 1]?.plain === "-");
  const options = count < 0 ? given : given.slice(0, count);
  const letters = options.map((word) => word.plain).join("");
  const flag = ["e" as const, "E" as const].find((letter) => letters.replace(/[-n]/g, "").endsWith(letter));

  const mayBe = (target: TargetRun, escapes: boolean): boolean => {
    const modes = eventsOf([target], "mode");
    return modes.length === 0 || modes.some((mode) => mode.escapes === escapes);
  };
  const printingOptions = shellsWhere(runs, (target) =>
    eventsOf([target], "mode").some(({ operands }) =>
      operands.some((field) => options.some((word) => encloses(word, field.word))),
    ),
  );
  const leaving = shellsWhere(runs, (target) => mayBe(target, false));
  const { shown } = evaluation.targets;
  const isAsked = flag !== undefined && (printingOptions.length > 0 || evaluation.targets.shells.length > 1);
  return {
    ...call,
    words,
    operands: given.slice(options.length),
    newline: !letters.includes("n"),
    flag,
    expands: isAsked ? flag === "e" : !leaving.includes(shown),
    reader: isAsked || leaving.includes(shown) ? SOURCE_OF_OPTIONS : DIALECTS[shown],
    expanding: shellsWhere(runs, (target) => mayBe(target, true)),
    leaving,
    printingOptions,
  };
}
