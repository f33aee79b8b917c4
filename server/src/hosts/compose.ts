import type { Source } from "../bytes/source";
import { gap, type Text } from "../bytes/text";
import {
  type Decoder,
  decoder,
  type Fragment,
  type HostLanguage,
  type Mapped,
  sliced,
  type Writer,
} from "../embedded/fragment";
import { imageName, scriptOfCommand } from "./commands";
import { isWindowsImage } from "./images";
import { starterOf } from "./starters";
import { systemOfImage } from "./systems";
import { isTemplated, doublingDollars, substituted, valueOf } from "./values";
import { child, documentsOf, inYaml, listOf, wordsOf, type Yaml } from "./yaml/document";

const VARIABLE = /\$(?:\$|[A-Za-z_]\w*|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})/g;

function interpolated(text: Mapped): Mapped {
  return substituted(text, VARIABLE, doublingDollars, (out, from, to, [typed]) =>
    typed === "$$"
      ? out.replace(from, to, "$", "Compose turns $$ into $.")
      : out.hole(from, to, typed, `Compose fills in ${typed} outside the container; the shell's own is $${typed}.`),
  );
}

const QUOTED: Readonly<Record<string, Writer>> = {
  "'": (text) => text.replaceAll("'", String.raw`'\''`),
  '"': (text) => text.replace(/["\\]/g, "\\$&"),
  "": (text) => text.replace(/[\s"'\\;&|<>()`]/g, "\\$&"),
};
const WORD_PART = /'([^']*)'|"((?:[^"\\]|\\[^])*)"|((?:[^\s"'\\;&|<>()`]|\\[^])+)|\s+/y;
const ESCAPES: Readonly<Record<string, readonly [string, string]>> = { n: ["\n", "a newline"], t: ["\t", "a tab"] };

function unquoted(part: Mapped, quote: string): Mapped {
  const escapes = quote === "'" ? /(?!)/g : /\\[^\ue000-\uf8ff]/g;
  return substituted(part, escapes, QUOTED[quote] ?? doublingDollars, (out, from, to, [typed]) => {
    const [text, meaning = text] = ESCAPES[typed.charAt(1)] ?? [typed.slice(1)];
    out.replace(from, to, text, text === '"' ? undefined : `Compose turns ${typed} into ${meaning}.`);
  });
}

/** Compose splits a command that is one string much as a shell would, and drops it from an unquoted `;&|<>` on. */
function split(command: Mapped): Mapped[] | undefined {
  const words: Decoder[] = [];
  let word: Decoder | undefined;
  let at = 0;
  for (;;) {
    WORD_PART.lastIndex = at;
    const [typed, single, double, bare] = WORD_PART.exec(command.text) ?? [];
    if (typed === undefined) break;
    const quote = single !== undefined ? "'" : double !== undefined ? '"' : "";
    if (quote === "" && bare === undefined) word = undefined;
    else {
      if (!word) words.push((word = decoder("")));
      word.append(unquoted(sliced(command, at + quote.length, at + typed.length - quote.length), quote));
    }
    at += typed.length;
  }
  return /^(?:$|[;&|<>])/.test(command.text.slice(at)) ? words.map((each) => each.done()) : undefined;
}

function commandOf(node: Yaml | undefined): Mapped[] | undefined {
  const text = node?.read();
  return text ? split(interpolated(text)) : wordsOf(node)?.map(interpolated);
}

function environmentOf(node: Yaml | undefined): Map<string, Text> {
  const variables = new Map<string, Text>();
  for (const [name, value] of node?.entries ?? []) {
    const text = value.read();
    variables.set(name, text ? valueOf(interpolated(text)) : gap(`$${name}`));
  }
  for (const item of wordsOf(node) ?? []) {
    const name = /^(\w+)=/.exec(item.text)?.[1];
    if (name) variables.set(name, valueOf(interpolated(sliced(item, name.length + 1))));
  }
  return variables;
}

function scriptsOfService(service: Yaml): Fragment[] {
  // An image that is built has whatever name its author likes.
  const named = child(service, "build") ? undefined : child(service, "image")?.read();
  const image = imageName(named && interpolated(named));
  if (isWindowsImage(image ?? "")) return [];
  const system = systemOfImage(image);
  const environment = environmentOf(child(service, "environment"));

  function scriptIn(...nodes: (Yaml | undefined)[]): Fragment[] {
    const parts = nodes.map(commandOf);
    const words = parts.includes(undefined) ? [] : parts.flatMap((part) => part ?? []);
    return scriptOfCommand(words, system, { environment, anchor: nodes.findLast(Boolean)?.at });
  }

  const test = child(service, "healthcheck", "test");
  const [form, line] = listOf(test);
  const check = (test?.items ? (form?.text === "CMD-SHELL" ? line : undefined) : test)?.read();
  const [, ...direct] = (form?.text === "CMD" && commandOf(test)) || [];
  const hooks = ["post_start", "pre_stop"].flatMap((key) => listOf(child(service, key)));
  return [
    ...scriptIn(child(service, "entrypoint"), child(service, "command")),
    ...(check ? [{ ...starterOf("sh", "", system), script: interpolated(check), environment, anchor: test?.at }] : []),
    ...scriptOfCommand(direct, system, { environment, anchor: test?.at }),
    ...hooks.filter((hook) => !child(hook, "environment")).flatMap((hook) => scriptIn(child(hook, "command"))),
  ];
}

function extract({ text }: Source): Fragment[] {
  const services = documentsOf(text).flatMap((root) => [...(child(root, "services") ?? root).entries.values()]);
  return services.flatMap(scriptsOfService).filter(({ script }) => !isTemplated(script.text));
}

export const language: HostLanguage = inYaml(extract);
