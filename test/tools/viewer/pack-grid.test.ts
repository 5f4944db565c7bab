import { expect, test } from "vitest";
import { encodeRuns } from "../../../compiler/ir/grid.ts";
import { packGrid } from "../../../tools/viewer/pack-grid.ts";
import { decodeBase64, VarintReader } from "../../../tools/viewer/varint.ts";

function noise(size) {
  const length = size.reduce((a, b) => a * b);
  const cells = Uint8Array.from({ length }, (_, index) => Number(Math.sin(index * index) > 0.9));
  return {
    cells,
    grid: { kind: "grid", origin: [0, 0, 0], cell: 1, size, runs: encodeRuns(cells) },
  };
}

/** Which of the map's own cells the boxes cover. */
function coverOf({ boxes, count, cell }, [columns, rows, layers = 1]) {
  const reader = new VarintReader(decodeBase64(boxes));
  const all = Array.from({ length: count }, () =>
    Array.from({ length: 6 }, () => reader.read() * cell),
  );
  return Uint8Array.from({ length: columns * rows * layers }, (_, index) => {
    const at = [
      index % columns,
      Math.floor(index / columns) % rows,
      Math.floor(index / columns / rows),
    ];
    return Number(
      all.some((box) => at.every((value, axis) => box[axis] <= value && value < box[axis + 3])),
    );
  });
}

test.for([
  [23, 17],
  [9, 7, 5],
])("boxes cover just the blocked cells of a %i x %i map", (size) => {
  const { cells, grid } = noise(size);
  const { shape, coarsened } = packGrid(grid);
  expect(coarsened).toBeUndefined();
  expect(shape.flat).toBe(size.length === 2);
  expect(coverOf(shape, size)).toEqual(cells);
});

test("a flat map of too many boxes becomes an exact image", () => {
  const { cells, grid } = noise([23, 17]);
  const bits = decodeBase64(packGrid(grid, 5).shape.bits);
  expect(cells.map((_, index) => (bits[index >> 3] >> (index & 7)) & 1)).toEqual(cells);
});

test("a voxel map of too many boxes gets larger cells, and loses nothing solid", () => {
  const { cells, grid } = noise([15, 11, 7]);
  const { shape, coarsened } = packGrid(grid, 80);
  const cover = coverOf(shape, grid.size);
  expect(coarsened).toBe(true);
  expect(shape.count).toBeLessThanOrEqual(80);
  expect(cells.every((blocked, index) => blocked <= cover[index])).toBe(true);
  expect(cover).toContain(0);
});
