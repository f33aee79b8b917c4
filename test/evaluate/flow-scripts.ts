import fc from "fast-check";

// Scripts that are all control flow, under conditions that depend on the variables A, B and C.

const name = fc.constantFrom("x", "y", "z");
const unknown = fc.constantFrom("A", "B", "C");
const pair = <A, B>(a: fc.Arbitrary<A>, b: fc.Arbitrary<B>, join: (a: A, b: B) => string) =>
  fc.tuple(a, b).map(([left, right]) => join(left, right));

const condition = fc.oneof(
  unknown.map((v) => `[ "$${v}" = 1 ]`),
  unknown.map((v) => `! [ "$${v}" = 1 ]`),
  name.map((v) => `[ "$${v}" = 1 ]`),
  name.map((v) => `[ -n "\${${v}-}" ]`),
  fc.constantFrom("true", "false"),
);

function listOf(leaves: readonly string[], depth: number): fc.Arbitrary<string> {
  const simple = fc.oneof(
    pair(name, fc.constantFrom("0", "1", "ab", "", '"$x$y"', "$((n += 1))", "${z:-d}"), (v, value) => `${v}=${value}`),
    name.map((v) => `printf '${v}%s,' "\${${v}-u}"`),
    fc.constantFrom(
      `printf '%s;' "$?$#$n"`,
      "unset z",
      "false",
      "set -e",
      "set +e",
      "set -- a",
      "eval 'y=e'",
      "exit",
      "exit 3",
    ),
    fc.constantFrom(...leaves),
  );
  if (depth === 0) return simple;
  const inner = listOf(leaves, depth - 1);
  const looped = listOf([...leaves, "break", "continue", "break 2"], depth - 1);
  const apart = listOf(
    leaves.filter((leaf) => !/^(break|continue)/.test(leaf)),
    depth - 1,
  );
  const tested = fc.oneof(
    condition,
    condition,
    pair(condition, condition, (a, b) => `${a} && ${b}`),
    inner,
  );
  const command = fc.oneof(
    simple,
    simple,
    pair(tested, inner, (a, b) => `if ${a}; then ${b}; fi`),
    fc
      .tuple(tested, inner, condition, inner, inner)
      .map(([a, b, c, d, e]) => `if ${a}; then ${b}; elif ${c}; then ${d}; else ${e}; fi`),
    fc.tuple(condition, inner, inner).map(([a, b, c]) => `${a} && { ${b}; } || { ${c}; }`),
    fc
      .tuple(unknown, inner, fc.constantFrom(";;", ";&", ";;&"), inner)
      .map(([v, a, end, b]) => `case $${v} in 1) ${a} ${end} 1*|'') ${b} ;; esac`),
    pair(fc.constantFrom("1 2", "$A", "1 $B $C"), looped, (items, body) => `for x in ${items}; do ${body}; done`),
    pair(unknown, looped, (v, body) => `for ((i${depth} = 0; i${depth} < \${#${v}}; i${depth}++)); do ${body}; done`),
    pair(
      unknown,
      looped,
      (v, body) => `w${depth}=$${v}; while [ "$w${depth}" ]; do w${depth}=\${w${depth}#?}; ${body}; done`,
    ),
    apart.map((body) => `( ${body} )`),
    pair(name, apart, (v, body) => `${v}=$( ${body} )`),
    apart.map((body) => `{ ${body}; } | cat`),
    inner.map((body) => `{ ${body}; } >/dev/null`),
  );
  return fc.array(command, { minLength: 1, maxLength: 3 }).map((commands) => commands.join("; "));
}

const IN_FUNCTION = ["return", "return 1", "local x", "local y=l", "shift"];

export const flowScripts = fc
  .tuple(listOf(IN_FUNCTION, 1), listOf([...IN_FUNCTION, "f", "z=t f 1"], 2), listOf(["f", "g 1 2", "g"], 2))
  .map(
    ([f, g, main]) => `n=0 x=0 y=0 z=0\nf() { ${f}; }\ng() { ${g}; }\n${main}\nprintf '%s.' "$x" "$y" "\${z-u}" "$n"\n`,
  );

export const VALUES = [
  ["", "", ""],
  ["1", "1", "1"],
  ["1", "", "1 1"],
  ["", "1", "0"],
  ["1 0", "1 1", "1"],
] as const;
