// A box is six numbers in a row of an array: its lowest x, y and z, then its highest.

type Boxes = ArrayLike<number>;

export function emptyBox(boxes: Float64Array, at: number): void {
  for (let axis = at; axis < at + 3; axis++) {
    boxes[axis] = Infinity;
    boxes[axis + 3] = -Infinity;
  }
}

/** Widens the first box to hold the second. */
export function widenBox(boxes: Float64Array, at: number, others: Boxes, otherAt: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const low = others[otherAt + axis];
    const high = others[otherAt + axis + 3];
    if (low < boxes[at + axis]) boxes[at + axis] = low;
    if (high > boxes[at + axis + 3]) boxes[at + axis + 3] = high;
  }
}

/** How far two boxes are apart along an axis: 0 where they overlap. */
export function gapAlong(axis: number, a: Boxes, atA: number, b: Boxes, atB: number): number {
  const ahead = a[atA + axis] - b[atB + axis + 3];
  if (ahead > 0) return ahead;
  const behind = b[atB + axis] - a[atA + axis + 3];
  return behind > 0 ? behind : 0;
}

export function distanceBetween(a: Boxes, atA: number, b: Boxes, atB: number): number {
  const x = gapAlong(0, a, atA, b, atB);
  const y = gapAlong(1, a, atA, b, atB);
  const z = gapAlong(2, a, atA, b, atB);
  return Math.sqrt(x * x + y * y + z * z);
}

export function boxesMeet(boxes: Float64Array, a: number, b: number): boolean {
  return (
    boxes[a] <= boxes[b + 3] &&
    boxes[b] <= boxes[a + 3] &&
    boxes[a + 1] <= boxes[b + 4] &&
    boxes[b + 1] <= boxes[a + 4] &&
    boxes[a + 2] <= boxes[b + 5] &&
    boxes[b + 2] <= boxes[a + 5]
  );
}
