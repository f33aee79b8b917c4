import type { Source } from "../bytes/source";
import { bounded, gap, type Text } from "../bytes/text";
import type { Fragment, HostLanguage, Mapped, Writer } from "../embedded/fragment";
import { scriptOfCommand } from "./commands";
import { systemOfImage } from "./systems";
import { isTemplated, paste, substituted, valueOf } from "./values";
import { child, documentsOf, inYaml, listOf, wordsOf, type Yaml } from "./yaml/document";

const PROBES = ["livenessProbe", "readinessProbe", "startupProbe"];

/** Any other dollar reaches the shell as it is. */
const written: Writer = (text) => text.replaceAll("$$", () => "$$$$");

/** `$(NAME)` is left for the shell unless the container has that variable. */
function expanded(text: Mapped, variables: ReadonlyMap<string, Text>, hasOthers: boolean): Mapped {
  return substituted(text, /\$\$|\$\(([^)]*)\)/g, written, (out, from, to, [typed, name]) => {
    if (name === undefined) return out.replace(from, to, "$", "Kubernetes turns $$ into $.");
    const mayBeSet = (hasOthers ? /^[A-Z_][A-Z\d_]*$/ : /^[A-Z\d_]+_SERVICE_(?:HOST|PORT)\w*$/).test(name);
    const value = variables.get(name) ?? (mayBeSet ? gap(typed) : undefined);
    return value ? paste(out, from, to, value, `Kubernetes fills in ${typed} before the shell reads it.`) : false;
  });
}

function scriptsOfContainer(container: Yaml): Fragment[] {
  const environment = new Map<string, Text>();
  const expand = (text: Mapped): Mapped => expanded(text, environment, container.entries.has("envFrom"));
  for (const variable of listOf(child(container, "env"))) {
    const name = child(variable, "name")?.text ?? "";
    const text = child(variable, "value")?.read();
    environment.set(name, text && !isTemplated(text.text) ? bounded(valueOf(expand(text))) : gap(`$${name}`));
  }
  const system = systemOfImage(child(container, "image")?.text);

  function scriptIn(nodes: readonly (Yaml | undefined)[], step: (text: Mapped) => Mapped): Fragment[] {
    const lists = nodes.map(wordsOf);
    const words = lists.includes(undefined) ? [] : lists.flatMap((list) => list ?? []);
    return scriptOfCommand(words.map(step), system, { environment, anchor: nodes.findLast(Boolean)?.at });
  }

  const hooks = [...(child(container, "lifecycle")?.entries.values() ?? [])];
  return [
    ...scriptIn([child(container, "command"), child(container, "args")], expand),
    ...PROBES.flatMap((probe) => scriptIn([child(container, probe, "exec", "command")], expand)),
    ...hooks.flatMap((hook) => scriptIn([child(hook, "exec", "command")], (text) => text)),
  ];
}

/** Each kind of object keeps its pod in another place. */
function containersIn(node: Yaml, seen: Set<Yaml>): Yaml[] {
  if (seen.has(node)) return [];
  seen.add(node);
  return [
    ...[...node.entries].flatMap(([key, value]) =>
      /^(?:c|initC|ephemeralC)ontainers$/.test(key) ? listOf(value) : containersIn(value, seen),
    ),
    ...(node.items ?? []).flatMap((item) => containersIn(item, seen)),
  ];
}

function extract({ text }: Source): Fragment[] {
  return documentsOf(text)
    .filter((root) => child(root, "apiVersion") && child(root, "kind"))
    .flatMap((root) => containersIn(root, new Set()))
    .flatMap(scriptsOfContainer)
    .filter(({ script }) => !isTemplated(script.text));
}

export const language: HostLanguage = inYaml(extract);
