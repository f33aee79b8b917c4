import type { Gap } from "../../bytes/text";
import { makerOf } from "./blame";

// What is known of a value from the command that made it.

const LISTS =
  /^git (?:-\S+ )*(?:diff|ls-files|status|shortlog|log|show)\b|^(?:terraform|tofu) (?:plan|show)\b|^gh release view\b/;
const ONE_LINE = /--shortstat|--quiet|--(?:pretty|format)=(?:t?format:)?["']?(?![^|]*%[Bbn])[^|]*%|--oneline/;
const ONE_COMMIT = /\s(?:-1|-n ?1|--max-count=1)\b|^git show/;
const KEEPS_LINES = /^(?:sort|uniq|cut|tee|e?grep(?!.*\s-\w*[cmqo])|sed(?!.*(?::a|\s-\w*[zn]|\dq|N;)))\b/;
const READS_FILE = /^(?:cat\s+|<\s*)(\S+)$/;
const LONG_FILE = /\.(?:md|log|pem|crt|html|diff|patch|ya?ml)["']?$|changelog|notes|body|report|summary/i;
const PRETTY_JSON = /^jq(?!.*\s(?:-\w*[cj]|--compact-output))(?: -\w+)* ["']?(?:\.["']?(?:\s|$)|[{[]|map\()/;
const FREE_NAME = /^\$\{?(?:CI_COMMIT_(?:MESSAGE|TITLE|DESCRIPTION)|CI_MERGE_REQUEST_(?:TITLE|DESCRIPTION))\}?$/;

/** The stages of the pipeline in `$(…)`; none if the gap has another maker. */
function stagesOf(gap: Gap): string[] {
  const [, inner] = /^(?:\$\(|`)([^]*)[)`]$/.exec(gap.choice ? gap.name : makerOf(gap)) ?? [];
  return (
    inner
      ?.replace(/\s*2>(?:&1|\s*\S+)|\\\n/g, "")
      .trim()
      .split(/\s+\|\s+/) ?? []
  );
}

/** Whether a value is that of a command which prints a list or a document. */
export function hasSeveralLines(gap: Gap): boolean {
  const [last = "", ...before] = stagesOf(gap)
    .filter((stage) => !KEEPS_LINES.test(stage))
    .reverse();
  if (PRETTY_JSON.test(last)) return !/\]\s*\|\s*\w|\]\.|@\w|tojson|join\(|length/.test(last);
  if (before.length > 0) return false;
  if (LISTS.test(last)) return !/--shortstat|--quiet/.test(last) && !(ONE_COMMIT.test(last) && ONE_LINE.test(last));
  return stagesOf(gap).length === 1 && LONG_FILE.test(READS_FILE.exec(last)?.[1] ?? "");
}

/** Whether a value is text that people write, and so may hold any quote. */
export function isFreeText(gap: Gap): boolean {
  const [first = "", ...later] = stagesOf(gap);
  if (later.length > 0) return false;
  const isMessage = /^git (?:-\S+ )*(?:log|show)\b.*(?:%[sBb]\b|--oneline)/.test(first);
  const isFile =
    READS_FILE.test(first) &&
    !/\/(?:sys|proc)\/|version|host|id\b|token|key|secret|pass|sha|sum|b64|base64/i.test(first);
  return isMessage || isFile || FREE_NAME.test(gap.name) || hasSeveralLines(gap);
}
