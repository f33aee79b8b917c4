import { textOf } from "../../bytes/source";
import { knownPrefix } from "../../bytes/text";
import { excerpt } from "../../preview/visible";
import { unwrapTyped } from "../../syntax/wrappers";
import { shown } from "../evidence/blame";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

const ROOTS_OWN = /^\/(?:etc|usr|opt|sys|proc|boot|root|lib(?:64)?|s?bin|srv|Library|var(?!\/tmp\/)|run(?!\/user\/))\//;

function* check({ script, views: [view] }: Review): Iterable<Report> {
  if (!view || !/sudo|doas/i.test(script.source.text)) return;
  const runs = [
    ...view.runs.flatMap(({ site, run }) =>
      "redirect" in site ? [] : { at: site.command, destination: run.destination },
    ),
    ...view.happenings("command").map(({ event }) => event),
  ];
  for (const { at, destination } of runs) {
    if (destination.kind !== "file" || !ROOTS_OWN.test(knownPrefix(destination.path))) continue;
    const redirect = at.redirects.find(
      (each) => each.kind === "redirect" && /^&?>[>|]?$/.test(each.operator) && (each.descriptor ?? 1) === 1,
    );
    const { elevated, index, wrappers } = unwrapTyped(at);
    // With -u, it is root that opens the file, for a command with fewer rights.
    if (!redirect || !elevated || at.words.slice(0, index).some((word) => /^-(?:\w*u|-user)/.test(textOf(word))))
      continue;
    const sudo = excerpt(wrappers[0] ?? "sudo");
    yield {
      span: redirect,
      command: at,
      message: (who) =>
        `${who("open")} ${shown(destination.path)} before ${sudo} runs, and so without its rights. Write it with | ${sudo} tee.`,
    };
  }
}

export const sudoRedirect = {
  id: "sudo-redirect",
  summary: "The file after sudo … > is opened without sudo.",
  level: "warning",
  preset: "default",
  shellcheck: [2024],
  check: check,
} as const satisfies Rule;
