import { expect, test } from "vitest";
import { encodeRuns } from "../../../compiler/ir/grid.ts";

test.each([
  [[], [0]],
  [[0, 0], [2]],
  [[1], [0, 1]],
  [
    [0, 1, 2, 0],
    [1, 2, 1],
  ],
  [
    [3, 0, 1],
    [0, 1, 1, 1],
  ],
])("the cells %j have the runs %j, with none to spare", (cells, runs) => {
  expect(encodeRuns(Uint8Array.from(cells))).toStrictEqual(runs);
});
