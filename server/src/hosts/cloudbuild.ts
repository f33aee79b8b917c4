import type { Source } from "../bytes/source";
import type { Text } from "../bytes/text";
import { decoder, type Fragment, type HostLanguage, type Mapped, sliced, type Writer } from "../embedded/fragment";
import { scriptOfCommand } from "./commands";
import { starterOf, starterOfShebang } from "./starters";
import { systemOfImage } from "./systems";
import { isTemplated, substituted, valueOf } from "./values";
import { child, documentsOf, inYaml, listOf, wordsOf, type Yaml } from "./yaml/document";

const SUBSTITUTION = /\$(?:\$|([A-Z_][A-Z\d_]*)|\{([A-Z_][A-Z\d_]*)(?:\}|[^\w}][^}]*\}))/g;

/** A name in lower case reaches the shell as it is. */
const written: Writer = (text) => text.replace(/\$(?!\{?[a-z]|\()/g, () => "$$");

function scriptsOfStep(step: Yaml, root: Yaml): Fragment[] {
  const defaults = new Set<string>();

  function filledIn(text: Mapped): Mapped {
    return substituted(text, SUBSTITUTION, written, (out, from, to, [typed, bare, braced]) => {
      const name = bare ?? braced;
      if (name === undefined) return out.replace(from, to, "$", "Cloud Build turns $$ into $.");
      const value = typed.length <= name.length + 3 ? child(root, "substitutions", name)?.text : undefined;
      const note = `Cloud Build fills in ${typed}; the shell's own is $${typed}.`;
      if (value === undefined || value.includes("$")) return out.hole(from, to, typed, note);
      defaults.add(name);
      return out.fill(from, to, value, note);
    });
  }

  const environment = new Map<string, Text>();
  for (const item of [child(root, "options", "env"), child(step, "env")].flatMap((list) => wordsOf(list) ?? [])) {
    const name = /^(\w+)=/.exec(item.text)?.[1];
    if (name) environment.set(name, valueOf(filledIn(sliced(item, name.length + 1))));
  }
  const image = child(step, "name")?.text;
  const system = systemOfImage(image);
  const args = wordsOf(child(step, "args"))?.map(filledIn) ?? [];
  // The image of bash puts `bash` before options.
  const implied =
    /^bash(?::|$)/.test(image ?? "") && args[0]?.text.startsWith("-") ? decoder("").add("bash").done() : undefined;
  const entrypoint = child(step, "entrypoint")?.read() ?? implied;
  const caveats = [...defaults].map((name) => `the build does not set ${name}`);
  const script = child(step, "script")?.read();
  if (!script) {
    const rest = { environment, caveats, anchor: child(step, "args")?.at };
    return scriptOfCommand([...(entrypoint ? [entrypoint] : []), ...args], system, rest);
  }
  const starter = script.text.startsWith("#!") ? starterOfShebang(script.text, system) : starterOf("sh", "", system);
  return starter ? [{ ...starter, script, environment, caveats, anchor: child(step, "script")?.at }] : [];
}

function extract({ text }: Source): Fragment[] {
  return documentsOf(text)
    .flatMap((root) => listOf(child(root, "steps")).flatMap((step) => scriptsOfStep(step, root)))
    .filter(({ script }) => !isTemplated(script.text));
}

export const language: HostLanguage = inYaml(extract);
