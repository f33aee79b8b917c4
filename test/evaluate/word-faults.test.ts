import { expect, test } from "vitest";
import { bytesOf } from "../../server/src/bytes/text";
import { WORD_FAULTS } from "../../server/src/evaluate/words/word-faults";
import { traceOf } from "../support/trace";

test.each(WORD_FAULTS)("$shell gives a gap for $example, and keeps the next command's bytes", ({ shell, example }) => {
  const { stdout, sites } = traceOf(`${example}\necho after\n`, shell, { emptyEnvironment: true });
  expect(bytesOf(stdout)).toBeUndefined();
  expect(bytesOf([...sites.values()].at(-1)?.output ?? [])).toBe("after\n");
});
