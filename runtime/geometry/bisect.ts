/** The greatest value that some halvings find to be allowed, or `low` if they find none. */
export function bisect(
  low: number,
  high: number,
  rounds: number,
  allows: (value: number) => boolean,
): number {
  for (let round = 0; round < rounds; round++) {
    const middle = (low + high) / 2;
    if (allows(middle)) low = middle;
    else high = middle;
  }
  return low;
}
