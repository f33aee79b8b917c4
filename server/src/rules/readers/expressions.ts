// What is known of the value of a workflow's `${{ }}` from its text.

const GIVEN = String.raw`(?:(?:github\.event\.)?inputs|(?:steps|needs)\.[\w-]+\.outputs)\.(?:[\w-]*[_-])?`;
const FREE_TEXT = new RegExp(
  String.raw`^(?:github\.head_ref|github\.event\.[\w.*[\]]*\b(?:title|body|message|description|page_name|head\.(?:ref|label)|head_branch|(?:author|committer)\.(?:name|email)|release\.name)|${GIVEN}(?:title|body|message|notes|changelog|description))$`,
  "i",
);
const LONG_TEXT = /^github\.event\.[\w.*[\]]*\b(?:body|message)$/i;
/** The JSON of these has no quote and no newline. */
const BARE_JSON =
  /^toJSON\(.*(?:[=!]=|\b(?:contains|startsWith|endsWith)\(|\.(?:number|id|draft|merged|prerelease)\s*\))/i;
const OBJECT_JSON = /^toJSON\(\s*(?:github(?:\.event)?|inputs|needs|matrix|steps|job|runner|strategy|env|vars)\s*\)$/i;

/** The expression that a variable of `env` was given, from the name of its gap. */
export function expressionOf(name: string): string | undefined {
  return /^\$\w+: (.*)$/.exec(name)?.[1];
}

/** Parts text at a mark that stands in no brackets. */
function parted(text: string, mark: string): string[] {
  const parts: string[] = [];
  let [from, depth] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    depth += Number(text[at] === "(") - Number(text[at] === ")");
    if (depth > 0 || !text.startsWith(mark, at)) continue;
    parts.push(text.slice(from, at));
    from = at + mark.length;
  }
  return [...parts, text.slice(from)].map((part) => part.trim());
}

function resultsIn(expression: string, depth: number): string[] {
  return parted(expression, "||").flatMap((side) => {
    const last = parted(side, "&&").at(-1) ?? "";
    const [, inner] = /^(?:format|join)?\((.*)\)$/i.exec(last) ?? [];
    return inner === undefined || depth > 8 ? last : parted(inner, ",").flatMap((each) => resultsIn(each, depth + 1));
  });
}

/** The values that an expression may give, whole or as a part: those after `&&` and `||`, or in `format` and `join`. */
export function resultsOf(expression: string): string[] {
  return resultsIn(
    expression.replace(/\['([\w-]+)'\]|'[^']*'/g, (_, key?: string) => (key ? `.${key}` : "''")),
    0,
  );
}

/** People write it, so it may hold any character. */
export function isFreeExpression(expression: string): boolean {
  return FREE_TEXT.test(expression);
}

export function isJsonExpression(expression: string): boolean {
  return /^toJSON\(/i.test(expression) && !BARE_JSON.test(expression);
}

/** `toJSON` prints an object on several lines. */
export function mayHaveLines(expression: string): boolean {
  return resultsOf(expression).some((result) => LONG_TEXT.test(result) || OBJECT_JSON.test(result));
}
