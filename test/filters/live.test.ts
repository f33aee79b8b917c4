import { describe, expect, test } from "vitest";
import { bytesOf, known } from "../../server/src/bytes/text";
import { runFilter } from "../../server/src/filters/filters";
import { isInstalled, runShell } from "../support/shells";
import { type Random, compare, quote } from "../matching/differential";
import { CALLS } from "./calls";

const TRIALS: Record<string, number> = { sed: 200, tr: 80, grep: 60, od: 40, shasum: 8, perl: 5 };

function trial(random: Random, name: string, applets = false) {
  const { args, input } = CALLS[name](random);
  const locale = random.below(5) === 0 ? "c" : "utf8";
  const result = runFilter(name, args, known(input), { locale, gnu: true, applets, pipe: true });
  const format = input.replace(/[^\w :,.]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return {
    script: `printf '${format}' | ${locale === "c" ? "LC_ALL=C " : ""}${applets ? "busybox " : ""}${name} ${args.map(quote).join(" ")}; printf =$?`,
    predicted: result && `${bytesOf(result.output)}=${result.status}`,
  };
}

describe.skipIf(!isInstalled("bash"))("random calls print what the real program prints", () => {
  test.for(Object.keys(CALLS))("%s", (name, { skip }) => {
    skip(!runShell("bash", `command -v ${name} && sed --version`).clean, `${name} or GNU's programs are not installed`);
    const { wrong, share } = compare("bash", TRIALS[name] ?? (name.endsWith("sum") ? 8 : 25), (random) =>
      trial(random, name),
    );
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.2);
  });
});

test.runIf(isInstalled("bash") && isInstalled("busybox"))(
  "a call that is modelled for Alpine prints what the applet prints",
  () => {
    const { wrong, share } = compare("bash", 1500, (random) => trial(random, random.pick(Object.keys(CALLS)), true));
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.1);
  },
);

test.runIf(isInstalled("bash") && isInstalled("busybox")).each([
  ["1.2.3\n", "cut -d. -f1,2"],
  ["1.2.3\nabc\n1..\n", "cut -d . -f 2-"],
  ["1.2.3\n.1\n", "cut -d. -f-2"],
  ["a-b.c\n", "tr - _"],
  ["a-b.c\n", "tr .- __"],
  [" a  b\nc", "wc -w"],
  [" a  b\nc", "xargs"],
  ["a\n".repeat(20), "od -An -tx1"],
  ["ab\n", "sed -e s/a/b/ -e s/b/c/g"],
])("the applet is modelled for %j | %s", (input, command) => {
  const [name, ...args] = command.split(" ");
  const result = runFilter(name, args, known(input), { locale: "utf8", gnu: true, applets: true, pipe: true });
  expect(result && bytesOf(result.output)).toBe(runShell("bash", `printf '${input}' | busybox ${command}`).stdout);
});
