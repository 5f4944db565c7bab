import { NEWEST_PROTOCOL, OLDEST_PROTOCOL } from "../../../../compiler/ir/link.ts";
import { formatNumber } from "../../../../compiler/ir/format.ts";
import { vehicleOf } from "../../../../compiler/ir/mission.ts";
import { seededRandom } from "../../../planners/random.ts";
import type { Berth, RobotTruth, StandIn } from "../../emulation/stand-in.ts";
import { magnitudeOf } from "../../sim/truth.ts";
import { Firmware, type Hardware } from "./firmware/firmware.ts";
import { colourOf } from "./firmware/parameter-table.ts";
import { Body } from "./hardware/body.ts";
import { Cell } from "./hardware/cell.ts";
import { Positioning } from "./hardware/positioning.ts";

/** Which Crazyflie it is. */
export interface Build {
  /** Of the protocol, from 7 to 12. */
  version?: number;
  /** It does not arm itself. */
  brushless?: boolean;
  /** It has no positioning deck, and knows only the positions that it is sent. */
  mocap?: boolean;
}

export interface DroneTruth extends RobotTruth {
  /** The rates of its pose. */
  velocity: number[];
  /** Whose setpoints the motors follow. */
  source: "none" | "onboard" | "stream";
  armed: boolean;
  locked: boolean;
  /** Its firmware has failed an assertion. */
  halted: boolean;
  /** The LED ring's red, green and blue, unless it plays a pattern. */
  light?: number[];
}

/** One Crazyflie: its hardware, and the firmware on it. */
export class Drone implements Hardware, StandIn {
  readonly body: Body;
  readonly positioning: Positioning;
  readonly cell: Cell;
  readonly firmware: Firmware;

  constructor(
    berth: Berth,
    { version = NEWEST_PROTOCOL, brushless = false, mocap = false }: Build,
  ) {
    if (!Number.isInteger(version) || version < OLDEST_PROTOCOL || version > NEWEST_PROTOCOL) {
      throw new RangeError(
        `the protocol is from ${OLDEST_PROTOCOL} to ${NEWEST_PROTOCOL}, not ${version}`,
      );
    }
    const { mission, robot, seed, fixes, battery } = berth;
    const { start, heading } = mission.robots[robot];
    const vehicle = vehicleOf(mission, robot);
    this.body = new Body(vehicle, [...start, heading]);
    this.positioning = new Positioning(this.body, fixes, !mocap);
    this.cell = new Cell(vehicle, battery, brushless);
    // The drones of a fleet run one build, so their tables are alike.
    const random = seededRandom(seed + version);
    this.firmware = new Firmware(this, { ...berth, version, brushless, mocap, random });
  }

  get isRunning(): boolean {
    return this.body.hasThrust;
  }

  get truth(): DroneTruth {
    const { body, cell, firmware } = this;
    const source = firmware.commander.isStreamed ? "stream" : "onboard";
    return {
      pose: [...body.pose],
      velocity: [...body.velocity],
      motors: body.hasThrust,
      source: body.hasThrust ? source : "none",
      armed: firmware.supervisor.isArmed,
      locked: firmware.supervisor.state === "locked",
      halted: firmware.fault !== undefined,
      crashed: body.isTumbled,
      battery: cell.charge.level,
      light: colourOf(firmware.parameters),
    };
  }

  receive(packet: Uint8Array, mayDrop: boolean): void {
    this.firmware.receive(packet, mayDrop);
  }

  strike(): void {
    this.body.isTumbled = true;
  }

  step(seconds: number, reading: number, wind: Float64Array): string | undefined {
    const { body, positioning, cell, firmware } = this;
    const parts = body.stepsIn(seconds);
    let impact = 0;
    for (let part = 0; part < parts; part++) {
      impact = Math.max(impact, body.step(seconds / parts, positioning, wind));
      positioning.step(seconds / parts);
    }
    cell.step(seconds, body, magnitudeOf(wind));
    const why = "off" in body.order ? `, with its motors off: ${body.order.off}` : "";
    // What it is told now is flown in the next step, so that it never leads its setpoints.
    const order = firmware.control(reading);
    body.obey(cell.charge.level > 0 ? order : { off: "its battery was empty" });
    firmware.sendLogs(reading);
    return impact === 0 ? undefined : `hit the floor at ${formatNumber(impact, 2)} m/s${why}`;
  }
}
