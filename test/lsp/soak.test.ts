import { expect, test } from "vitest";
import { soak } from "./soak";

test("after random edits, opens and closes, the server answers as a fresh one does", async () => {
  const { compared, faults } = await soak({ seed: 1, steps: 300, checkpoints: 2 });
  expect(faults).toEqual([]);
  expect(compared).toBeGreaterThan(200);
});
