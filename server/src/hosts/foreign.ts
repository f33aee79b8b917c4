import type { Source } from "../bytes/source";
import { baseName } from "../syntax/paths";
import { isShellScript } from "../syntax/targets";
import { hostOf } from "./hosts";

/** Each row is what a file is, and the endings of its name that say so. */
const KINDS: readonly (readonly [string, string])[] = [
  ["YAML of no kind that is known to hold shell", "yml yaml"],
  ["JSON", "json jsonc json5 jsonl ipynb sarif"],
  ["a template", "j2 jinja jinja2 erb hbs mustache gotmpl"],
  ["Python", "py pyi pyw"],
  ["Perl", "pl pm"],
  ["Ruby", "rb rake gemspec"],
  ["JavaScript or TypeScript", "js cjs mjs jsx ts cts mts tsx vue svelte"],
  ["PHP", "php"],
  ["PowerShell", "ps1 psm1 psd1"],
  ["a Windows batch file", "bat cmd"],
  ["a script for another family of shell", "fish csh tcsh cshrc tcshrc nu elv xsh"],
  [
    "code in another language",
    "c h cc cpp cxx hpp cs go rs java kt kts scala swift groovy gradle dart zig lua tcl awk sed vim el hs ex exs erl r jl sql nix tf hcl bzl cmake m4 ac am spec",
  ],
  [
    "markup or data",
    "html htm xml svg css scss toml ini lock log properties csv tsv plist service timer desktop rst adoc tex mdx",
  ],
  ["a patch", "patch diff"],
];

const KINDS_BY_ENDING: ReadonlyMap<string, string> = new Map(
  KINDS.flatMap(([kind, endings]) => endings.split(" ").map((ending) => [ending, kind] as const)),
);

const OTHER_NAMES =
  /^(?:(?:Jenkins|Vagrant|Rake|Gem|Pip|Proc|Brew|Earth|Tilt|Caddy)file|CMakeLists\.txt|Makefile\.(?!sh$)\w+|LICEN[CS]E|COPYING|README|\.(?:git|docker|npm)ignore)$/;

/** A word of a shebang that leads to a shell of the Bourne family, to nothing, or to what a build fills in. */
const BOURNE =
  /^(?:(?:r?ba|d?a|r?z|[rmlo]?k|pdk|lok|ya|po|o|hu)?sh(?:-?[\d.]+|-static|\.exe)?|bats|busybox|bashio|nix-shell|openrc-run|runscript|init-d-script|atf-sh|with-contenv|false|true|[@$%{].*)$/;

/** In the comments at the top, where it speaks for the whole file. */
const NAMES_ITS_SHELL = /^(?:[ \t]*\r?\n|#.*\r?\n){0,50}#[ \t]*shell(?:bytes|check)[ \t](?:.*[ \t])?shell=/;

/** The names that editors give to shell, which is then the user's word, and to the languages of some hosts. */
const SHELL_LANGUAGE = /^(?:shellscript|(?:ba|z|k)?sh|bats)$/;
const DATA_LANGUAGE = /^(?:yaml|jsonc?)(?:\.|$)/;

function causeInShebang(line: string): string | undefined {
  const words = line
    .trim()
    .split(/\s+/)
    .map((word) => word.slice(word.lastIndexOf("/") + 1));
  if (words.some((word) => BOURNE.test(word))) return undefined;
  const program = words.find((word) => !/^(?:env$|-|$)|=/.test(word));
  return program && `its shebang names ${program}`;
}

function causeInName(name: string): string | undefined {
  const kind = KINDS_BY_ENDING.get(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "");
  if (kind) return `its name says that it is ${kind}`;
  return OTHER_NAMES.test(name) ? "its name is that of another kind of file" : undefined;
}

/** Why a file is neither a script nor a host, if its shebang or its name says so. One that says nothing is a script. */
export function whyNotShell(source: Source, languageId = ""): string | undefined {
  const start = source.text.slice(0, 4096).replace(/^\ufeff/, "");
  const name = baseName(source.path ?? "");
  if (SHELL_LANGUAGE.test(languageId) || hostOf(source, languageId)) return undefined;
  if (isShellScript(name, start) || NAMES_ITS_SHELL.test(start)) return undefined;
  if (DATA_LANGUAGE.test(languageId)) return `not a shell script: the editor takes it for ${languageId}`;
  const shebang = /^#!(.*)/.exec(start)?.[1];
  const cause = (shebang === undefined ? undefined : causeInShebang(shebang)) ?? causeInName(name);
  return cause && `not a shell script: ${cause}`;
}
