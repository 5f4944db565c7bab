// A step's `lights`, which change while its robots move.
import type { Step } from "../../compiler/ir/mission.ts";
import type { Action } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";

/** Seconds. */
const LIGHT_TIME = 1;
const ROUNDING = 1e-9;

export function changesLights({ verb, arguments: given }: Step): boolean {
  return verb === "light" || Object.hasOwn(given, "lights");
}

export class Lights {
  private readonly step: Step;
  private readonly start: number;
  private readonly changes: Action["arguments"][];
  private readonly period: number;
  private shown = 0;

  constructor(step: Step, start: number) {
    const colours = argumentOf(step.arguments, "lights", "list") ?? [];
    this.step = step;
    this.start = start;
    this.changes = colours.map((value) => ({ colour: { value } }));
    this.period = argumentOf(step.arguments, "light_time", "quantity") ?? LIGHT_TIME;
  }

  /** The changes that have fallen due before a time, since it was last asked. */
  before(time: number): Action[] {
    const due: Action[] = [];
    for (; this.shown < this.changes.length; this.shown++) {
      const moment = this.start + this.shown * this.period;
      if (moment >= time - ROUNDING) break;
      due.push(this.actionOf(this.shown, moment));
    }
    return due;
  }

  /** All that are left of a step that ends at a time. Of those that do not fit, only the last is shown. */
  endAt(time: number): Action[] {
    const [due, last] = [this.before(time), this.changes.length - 1];
    return this.shown <= last ? [...due, this.actionOf(last, time)] : due;
  }

  private actionOf(change: number, time: number): Action {
    const { robots, span } = this.step;
    return { action: "light", time, robots, arguments: this.changes[change], line: span.line };
  }
}
