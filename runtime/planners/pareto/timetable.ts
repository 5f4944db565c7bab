import type { Budget } from "../budget.ts";
import type { Order } from "./conflicts.ts";
import type { Course } from "./projection.ts";

/** What a timing must meet to be of use. */
export interface Target {
  /** By robot: the latest that it may arrive. */
  deadlines: readonly number[];
  /** The most that the arrival times may add up to. */
  total: number;
}

/** When some robots come to each point of their courses. */
export interface Timing {
  courses: readonly Course[];
  /** In the order of the courses. */
  times: Int32Array[];
  /** Enough of its homotopy class to give these times. */
  orders: readonly Order[];
}

/** The times and gates that can be looked at for a unit of budget. */
const LOOKS_PER_UNIT = 8;

/**
 * The earliest and latest that robots can come to each point of their courses, under some orders.
 * The earliest times are the left-greedy path of that homotopy class: no robot waits unless it must.
 */
export class Timetable {
  /** Set by `slackOf`: whether the earliest times already keep to that order. */
  kept = false;
  private courses: readonly Course[] = [];
  private total = 0;
  private orders: Order[] = [];
  private looks = 0;
  private readonly budget: Budget;
  // By robot.
  private readonly steps: Int32Array;
  private readonly earliest: Int32Array[];
  private readonly latest: Int32Array[];
  private readonly leads: Order[][];
  private readonly follows: Order[][];
  private readonly queued: Uint8Array;

  /** `choices` has the courses that each robot may be given. */
  constructor(choices: readonly Course[][], budget: Budget) {
    const sizes = choices.map((courses) => Math.max(...courses.map(({ steps }) => steps)) + 1);
    this.budget = budget;
    this.steps = new Int32Array(sizes.length);
    this.earliest = sizes.map((size) => new Int32Array(size));
    this.latest = sizes.map((size) => new Int32Array(size));
    this.leads = sizes.map(() => []);
    this.follows = sizes.map(() => []);
    this.queued = new Uint8Array(sizes.length);
  }

  /** Starts afresh, with orders that are known not to deadlock. False if they miss the target. */
  reset(courses: readonly Course[], target: Target, orders: readonly Order[]): boolean {
    this.courses = courses;
    this.total = target.total;
    this.orders = [];
    for (const { robot, steps } of courses) {
      const [earliest, latest] = [this.earliest[robot], this.latest[robot]];
      const spare = target.deadlines[robot] - steps;
      if (spare < 0) return false;
      for (let point = 0; point <= steps; point++) {
        earliest[point] = point;
        latest[point] = point + spare;
      }
      this.steps[robot] = steps;
      this.leads[robot] = [];
      this.follows[robot] = [];
      this.looks += 20 + steps;
    }
    for (const order of orders) this.record(order);
    const robots = (): number[] => courses.map(({ robot }) => robot);
    if (!this.spreadDelays(robots())) return false;
    this.spreadDeadlines(robots());
    return this.isWithinTotal();
  }

  /** False if the order deadlocks with the others or misses the target. Then a reset is due. */
  impose(order: Order): boolean {
    // A chain of waits that passes more of its gates than there are has gone round in a circle.
    for (let rounds = order.gates.length / 3; this.delay(order); rounds--) {
      if (rounds === 0 || !this.spreadDelays([order.follower])) return false;
    }
    this.record(order);
    if (this.hasten(order)) this.spreadDeadlines([order.leader]);
    return this.isWithinTotal();
  }

  /** The time that the follower would have to spare under an order. Below 0, it would be late. */
  slackOf({ leader, follower, gates }: Order): number {
    const ahead = this.earliest[leader];
    const earliest = this.earliest[follower];
    const latest = this.latest[follower];
    let slack = 0x3fffffff;
    let kept = true;
    for (let at = 0; at < gates.length; at += 3) {
      const time = ahead[gates[at + 1]] + gates[at + 2];
      if (time > earliest[gates[at]]) kept = false;
      if (latest[gates[at]] - time < slack) slack = latest[gates[at]] - time;
    }
    this.kept = kept;
    this.looks += 4 + gates.length / 3;
    return slack;
  }

  timing(): Timing {
    const { courses, earliest, orders } = this;
    const times = courses.map(({ robot, steps }) => earliest[robot].slice(0, steps + 1));
    return { courses, times, orders };
  }

  /** Spends from the budget for the work done since the last call. */
  charge(): void {
    this.budget.spend(Math.ceil(this.looks / LOOKS_PER_UNIT));
    this.looks = 0;
  }

  private record(order: Order): void {
    this.orders.push(order);
    this.leads[order.leader].push(order);
    this.follows[order.follower].push(order);
    this.looks += 12;
  }

  private isWithinTotal(): boolean {
    let total = 0;
    for (const { robot, steps } of this.courses) total += this.earliest[robot][steps];
    return total <= this.total;
  }

  /** Passes on the delays of some robots to those that follow them. False if one is then late. */
  private spreadDelays(queue: number[]): boolean {
    const { queued } = this;
    queued.fill(0);
    for (const robot of queue) {
      const last = this.steps[robot];
      if (this.earliest[robot][last] > this.latest[robot][last]) return false;
      queued[robot] = 0;
      for (const order of this.leads[robot]) {
        if (!this.delay(order) || queued[order.follower]) continue;
        queued[order.follower] = 1;
        queue.push(order.follower);
      }
    }
    return true;
  }

  /** Passes on the deadlines of some robots to those that they follow. */
  private spreadDeadlines(queue: number[]): void {
    const { queued } = this;
    for (const robot of queue) {
      queued[robot] = 0;
      for (const order of this.follows[robot]) {
        if (!this.hasten(order) || queued[order.leader]) continue;
        queued[order.leader] = 1;
        queue.push(order.leader);
      }
    }
  }

  /** Makes the follower wait at an order's gates. True if that changed anything. */
  private delay({ leader, follower, gates }: Order): boolean {
    const ahead = this.earliest[leader];
    const earliest = this.earliest[follower];
    const last = this.steps[follower];
    let changes = 0;
    for (let at = 0; at < gates.length; at += 3) {
      let time = ahead[gates[at + 1]] + gates[at + 2];
      for (let point = gates[at]; point <= last && earliest[point] < time; point++, changes++) {
        earliest[point] = time++;
      }
    }
    this.looks += 4 + gates.length / 3 + changes;
    return changes > 0;
  }

  /** Makes the leader open an order's gates in time. True if that changed anything. */
  private hasten({ leader, follower, gates }: Order): boolean {
    const behind = this.latest[follower];
    const latest = this.latest[leader];
    let changes = 0;
    for (let at = gates.length - 3; at >= 0; at -= 3) {
      let time = behind[gates[at]] - gates[at + 2];
      for (let point = gates[at + 1]; point >= 0 && latest[point] > time; point--, changes++) {
        latest[point] = time--;
      }
    }
    this.looks += 4 + gates.length / 3 + changes;
    return changes > 0;
  }
}
