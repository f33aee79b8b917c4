import { insert } from "../edits";
import type { FindingFixer } from "../fixer";
import { refuse } from "../refusal";
import { printfCallOf } from "../writing/call";
import { checkedEdits } from "../writing/commands";

export const printfCLocale: FindingFixer = {
  kind: "finding",
  id: "printf-c-locale",
  action: "Run printf with LC_ALL=C",
  answers: ["printf-locale-number"],
  propose(evaluation, { site }) {
    const command = printfCallOf(evaluation, site)?.site.command;
    const first = command?.words[0];
    if (!command || !first) return undefined;
    if (command.assignments.some(({ name }) => name === "LC_ALL")) refuse("it sets LC_ALL already");
    // LC_NUMERIC would give way to the user's LC_ALL.
    return {
      title: "Run printf with LC_ALL=C (it reads and prints a decimal point in every locale)",
      keepsBytes: false,
      edits: checkedEdits(evaluation, command, [insert(first.start, "LC_ALL=C ")]),
    };
  },
};
