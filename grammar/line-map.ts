/** Turns offsets into lines and columns, which count from 1. */
export class LineMap {
  private readonly starts = [0];

  constructor(text: string) {
    for (const { index, 0: ending } of text.matchAll(/\r\n?|\n/g)) {
      this.starts.push(index + ending.length);
    }
  }

  placeOf(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.starts[low] + 1 };
  }

  offsetOf(line: number, column: number): number {
    return this.starts[Math.min(line, this.starts.length) - 1] + column - 1;
  }
}
