/** Figures on the page are rounded to this, in SI units. */
const ROUNDING = 1e-4;

/** Whether a figure falls short of the least allowed, by more than rounding explains. */
export function isBreach(value: number, least: number): boolean {
  return value < least - 1.5 * ROUNDING;
}
