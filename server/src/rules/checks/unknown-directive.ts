import { type Span, textOf } from "../../bytes/source";
import { SHELL_NAMES } from "../../dialects/dialect";
import { excerpt } from "../../preview/visible";
import { type Pair, pairsIn, toolCommentsOf } from "../../syntax/directives";
import type { Script } from "../../syntax/tree";
import { spanWithin } from "../evidence/blame";
import type { RuleInfo } from "../levels";
import { nearest } from "../nearest";
import type { Review } from "../review";
import type { Report, Rule } from "../rule";

const KEYS = ["disable", "shell", "source"];
const SHELLS = ["sh", ...SHELL_NAMES];
/** What other linters call `disable`. */
const SILENCES = /^(ignore|skip|off|exclude|allow|suppress|noqa|nolint|disable)\b/i;

function unknown(span: Span, what: string, suggestion: string | undefined, otherwise: string): Report {
  const advice = suggestion ? `Did you mean "${suggestion}"?` : otherwise;
  return {
    span,
    suggestion,
    message: () => `"${excerpt(textOf(span))}" is not a ${what}, so it has no effect. ${advice}`,
  };
}

function keyMeantBy(word: string): string | undefined {
  return SILENCES.test(word) ? "disable" : nearest(word, KEYS);
}

function ruleMeantBy(name: string, rules: readonly RuleInfo[]): string | undefined {
  const code = Number(/^(?:SC)?(\d{4})$/i.exec(name)?.[1]);
  const ids = [...rules.map(({ id }) => id), "all"];
  return rules.find(({ shellcheck }) => shellcheck.includes(code))?.id ?? nearest(name, ids);
}

function* mistakesInPair(pair: Pair, rules: readonly RuleInfo[]): Iterable<Report> {
  const { key, value } = pair;
  if (!KEYS.includes(key)) {
    yield unknown(spanWithin(pair, 0, key.length), "key", keyMeantBy(key), `The keys are ${KEYS.join(", ")}.`);
    return;
  }
  if (value === "") yield { span: pair, message: () => `Nothing follows "${key}=", so it has no effect.` };
  if (key === "source") return;
  for (const { 0: name, index } of textOf(pair).matchAll(/(?<=[=,"'\s])[^\s,"']+/g)) {
    const span = spanWithin(pair, index, index + name.length);
    if (key === "shell" && !SHELLS.includes(name))
      yield unknown(
        span,
        "shell",
        name === "ash" ? "busybox" : nearest(name, SHELLS),
        `The shells are ${SHELLS.join(", ")}.`,
      );
    else if (key === "disable" && name !== "all" && !rules.some(({ id }) => id === name))
      yield unknown(span, "rule", ruleMeantBy(name, rules), "A finding shows its rule's id.");
  }
}

/** What follows the pairs is a remark, unless it was meant as a directive. */
function mistakeInRemark(remark: Span, isFirst: boolean, rules: readonly RuleInfo[]): Report | undefined {
  const [whole = "", lead = "", word = "", next = ""] =
    /^([\s:-]*)([\w-]+)(\s*[=:]|\s+[\w-]+|\s*$)?/.exec(textOf(remark)) ?? [];
  const span = spanWithin(remark, lead.length, lead.length + word.length);
  const isName = (name: string): boolean => rules.some(({ id }) => id === name);
  if (!isFirst && /^\s+$/.test(lead) && isName(word))
    return { span, message: () => `"${word}" is not disabled: put a comma between the rules.` };
  const key = keyMeantBy(word);
  const value = next.trim();
  const isAlone = value === "" && whole === textOf(remark);
  const isMeant =
    next.endsWith("=") || (isFirst && (isAlone || /^(:|all)$/.test(value) || isName(value) || SHELLS.includes(value)));
  if (!key || !isMeant) return undefined;
  const example = `shellbytes ${key}=${{ disable: "RULE", shell: "NAME" }[key] ?? "PATH"}`;
  return { span, message: () => `This comment has no effect. Write it as "${example}".` };
}

/** The mistakes in the words that follow `shellbytes` in a comment. */
export function mistakesIn(words: Span, rules: readonly RuleInfo[]): Report[] {
  const pairs = pairsIn(words);
  const last = pairs.at(-1);
  const remark =
    last?.value === "" ? undefined : mistakeInRemark({ ...words, start: last?.end ?? words.start }, !last, rules);
  return [...pairs.flatMap((pair) => [...mistakesInPair(pair, rules)]), ...(remark ? [remark] : [])];
}

function misspeltNames({ source }: Script): Report[] {
  return Array.from(
    source.text.matchAll(/shell(?<=^[ \t]{0,40}#[ \t]{0,8}shell)[-_ ]?by\w*(?=[ \t]+(?:disable|shell|source)=)/gim),
  )
    .filter(([name]) => name !== "shellbytes")
    .map(({ 0: name, index }) =>
      unknown({ source, start: index, end: index + name.length }, "tool's name", "shellbytes", ""),
    );
}

function check({ script, rules }: Review): Report[] {
  const own = toolCommentsOf(script).filter(({ tool }) => tool === "shellbytes");
  return [...own.flatMap(({ words }) => mistakesIn(words, rules)), ...misspeltNames(script)];
}

export const unknownDirective = {
  id: "unknown-directive",
  summary: "A shellbytes comment names no known rule, shell or key.",
  level: "warning",
  preset: "default",
  shellcheck: [],
  check,
} as const satisfies Rule;
