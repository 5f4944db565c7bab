import { expect, test } from "vitest";
import {
  durationOf,
  positionAt,
  slicePiece,
  standing,
  stretchPieces,
  translatePieces,
} from "../../../runtime/trajectory/pieces.ts";

const PIECE = { duration: 4, x: [1, 2], y: [0, 0, 1], z: [3], yaw: [0, 0.5] };

test("reads a piece's position and its derivatives", () => {
  expect(positionAt(PIECE, 3)).toEqual([7, 9, 3]);
  expect(positionAt(PIECE, 3, 1)).toEqual([2, 6, 0]);
  expect(positionAt(PIECE, 3, 2)).toEqual([0, 2, 0]);
});

test("a standing piece stays put, and durations add up", () => {
  const still = standing([1, 2, 3], 0.5, 2);
  expect(still).toEqual({ duration: 2, x: [1], y: [2], z: [3], yaw: [0.5] });
  expect([durationOf([]), durationOf([still, PIECE])]).toEqual([0, 6]);
});

test("a slice is counted from its own start", () => {
  const slice = { duration: 2, x: [3, 2], y: [1, 2, 1], z: [3], yaw: [0.5, 0.5] };
  expect(slicePiece(PIECE, 1, 3)).toEqual(slice);
});

test("a stretch slows the yaw with the rest", () => {
  const slow = { duration: 8, x: [1, 1], y: [0, 0, 0.25], z: [3], yaw: [0, 0.25] };
  expect(stretchPieces([PIECE], 2)).toEqual([slow]);
});

test("a translation moves a copy, and leaves its yaw", () => {
  const moved = { ...PIECE, x: [11, 2], y: [20, 0, 1], z: [33] };
  expect(translatePieces([PIECE], [10, 20, 30])).toEqual([moved]);
  expect(PIECE.x).toEqual([1, 2]);
});
