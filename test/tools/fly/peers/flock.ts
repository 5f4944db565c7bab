// One `fly` for each robot, in virtual time, over a network that loses datagrams.
import { seededRandom } from "../../../../runtime/planners/random.ts";
import { Controls } from "../../../../tools/fly/controls.ts";
import { flyPlan } from "../../../../tools/fly/fly.ts";
import { Scheduler } from "../../../support/scheduler.ts";

export const KEY = "a key for the tests alone";
const NEVER = new Promise(() => {});
/** Seconds after which the flights are taken never to end. */
const ENDLESS = 400;

export class Flock {
  clock = new Scheduler();
  /** Every datagram that was sent. */
  sent = [];
  /** By robot: its status at each tick of its own process, with `at` on the common clock. */
  tracks;
  processes;
  /** Whether a datagram from one robot reaches another. */
  reaches = () => true;
  /** Called at each tick of each process. */
  onStatus = () => {};

  constructor(plan, { loss = 0, delay = 0.004, seed = 1 } = {}) {
    const random = seededRandom(seed);
    Object.assign(this, { plan, loss, delay, random });
    this.tracks = plan.robots.map(() => []);
    this.processes = plan.robots.map(() => ({
      controls: new Controls(),
      operator: new AbortController(),
      // Their clocks are seconds apart, and so are their starts.
      skew: 100 * random(),
      start: 3 * random(),
    }));
  }

  /** It never runs again. */
  kill(robot) {
    this.processes[robot].die();
  }

  deliver(robot, datagram) {
    const process = this.processes[robot];
    if (!process.isDead) process.listener?.(datagram);
  }

  /** `optionsOf(robot)` adds to each one's options. The killed give nothing. */
  async fly(optionsOf = () => ({})) {
    const flights = Promise.all(
      this.processes.map((_, robot) => this.run(robot, optionsOf(robot))),
    );
    const endless = this.clock.sleep(ENDLESS).then(() => Promise.reject(new Error("no end")));
    try {
      return await Promise.race([flights, endless]);
    } finally {
      this.clock.stop();
    }
  }

  /** The least distance between two robots, by what each process knew of its own. */
  get closest() {
    let least = Infinity;
    this.tracks.forEach((track, robot) => {
      for (const other of this.tracks.slice(0, robot).filter(({ length }) => length > 1)) {
        let next = 1;
        for (const { at, position } of track) {
          while (next < other.length - 1 && other[next].at < at) next++;
          const [before, after] = [other[next - 1], other[next]];
          const share = Math.min(1, Math.max(0, (at - before.at) / (after.at - before.at) || 0));
          const offsets = position.map(
            (part, axis) =>
              part - (1 - share) * before.position[axis] - share * after.position[axis],
          );
          least = Math.min(least, Math.hypot(...offsets));
        }
      }
    });
    return least;
  }

  async run(robot, { plan = this.plan, ...options }) {
    const [process, shared] = [this.processes[robot], this.clock];
    const death = new Promise((resolve) => {
      process.die = () => resolve(void (process.isDead = true));
    });
    const clock = {
      now: () => shared.now() + process.skew,
      sleepUntil: (due) =>
        shared.sleepUntil(due - process.skew + 1e-9).then(() => process.isDead && NEVER),
    };
    const peers = {
      send: (datagram) => this.broadcast(robot, datagram),
      listen: (listener) => (process.listener = listener),
      close: async () => {},
    };
    await shared.sleep(process.start);
    const flight = flyPlan(plan, {
      as: plan.robots[robot].name,
      key: KEY,
      peers,
      clock,
      confirm: () => true,
      controls: process.controls,
      signal: process.operator.signal,
      onStatus: (status) => {
        this.tracks[robot].push({ ...status.robots[robot], at: shared.now(), phase: status.phase });
        this.onStatus(robot, status);
      },
      ...options,
    });
    return Promise.race([flight, death]);
  }

  broadcast(from, datagram) {
    if (this.processes[from].isDead) return;
    this.sent.push({ from, datagram });
    const hearers = [...this.processes.keys()].filter(
      (to) => to !== from && this.random() >= this.loss && this.reaches(from, to),
    );
    void this.clock
      .sleep(this.delay)
      .then(() => hearers.forEach((to) => this.deliver(to, datagram)));
  }
}
