import { type Step, stepsOf } from "../../compiler/ir/mission.ts";
import type { Plan } from "../../compiler/ir/plan.ts";

/** When a step is flown. */
export interface Slot {
  step: Step;
  start: number;
  end: number;
}

/**
 * Which step each robot is in at each time. Of a leg it takes only the step's number and the times:
 * the robots, the limits and the line are the mission's to say.
 */
export class Timetable {
  readonly steps: Step[];
  /** By the number of the step. A step with no leg has none. */
  readonly slots = new Map<number, Slot>();
  /** For each robot, in the order of the steps. */
  readonly byRobot: Slot[][];

  /** Every leg's index names a step. */
  constructor({ legs, mission }: Pick<Plan, "legs" | "mission">) {
    this.steps = stepsOf(mission.body);
    this.byRobot = mission.robots.map(() => []);
    for (const { index, start, end } of legs.toSorted((a, b) => a.index - b.index)) {
      const known = this.slots.get(index);
      if (known) {
        known.start = Math.min(known.start, start);
        known.end = Math.max(known.end, end);
        continue;
      }
      const slot = { step: this.steps[index], start, end };
      this.slots.set(index, slot);
      for (const robot of slot.step.robots) this.byRobot[robot].push(slot);
    }
  }

  /** The last step that a robot began before a time. It may have ended since. */
  latest(robot: number, time: number): Slot | undefined {
    const slots = this.byRobot[robot];
    let [low, high] = [0, slots.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (slots[middle].start < time) low = middle + 1;
      else high = middle;
    }
    // A step that takes no time, such as `light`, has put the robot nowhere.
    while (low > 1 && slots[low - 1].end <= slots[low - 1].start) low--;
    return slots[low - 1];
  }
}
