// PX4 stand-ins in virtual time, and flights and uploads against them.
import { Emulator } from "../../../../runtime/drivers/emulation/emulator.ts";
import { Px4Vehicle } from "../../../../runtime/drivers/px4/emulator/vehicle.ts";
import { Controls } from "../../../../tools/fly/controls.ts";
import { flyPlan } from "../../../../tools/fly/fly.ts";
import { loadMavlink } from "../../../../tools/links/mavlink.ts";
import { uploadPlan } from "../../../../tools/upload/upload.ts";
import { compileText, errorsOf, poseAt } from "../../../support/compile.ts";
import { Scheduler } from "../../../support/scheduler.ts";

export const codec = await loadMavlink();

export const ORIGIN = "origin: geo(47.397742 deg, 8.545594 deg, 488 m)";
export const CROSSING = `pair takeoff to 8 m
  pair move to [(20, 0), (0, 20)] m
  pair land`;

/** Two vehicles that start at (-20, 0) and (0, -20). The body begins on line 8. */
export function pairMission(body = CROSSING, { origin = ORIGIN, links, obstacles = "" } = {}) {
  return `map farm {
  ${origin}
  bounds: box((-40, -40, 0) m, (40, 40, 30) m)
  obstacles: [${obstacles}]
}
swarm pair { vehicle: px4_quad, start: [(-20, 0), (0, -20)] m, links: ${links ?? '[for i in 0..2: udp_listen("127.0.0.1", 14540 + i)]'} }
mission crossing on farm {
  ${body}
}`;
}

export async function planOf(text, options) {
  const compiled = await compileText(text, options);
  if (!compiled.plan) throw new Error(errorsOf(compiled)[0].message);
  return compiled.plan;
}

export class Airfield {
  clock = new Scheduler();
  controls = new Controls();
  operator = new AbortController();
  vehicles = [];
  /** What Skein has sent: each message with its `robot` and its `time` on the clock. */
  sent = [];
  /** Whether a message from Skein reaches its vehicle. */
  passes = () => true;
  /** The most that a vehicle truly strayed from the plan, if that was flown with no pause. */
  stray = 0;

  constructor(plan, { mocap, ...emulation } = {}) {
    this.plan = plan;
    this.emulator = new Emulator(
      plan.mission,
      [...plan.robots.keys()],
      { ...emulation, clock: this.clock },
      (berth) => (this.vehicles[berth.robot] = new Px4Vehicle(berth, { codec, mocap })),
    );
  }

  /** At some seconds after the first vehicle armed. */
  at(time, act) {
    let isDone = false;
    this.emulator.onStep((now) => {
      if (isDone || now <= 0 || now < time) return;
      isDone = true;
      act();
    });
  }

  open = async (_, robot) => {
    const link = this.emulator.linkTo(robot);
    const send = (packet) => {
      const { message } = codec.decode(packet).frames[0];
      this.sent.push({ ...message, robot, time: this.clock.now() });
      if (this.passes(message, robot)) link.send(packet);
    };
    return { ...link, send };
  };

  fly(options = {}, aftermath = 0) {
    const { clock, controls, open, plan } = this;
    const onStatus = ({ time }) => {
      this.vehicles.forEach(({ body }, robot) => {
        const planned = poseAt(plan, robot, Math.min(time, plan.duration));
        this.stray = Math.max(
          this.stray,
          Math.hypot(...[0, 1, 2].map((at) => body.pose[at] - planned[at])),
        );
      });
    };
    const given = { confirm: () => true, clock, controls, open, onStatus };
    return this.during(
      () => flyPlan(plan, { ...given, signal: this.operator.signal, ...options }),
      aftermath,
    );
  }

  upload(options = {}, then = async () => {}) {
    return this.during(async () => {
      const uploaded = await uploadPlan(this.plan, {
        clock: this.clock,
        open: this.open,
        ...options,
      });
      await then();
      return uploaded;
    });
  }

  async during(work, aftermath = 0) {
    void this.emulator.run();
    try {
      const result = await work();
      await this.clock.sleep(aftermath);
      return result;
    } finally {
      this.emulator.stop();
      this.clock.stop();
    }
  }

  /** What is amiss at the end, by the truth. */
  get faults() {
    const up = this.vehicles.flatMap(({ truth }, robot) =>
      truth.motors || truth.pose[2] > 0 ? `${robot} is not down` : [],
    );
    return [...up, ...this.emulator.collisions.map(({ kind }) => `collision: ${kind}`)];
  }
}

export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
export const failedOf = ({ checks }) => checks.filter(({ passed }) => !passed);
