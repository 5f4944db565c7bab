// An EyeBot with the agent running on it.
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import { Chart } from "../../../executor/chart.ts";
import { createSetpoint } from "../../../executor/driver.ts";
import { headingOf } from "../../../executor/model.ts";
import { Solids } from "../../../geometry/solids.ts";
import { dot, wrapAngle } from "../../../geometry/vector.ts";
import { Echoes, raysOf } from "../../../sensing/echoes.ts";
import type { Berth, RobotTruth, StandIn } from "../../emulation/stand-in.ts";
import { Battery } from "../../sim/battery.ts";
import { Craft } from "../../sim/dynamics/craft.ts";
import {
  BEARINGS,
  decodeOrder,
  encodeState,
  type Order,
  PROTOCOL,
  type Seal,
  WATCHDOG,
} from "../protocol.ts";

/** x, y and yaw. */
type Stance = readonly number[];

/** Seconds for which a robot that hears nothing goes on turning. */
const TURNING = 0.1;

export class Eyebot implements StandIn {
  readonly body: StandIn["body"];
  private readonly berth: Berth;
  private readonly seal: Seal;
  private readonly boot: string;
  private readonly craft: Craft;
  private readonly echoes: Echoes;
  private readonly finders: number[];
  private readonly battery: Battery;
  private readonly setpoint = createSetpoint();
  /** One place, as the map has it and as the odometry does. */
  private datum: { map: Stance; odometry: Stance };
  private host = { name: "", serial: 0, heard: -Infinity };
  private order: { values: readonly number[]; time: number } | undefined;
  private isStruck = false;

  constructor(berth: Berth, seal: Seal) {
    const { mission, robot, fixes } = berth;
    const [{ start, heading }, vehicle, { world }] = [
      mission.robots[robot],
      vehicleOf(mission, robot),
      mission,
    ];
    [this.berth, this.seal, this.boot] = [berth, seal, seal.draw()];
    this.craft = new Craft(vehicle, [...start, heading], fixes);
    this.body = this.craft.machine;
    this.echoes = new Echoes(
      vehicle,
      new Chart([new Solids(world.obstacles)]),
      world.bounds,
      fixes.noise,
      fixes.random,
    );
    this.finders = BEARINGS.map((bearing) =>
      raysOf(vehicle).findIndex((ray) => Math.abs(wrapAngle(ray.bearing - bearing)) < 0.01),
    );
    this.battery = new Battery(vehicle, berth.battery);
    this.datum = { map: [start[0], start[1], heading], odometry: [0, 0, 0] };
  }

  get isRunning(): boolean {
    return this.order !== undefined;
  }

  get truth(): RobotTruth {
    const { body, isRunning: motors, isStruck: crashed, battery } = this;
    return { pose: [...body.pose], motors, crashed, battery: battery.level };
  }

  receive(packet: Uint8Array): void {
    const order = decodeOrder(packet, this.seal);
    if (!order)
      return this.berth.report("ignored", "passed over a message that was not signed with its key");
    const now = this.uptime;
    const isFree = now - this.host.heard >= WATCHDOG;
    const isFresh =
      order.boot === this.boot && order.stamp / 1000 <= now && now - order.stamp / 1000 < WATCHDOG;
    if (isFresh && (order.host === this.host.name ? order.serial > this.host.serial : isFree)) {
      this.host = { name: order.host, serial: order.serial, heard: now };
      this.obey(order);
    }
    const { pose, velocity } = this.craft.estimate;
    const ranges = this.echoes.measure(this.body.pose, 0);
    const values = [
      ...carry([pose[0], pose[1], pose[3]], this.datum.map, this.datum.odometry),
      dot(velocity, headingOf(pose[3])),
      velocity[3],
      ...this.finders.map((ray) => (ranges[ray] < Infinity ? ranges[ray] : 0)),
    ];
    const obeyed = order.host === this.host.name ? this.host.serial : isFree ? 0 : -1;
    const heading = {
      host: order.host,
      protocol: PROTOCOL,
      boot: this.boot,
      stamp: Math.floor(1000 * now),
    };
    this.berth.send(encodeState({ ...heading, answered: order.serial, obeyed, values }, this.seal));
  }

  step(seconds: number, reading: number): undefined {
    const { setpoint, craft, datum } = this;
    const age = reading - this.berth.booted - (this.order?.time ?? Infinity);
    if (age >= WATCHDOG) {
      this.berth.report("watchdog", `had no order for ${WATCHDOG} s, and stopped its wheels`);
      this.order = undefined;
    }
    setpoint.pose.set(craft.estimate.pose);
    setpoint.velocity.fill(0);
    if (this.order && !this.isStruck && this.battery.level > 0) {
      const [speed, turnRate] = this.order.values.slice(3);
      const [x, y, first] = carry(this.order.values, datum.odometry, datum.map);
      const yaw = first + turnRate * Math.min(age, TURNING);
      const [east, north] = headingOf(yaw);
      setpoint.pose.set([x + age * speed * east, y + age * speed * north, 0, yaw]);
      setpoint.velocity.set([speed * east, speed * north, 0, age > TURNING ? 0 : turnRate]);
    }
    craft.step(seconds, setpoint);
    this.battery.drain(seconds, setpoint, 0);
  }

  strike(): void {
    this.isStruck = true;
  }

  private get uptime(): number {
    return this.berth.clock.now() - this.berth.booted;
  }

  private obey({ verb, values }: Order): void {
    const { pose } = this.craft.estimate;
    const map = [pose[0], pose[1], pose[3]];
    const [x, y, yaw = carry(map, this.datum.map, this.datum.odometry)[2]] = values;
    if (verb === "place") this.datum = { map, odometry: [x, y, yaw] };
    else this.order = verb === "go" ? { values, time: this.uptime } : undefined;
  }
}

/** From the frame in which a place is `from` to that in which it is `to`. */
function carry([x, y, yaw]: Stance, from: Stance, to: Stance): Stance {
  const [turn, east, north] = [to[2] - from[2], x - from[0], y - from[1]];
  const [cos, sin] = headingOf(turn);
  return [to[0] + cos * east - sin * north, to[1] + sin * east + cos * north, yaw + turn];
}
