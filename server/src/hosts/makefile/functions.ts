// The functions of make that depend on nothing but their arguments.

interface TextFunction {
  /** Commas after the last argument's start are text. */
  readonly arity: number;
  /** `undefined` where the result is not modelled. */
  readonly apply: (...args: string[]) => string | undefined;
}

export function wordsIn(text: string): string[] {
  return text.split(/[ \t\n\v\f\r]+/).filter(Boolean);
}

/** What `%` stands for in a word. */
function stemOf(pattern: string, word: string): string | undefined {
  const at = pattern.indexOf("%");
  if (at < 0) return word === pattern ? "" : undefined;
  const [head, tail] = [pattern.slice(0, at), pattern.slice(at + 1)];
  const fits = word.length >= head.length + tail.length && word.startsWith(head) && word.endsWith(tail);
  return fits ? word.slice(head.length, word.length - tail.length) : undefined;
}

export function patsubst(pattern: string, replacement: string, text: string): string | undefined {
  if (!pattern.includes("%") || /\\%/.test(`${pattern} ${replacement}`)) return undefined;
  const words = wordsIn(text).map((word) => {
    const stem = stemOf(pattern, word);
    return stem === undefined ? word : replacement.replace("%", () => stem);
  });
  return (replacement === "" ? words.filter(Boolean) : words).join(" ");
}

function filtering(keeps: boolean): TextFunction {
  return {
    arity: 2,
    apply: (patterns, text) =>
      patterns.includes("\\")
        ? undefined
        : wordsIn(text)
            .filter((word) => wordsIn(patterns).some((pattern) => stemOf(pattern, word) !== undefined) === keeps)
            .join(" "),
  };
}

function ofWords(apply: (words: string[]) => string | undefined): TextFunction {
  return { arity: 1, apply: (text) => apply(wordsIn(text)) };
}

function ofEach(apply: (word: string) => string | string[]): TextFunction {
  return ofWords((words) => words.flatMap(apply).join(" "));
}

function around(apply: (text: string, word: string) => string): TextFunction {
  return { arity: 2, apply: (text, words) => ofEach((word) => apply(text, word)).apply(words) };
}

export const TEXT_FUNCTIONS: ReadonlyMap<string, TextFunction> = new Map(
  Object.entries<TextFunction>({
    addprefix: around((prefix, word) => prefix + word),
    addsuffix: around((suffix, word) => word + suffix),
    basename: ofEach((word) => word.replace(/\.[^./]*$/, "")),
    dir: ofEach((word) => word.slice(0, word.lastIndexOf("/") + 1) || "./"),
    filter: filtering(true),
    "filter-out": filtering(false),
    findstring: { arity: 2, apply: (part, text) => (text.includes(part) ? part : "") },
    firstword: ofWords((words) => words[0] ?? ""),
    lastword: ofWords((words) => words.at(-1) ?? ""),
    notdir: ofEach((word) => word.slice(word.lastIndexOf("/") + 1)),
    patsubst: { arity: 3, apply: patsubst },
    sort: ofWords((words) => (/[^!-~]/.test(words.join("")) ? undefined : [...new Set(words)].sort().join(" "))),
    strip: ofEach((word) => word),
    subst: { arity: 3, apply: (from, to, text) => (from === "" ? text + to : text.split(from).join(to)) },
    suffix: ofEach((word) => /\.[^./]*$/.exec(word)?.[0] ?? []),
    word: {
      arity: 2,
      apply: (index, text) => (/^\s*[1-9]\d*\s*$/.test(index) ? (wordsIn(text)[Number(index) - 1] ?? "") : undefined),
    },
    words: ofWords(({ length }) => String(length)),
  }),
);
