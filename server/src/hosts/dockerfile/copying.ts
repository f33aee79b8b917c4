import { asIs, decoder, type Fragment, type Mapped, sliced } from "../../embedded/fragment";
import { starterOf, starterOfShebang } from "../starters";
import type { System } from "../systems";
import { paste, substituted } from "../values";
import { contentOf, type HereDocument, type Instruction } from "./instructions";
import { expandWord, REFERENCE, type Variables } from "./variables";

const SPECIAL = new RegExp(String.raw`\\[^]|${REFERENCE}`, "g");
const NO_SHELL = "No shell reads this here-doc: Docker writes the file itself.";

/** The file's content. Docker fills in its own variables, unless the name of the here-doc is quoted. */
function written(file: string, document: HereDocument, variables: Variables, defaults: Set<string>): Mapped {
  const content = contentOf(file, document);
  if (document.isQuoted) return content;
  return substituted(
    content,
    SPECIAL,
    (text) =>
      text.includes("\\") ? { refused: "Docker reads the backslashes here first" } : text.replaceAll("$", "\\$"),
    (out, from, to, [typed]) => {
      if (typed === "\\$") return out.replace(from, to, "$", "Docker turns \\$ into $.");
      if (typed.startsWith("\\"))
        return out.hole(from, to, typed, `Some builders drop the backslash of ${typed.trim()}.`);
      const variable = expandWord(typed, variables, "\\");
      for (const name of variable.defaults) defaults.add(name);
      return paste(out, from, to, variable.value, `Docker fills in ${typed} as it builds the image.`);
    },
  );
}

/** The same as a command that writes the file, so that it is a here-doc like any other. */
function asCommand({ rest }: Instruction, document: HereDocument, content: Mapped): Mapped {
  const { typed, terminator, isQuoted } = document;
  const at = rest.text.indexOf(typed);
  const name = terminator.text.trim();
  const operator = decoder(sliced(rest, at, at + typed.length), asIs).replace(
    0,
    typed.length,
    isQuoted ? `<<'${name}'` : `<<${name}`,
  );
  const body = isQuoted
    ? content
    : substituted(content, /[$`\\]/g, asIs, (out, from, to, [mark]) => out.replace(from, to, `\\${mark}`));
  const target = /^\S+ +([\w./@+-]*[\w@+-])$/.exec(rest.text.slice(at))?.[1];
  const sink = target === undefined ? " cat\n" : ` cat >${target}\n`;
  return decoder("").append(operator.done()).add(sink).append(body).add(`${name}\n`).done();
}

/** Each here-doc of a `COPY` or `ADD`, after the script that it holds, if it has a shebang. */
export function scriptsOfCopy(file: string, copy: Instruction, system: System, variables: Variables): Fragment[] {
  return copy.hereDocuments.flatMap((document) => {
    if (!document.isClosed) return [];
    const defaults = new Set<string>();
    const content = written(file, document, variables, defaults);
    const given = { anchor: copy.at, caveats: [...defaults].map((name) => `--build-arg does not set ${name}`) };
    const starter = starterOfShebang(content.text, system);
    const isPlain = /^[\w.-]+$/.test(document.terminator.text.trim());
    const own = { ...starterOf("sh", "", system), ...given, isOnlyShown: true, runner: NO_SHELL };
    return [
      ...(starter ? [{ ...starter, ...given, script: content }] : []),
      ...(isPlain ? [{ ...own, script: asCommand(copy, document, content) }] : []),
    ];
  });
}
