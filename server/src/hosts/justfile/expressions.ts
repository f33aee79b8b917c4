export const STRING = String.raw`'[^']*'|"(?:[^"\\]|\\.)*"`;

const TOKEN = new RegExp(String.raw`'''[^]*?'''|"""[^]*?"""|${STRING}|[A-Za-z_][\w-]*|[=!]=|#.*|\S`, "g");
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\" };
const MAX_DEPTH = 8;
const MAX_TERMS = 500;
const MAX_LENGTH = 10_000;

const COLOURS = ["BLACK", "RED", "GREEN", "YELLOW", "BLUE", "MAGENTA", "CYAN", "WHITE"];
const STYLES = { NORMAL: 0, BOLD: 1, ITALIC: 3, UNDERLINE: 4, INVERT: 7, HIDE: 8, STRIKETHROUGH: 9 };
const CONSTANTS: ReadonlyMap<string, string> = new Map([
  ...Object.entries(STYLES).map(([name, code]) => [name, `\x1b[${code}m`] as const),
  ...COLOURS.map((name, index) => [name, `\x1b[3${index}m`] as const),
  ...COLOURS.map((name, index) => [`BG_${name}`, `\x1b[4${index}m`] as const),
]);

/** They are modelled for ASCII. */
const FUNCTIONS: ReadonlyMap<string, (...args: string[]) => string | undefined> = new Map(
  Object.entries({
    lowercase: (text: string) => text.toLowerCase(),
    quote: (text: string) => `'${text.replaceAll("'", String.raw`'\''`)}'`,
    replace: (text: string, from: string, to: string) => (from === "" ? undefined : text.split(from).join(to)),
    trim: (text: string) => text.trim(),
    uppercase: (text: string) => text.toUpperCase(),
  }),
);

/** The text of a string in three quotes, without its first line end and the indent that its lines share. */
function unindented(text: string): string | undefined {
  const [first, ...lines] = text.split("\n");
  const last = lines.pop();
  if (first !== "" || last?.trim() !== "" || /^ *\t/m.test(text)) return undefined;
  const indent = Math.min(...lines.filter((line) => line.trim() !== "").map((line) => line.search(/[^ ]/)));
  return lines.map((line) => `${line.trim() === "" ? "" : line.slice(indent)}\n`).join("");
}

export function unquoted(typed: string): string | undefined {
  const inner = /^(['"])\1\1/.test(typed) ? unindented(typed.slice(3, -3)) : typed.slice(1, -1);
  if (inner === undefined || typed.startsWith("'")) return inner;
  return /^(?:[^\\]|\\[nrt"\\])*$/.test(inner)
    ? inner.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? "")
    : undefined;
}

/** Strings, variables, `+`, `/`, `if` with `==` or `!=`, and a few functions. Anything else is `undefined`. */
export function evaluated(
  expression: string,
  variables: ReadonlyMap<string, string>,
  parameters: readonly string[],
): string | undefined {
  let terms = 0;

  function read(text: string, hidden: readonly string[], depth: number): string | undefined {
    const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
    let at = 0;

    function takes(token: string): boolean {
      return tokens[at] === token && ++at > 0;
    }

    function enclosed(opening: string, closing: string): string | undefined {
      const value = takes(opening) ? whole() : undefined;
      return takes(closing) ? value : undefined;
    }

    function call(name: string): string | undefined {
      const args = [whole()];
      while (args.at(-1) !== undefined && takes(",")) args.push(whole());
      const apply = FUNCTIONS.get(name);
      const isKnown = args.every((each) => each !== undefined) && /^[\0-\x7f]*$/.test(args.join(""));
      return takes(")") && isKnown && apply?.length === args.length ? apply(...(args as string[])) : undefined;
    }

    function term(): string | undefined {
      if (++terms > MAX_TERMS) return undefined;
      if (tokens[at] === "(") return enclosed("(", ")");
      const token = tokens[at++] ?? "";
      if (/^["']./s.test(token)) return unquoted(token);
      if (takes("(")) return call(token);
      if (hidden.includes(token) || depth >= MAX_DEPTH) return undefined;
      const typed = variables.get(token);
      return typed === undefined ? CONSTANTS.get(token) : read(typed, [], depth + 1);
    }

    function choice(): string | undefined {
      const [left, operator = "", right] = [whole(), tokens[at++], whole()];
      if (left === undefined || right === undefined || !/^[=!]=$/.test(operator)) return undefined;
      const then = enclosed("{", "}");
      if (then === undefined || !takes("else")) return undefined;
      const otherwise = tokens[at] === "if" ? whole() : enclosed("{", "}");
      return otherwise !== undefined && (left === right) === (operator === "==") ? then : otherwise;
    }

    function whole(): string | undefined {
      if (takes("if")) return ++terms > MAX_TERMS ? undefined : choice();
      const left = term();
      const joint = takes("+") ? "" : takes("/") ? "/" : undefined;
      if (left === undefined || joint === undefined) return left;
      const right = whole();
      return right === undefined || left.length + right.length > MAX_LENGTH ? undefined : left + joint + right;
    }

    const value = whole();
    return at === tokens.length ? value : undefined;
  }

  return read(expression, parameters, 0);
}
