import { textOf } from "../../bytes/source";
import { knownPrefix, type Text } from "../../bytes/text";
import { excerpt } from "../../preview/visible";
import type { Simple } from "../../syntax/tree";
import { unwrapTyped } from "../../syntax/wrappers";
import { shown } from "../evidence/blame";
import { named } from "../evidence/flat";
import { typedInvocationOf } from "../evidence/invocations";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

const ROOTS_OWN = /^\/(?:etc|usr|opt|sys|proc|boot|root|lib(?:64)?|s?bin|srv|Library|var(?!\/tmp\/)|run(?!\/user\/))\//;

/** Where the user may write anyway. */
const USERS_OWN = /^(?:\/(?:tmp|dev|var\/tmp)\/|[^/$`]|\$\(?\{?(?:HOME|PWD|pwd|GITHUB_\w+)\b)|te?mp|log/i;

/** A command that reads no file has no use for sudo, but for the one that it writes to. */
function needsRights(at: Simple, path: Text): boolean {
  if (ROOTS_OWN.test(knownPrefix(path))) return true;
  const { name, args } = typedInvocationOf(at);
  const onlyPrints = name === "echo" || name === "printf" || (name === "cat" && args.length === 0);
  return onlyPrints && !USERS_OWN.test(named(path));
}

function* check({ script, views: [view] }: Review): Iterable<Report> {
  if (!view || !/sudo|doas/i.test(script.source.text)) return;
  const runs = [
    ...view.runs.flatMap(({ site, run }) =>
      "redirect" in site ? [] : { at: site.command, destination: run.destination },
    ),
    ...view.happenings("command").map(({ event }) => event),
  ];
  for (const { at, destination } of runs) {
    if (destination.kind !== "file" || !needsRights(at, destination.path)) continue;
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
