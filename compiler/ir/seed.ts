/** Throws a `RangeError` for a seed that a plan or a log could not store. */
export function demandSeed(seed: number): void {
  if (!Number.isSafeInteger(seed) || seed < 0) {
    throw new RangeError(`seed must be a whole number, 0 or more, and is ${seed}`);
  }
}
