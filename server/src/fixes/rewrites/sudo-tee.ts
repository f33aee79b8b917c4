import { textOf } from "../../bytes/source";
import { unwrapTyped } from "../../syntax/wrappers";
import { withBlanksBefore } from "../documents/feed";
import { edited, replace } from "../edits";
import type { FindingFixer } from "../fixer";
import { refuse } from "../refusal";
import { excerpt } from "../titles";
import { checkedEdits, programWords, redirectsOutput } from "../writing/commands";
import { ancestorsOf } from "../writing/place";

export const sudoTee: FindingFixer = {
  kind: "finding",
  id: "sudo-tee",
  action: "Write the file with sudo tee",
  answers: ["sudo-redirect"],
  propose(evaluation, { command }) {
    if (command?.kind !== "simple") return undefined;
    const [redirect, ...more] = command.redirects.filter(redirectsOutput);
    const [first] = command.words;
    const program = command.words[unwrapTyped(command).index];
    if (redirect?.kind !== "redirect" || !first || !program) return undefined;
    const sharesFile = command.redirects.some((other) => other.kind === "redirect" && other.operator === ">&");
    if (more.length > 0 || sharesFile || !/^>[>|]?$/.test(redirect.operator) || redirect.start < program.start)
      refuse("it has other redirections, whose order would change");
    const [parent] = ancestorsOf(evaluation.script, command);
    if (parent?.kind === "pipeline" && parent.stages.at(-1) !== command) refuse("a pipe follows it");

    const sudo = { ...first, end: program.start };
    const tee = `tee ${redirect.operator === ">>" ? "-a " : ""}${textOf(redirect.target)} >/dev/null`;
    const removal = replace(withBlanksBefore(redirect), "");
    const [name, ...args] = programWords(command);
    // Printing needs no rights, and any other program may.
    const writer = edited(command, /^(?:echo|printf)$/.test(name ?? "") ? [replace(sudo, ""), removal] : [removal]);
    const isCopy = name === "cat" && args.length === 0;
    const edits = isCopy ? [replace(program, tee), removal] : [replace(command, `${writer} | ${textOf(sudo)}${tee}`)];
    return {
      title: `Write ${excerpt(redirect.target)} with ${excerpt(first)} tee (it is opened with those rights)`,
      keepsBytes: false,
      edits: checkedEdits(evaluation, command, edits),
    };
  },
};
