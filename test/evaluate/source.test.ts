import { expect, test } from "vitest";
import { bytesOf } from "../../server/src/bytes/text";
import { traceOf } from "../support/trace";

const FILES = new Map([
  ["/p/bin/lib.sh", "v=lib\n"],
  ["/p/shared.sh", 'v=shared\n. "$(dirname "${BASH_SOURCE[0]}")/bin/lib.sh"\nv+=!\n'],
  ["/p/bin/early.sh", "v=$1\nreturn\nv=late\n"],
  ["/p/bin/cycle.sh", '. "${BASH_SOURCE%/*}/cycle.sh"\n'],
  ["/p/bin/guarded.sh", '[ "$seen" ] && return\nseen=1\n. "${BASH_SOURCE%/*}/guarded.sh"\nv=once\n'],
]);

function valueAfter(lines: string) {
  const read = (path: string) => {
    const text = FILES.get(path);
    return text === undefined ? undefined : { text, path };
  };
  const trace = traceOf({ text: `seen=\n${lines}\nprintf %s "$v"\n`, path: "/p/bin/main.sh" }, "bash", { read });
  const [, record] = [...trace.sites].findLast(([{ kind }]) => kind === "printf") ?? [];
  return record && bytesOf(record.output);
}

test.each([
  ['. "$(dirname "$0")/lib.sh"', "lib"],
  [". $(dirname $0)/lib.sh", "lib"],
  ['source "${0%/*}/lib.sh"', "lib"],
  ['here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)\nsource "$here/lib.sh"', "lib"],
  ['here="$( cd -- "$( dirname -- "${BASH_SOURCE[0]}" )" &> /dev/null && pwd -P )"\n. "$here/lib.sh"', "lib"],
  ['. "$(dirname "$(readlink -f "$0")")/lib.sh"', "lib"],
  ['root=$(cd "$(dirname "$0")/.." && pwd)\n. "$root/shared.sh"', "lib!"],
  ['. "$(realpath "$(dirname "$0")/..")/bin/lib.sh"', "lib"],
  ['cd "$(dirname "$0")" || exit\n. ./lib.sh', "lib"],
  ['# shellcheck source=lib.sh\n. "$LIB"', "lib"],
  [". ./lib.sh", "lib"],
  ["source lib.sh", "lib"],
  [". ../bin/lib.sh", "lib"],
  [". /p/bin/early.sh given", "given"],
  [". /p/bin/guarded.sh", "once"],
])("follows %j", (lines, value) => {
  expect(valueAfter(lines)).toBe(value);
});

test.each([
  ["a relative path after a move to an unknown folder", 'cd "$1"\n. ./lib.sh'],
  ["a file that a program has just written", "make-config | tee /p/bin/lib.sh\n. /p/bin/lib.sh"],
  ["a cycle", "v=1\n. /p/bin/cycle.sh"],
])("leaves a gap for %s", (_, lines) => {
  expect(valueAfter(lines)).toBeUndefined();
});

test("a file that the script has just written is sourced as it wrote it", () => {
  expect(valueAfter("echo v=new > /p/bin/lib.sh\n. /p/bin/lib.sh")).toBe("new");
});

test("a file that is taken to lie beside the script is an assumption", () => {
  const read = (path: string) => ({ text: "v=lib\n", path });
  const trace = traceOf({ text: '. ./lib.sh\necho "$v"\necho typed\n', path: "/p/main.sh" }, "dash", { read });
  expect([...trace.sites.keys()].map(trace.caveatsOf)).toEqual([
    [". ./lib.sh (line 1) finds the file beside this script"],
    [],
  ]);
});
