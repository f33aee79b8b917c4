import type { Field } from "../../bytes/field";
import { knownPrefix, slice, type Text } from "../../bytes/text";
import { isWrapper } from "../../syntax/wrappers";
import { programOf, unwrapFields, valueOf, wordOf } from "./calls";

// What the programs before a shell's name do to it: `sudo`, `env X=1`, `xargs -I{}`, `docker run alpine`.

export interface Launch {
  /** The shell gets the variables that the outer one exports. */
  readonly inherits: boolean;
  /** Those that the launchers add. */
  readonly variables: ReadonlyMap<string, Text>;
  /** It sees the same files as the outer one. */
  readonly isLocal: boolean;
  /** It may run any number of times, with arguments that come from elsewhere. */
  readonly repeats: boolean;
  /** The text that gives way to each such argument, also in the code. */
  readonly placeholder: string | undefined;
  readonly isInContainer: boolean;
  readonly image: string | undefined;
}

const REPEATS = /^(?:xargs|find|parallel|watch)$/;
const CONTAINER_TOOL = /^(?:docker|podman)(?:-compose)?$|^(?:nerdctl|buildah|kubectl|oc|lxc|incus)$/;
/** The options of `docker run` that take no value. */
const DOCKER_SWITCH =
  /^(?:-[ditPq]+|--(?:rm|interactive|tty|detach|privileged|init|read-only|quiet|publish-all)|-.*=[^]*)$/;

function imageOf(launcher: readonly Field[]): string | undefined {
  const names = launcher.map(programOf);
  if (names[0] === "kubectl") return wordOf(valueOf(launcher, /^--image$/));
  const run = names.findIndex(
    (name, at) => name === "run" && /^(?:docker|podman|container)$/.test(names[at - 1] ?? ""),
  );
  const before = knownPrefix(launcher.at(-2)?.text ?? []);
  const isValue = before.startsWith("-") && !DOCKER_SWITCH.test(before);
  return run < 0 || isValue ? undefined : wordOf(launcher.at(-1));
}

function placeholderOf(words: readonly (string | undefined)[], names: readonly string[]): string | undefined {
  if (!names.includes("xargs")) return names.includes("find") || names.includes("parallel") ? "{}" : undefined;
  for (const [at, word = ""] of [...words.entries()].slice(names.indexOf("xargs"))) {
    const [option, value] = /^(?:-[0rt]*[Ii]|--replace=?)([^]*)$/.exec(word) ?? [];
    if (option !== undefined) return value ? value : option.endsWith("I") ? words[at + 1] : "{}";
  }
  return undefined;
}

function variablesOf(fields: readonly (Field | undefined)[]): Map<string, Text> {
  return new Map(
    fields.flatMap((field) => {
      const name = field && !field.spread ? /^([A-Za-z_]\w*)=/.exec(knownPrefix(field.text))?.[1] : undefined;
      return field && name !== undefined ? [[name, slice(field.text, name.length + 1)] as const] : [];
    }),
  );
}

export function launchOf(launcher: readonly Field[]): Launch {
  const { index, wrappers, assignments, clears } = unwrapFields(launcher);
  const rest = launcher.slice(index);
  const names = rest.map(programOf);
  const [program] = names;
  // The words of xargs and find may hold more wrappers, which are not looked into.
  const isDirect =
    program === undefined ||
    (REPEATS.test(program) && !names.some((name) => isWrapper(name) || /^(?:docker|kubectl)$/.test(name)));
  const options = rest.filter((_, at) => /^(?:-e|--env)$/.test(wordOf(rest[at - 1]) ?? ""));
  const given = /^(?:docker|podman)$/.test(program ?? "") ? options : [];
  // A wrapper that clears the environment also clears what one before it has set.
  const set = isDirect && (!clears || wrappers.length === 1) ? assignments.map((at) => launcher[at]) : [];
  return {
    inherits: isDirect && !clears,
    variables: variablesOf([...set, ...given]),
    isLocal: isDirect && !wrappers.includes("chroot"),
    repeats: names.some((name) => REPEATS.test(name)),
    placeholder: placeholderOf(rest.map(wordOf), names),
    isInContainer: names.some((name) => CONTAINER_TOOL.test(name)),
    image: imageOf(rest),
  };
}
