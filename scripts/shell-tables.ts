// Writes the tables of docs/shells.md from the dialect records: npx tsx scripts/shell-tables.ts
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decodeUtf8 } from "../server/src/bytes/encoding";
import { bytesOf } from "../server/src/bytes/text";
import { type Dialect, SHELL_NAMES } from "../server/src/dialects/dialect";
import type { Escapes } from "../server/src/dialects/printing/facts";
import { DIALECTS } from "../server/src/dialects/shells";
import { evaluate } from "../server/src/evaluate/run/evaluation";
import { parseScript } from "../server/src/syntax/parse";
import { detectTargets } from "../server/src/syntax/targets";

export const PAGE = fileURLToPath(new URL("../docs/shells.md", import.meta.url));

const DIALECT_LIST = SHELL_NAMES.map((name) => DIALECTS[name]);

export const EXAMPLES: readonly string[] = [
  "echo -n a",
  "echo -e a",
  "echo -E a",
  String.raw`echo '\t'`,
  String.raw`echo '\101'`,
  String.raw`printf '\x41'`,
  "printf %d 010",
  "printf %3s é",
  "printf %q 'a b'",
  "printf %s $'a'",
  "printf %s {1..3}",
  "v='a b'; printf %s. $v",
  "v=é; printf ${#v}",
  "v=1; echo 2 | read v; printf $v",
];

function code(text: string): string {
  return `\`${text.replaceAll("|", "\\|")}\``;
}

function table(rows: readonly (readonly string[])[]): string {
  const [head = [], ...body] = rows;
  return [head, head.map(() => "---"), ...body].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function outputOf(example: string, { name }: Dialect): string {
  const script = parseScript({ text: example });
  const evaluation = evaluate(script, detectTargets(script), { parse: parseScript, emptyEnvironment: true });
  const bytes = bytesOf(evaluation.trace(name).stdout);
  if (bytes === undefined) return "gap";
  const visible = decodeUtf8(bytes).replaceAll(" ", "·").replaceAll("\n", "⏎").replaceAll("\t", "→");
  return visible === "" ? "nothing" : code(visible);
}

function escapesOf({ letters, octal, hex, unicode, c }: Escapes): string {
  const forms = [
    ...letters.replace(/[abfnrtv\\]/g, "").split(""),
    ...(c === "none" ? [] : [c === "cut" ? "c" : "cX"]),
    ...(octal === "digits" ? [] : ["0NNN"]),
    ...(octal === "zero" ? [] : ["NNN"]),
    ...(hex === "none" ? [] : ["xHH"]),
    ...(unicode === "none" ? [] : ["uHHHH"]),
  ];
  return code(forms.map((form) => `\\${form}`).join(" "));
}

function escapeRow({ name, printing: { echo, printf, ansiString } }: Dialect): string[] {
  const places = [echo.escapes, printf.formatEscapes, printf.argumentEscapes, ansiString?.escapes];
  return [code(name), ...places.map((escapes) => (escapes ? escapesOf(escapes) : "no such quoting"))];
}

const TABLES: ReadonlyMap<string, () => string> = new Map(
  Object.entries({
    names: () => table([["name", "stands for"], ...DIALECT_LIST.map(({ name, title }) => [code(name), title])]),
    outputs: () =>
      table([
        ["script", ...SHELL_NAMES],
        ...EXAMPLES.map((example) => [code(example), ...DIALECT_LIST.map((dialect) => outputOf(example, dialect))]),
      ]),
    escapes: () => table([["shell", "`echo`", "`printf`'s format", "`%b`", "`$'…'`"], ...DIALECT_LIST.map(escapeRow)]),
  }),
);

/** The page with each table made afresh. */
export function withTables(page: string): string {
  return page.replace(/<!-- table: (\w+) -->[^]*?<!-- end -->/g, (_, name: string) => {
    const make = TABLES.get(name);
    if (!make) throw new Error(`there is no table named ${name}`);
    return `<!-- table: ${name} -->\n<!-- prettier-ignore -->\n${make()}\n\n<!-- end -->`;
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, withTables(readFileSync(PAGE, "utf8")));
