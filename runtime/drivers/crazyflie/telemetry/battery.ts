// What is left of a battery, from its voltage.

/** Volts of a cell at rest, from empty to full in tenths: the firmware's curve (pm_stm32f4.c). */
const CURVE = [3, 3.78, 3.83, 3.87, 3.89, 3.92, 3.96, 4, 4.04, 4.1, 4.2];
/** No cell has more, so a higher voltage is that of several. */
const HIGHEST = 4.5;
/** Seconds that the voltage takes to settle, after the load changes. */
const SETTLING = 1;
/** The median of this many readings is taken, for a manoeuvre makes the voltage dip. */
const READINGS = 5;

/** On or just above the floor, with its motors running, a drone's load cannot be told. */
export type Load = "hover" | "rest" | "unknown";

function chargeOf(volts: number, sag: number): number {
  const cell = volts / Math.max(1, Math.ceil(volts / HIGHEST)) + sag;
  const above = CURVE.findIndex((each) => each > cell);
  if (above <= 0) return above === 0 ? 0 : 1;
  return (above - (CURVE[above] - cell) / (CURVE[above] - CURVE[above - 1])) / (CURVE.length - 1);
}

export class Gauge {
  /** The fraction that is left. Absent until a voltage has been read. */
  level: number | undefined;
  private readonly levels: number[] = [];
  private load: Load = "rest";
  private changed = -Infinity;
  private readonly sag: number;

  /** `sag` is the volts that a cell loses in a hover. */
  constructor(sag: number) {
    this.sag = sag;
  }

  read(volts: number, load: Load, time: number): void {
    if (load !== this.load) [this.load, this.changed] = [load, time];
    if (load === "unknown" || time - this.changed < SETTLING) return;
    const { levels } = this;
    levels.push(chargeOf(volts, load === "hover" ? this.sag : 0));
    if (levels.length > READINGS) levels.shift();
    this.level = levels.toSorted((a, b) => a - b)[levels.length >> 1];
  }
}
