import { type Mission, vehicleOf } from "../../../../compiler/ir/mission.ts";
import type { Fixes } from "../../sim/chance.ts";
import { magnitudeOf } from "../../sim/truth.ts";
import { Firmware, type Hardware, type Installation } from "./firmware/firmware.ts";
import { colourOf } from "./firmware/parameter-table.ts";
import { Body } from "./hardware/body.ts";
import { Cell } from "./hardware/cell.ts";
import { Positioning } from "./hardware/positioning.ts";

/** What is really so, whatever the drone says. */
export interface DroneTruth {
  /** x, y, z and yaw, and their rates. */
  pose: number[];
  velocity: number[];
  motors: boolean;
  /** Whose setpoints the motors follow. */
  source: "none" | "onboard" | "stream";
  armed: boolean;
  locked: boolean;
  /** Its firmware has failed an assertion. */
  halted: boolean;
  crashed: boolean;
  /** The fraction that is left. */
  battery: number;
  /** The LED ring's red, green and blue, unless it plays a pattern. */
  light?: number[];
}

/** One Crazyflie: its hardware, and the firmware on it. */
export class Drone implements Hardware {
  readonly name: string;
  readonly body: Body;
  readonly positioning: Positioning;
  readonly cell: Cell;
  readonly firmware: Firmware;

  constructor(
    mission: Mission,
    robot: number,
    { fixes, battery }: { fixes: Fixes; battery: number },
    installation: Installation,
  ) {
    const { name, start, heading } = mission.robots[robot];
    const vehicle = vehicleOf(mission, robot);
    this.name = name;
    this.body = new Body(vehicle, [...start, heading]);
    this.positioning = new Positioning(this.body, fixes, !installation.mocap);
    this.cell = new Cell(vehicle, battery);
    this.firmware = new Firmware(this, installation);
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

  /** Moves on by some seconds, to a reading of the clock. Gives the speed of a crash, or 0. */
  step(seconds: number, reading: number, wind: Float64Array): number {
    const { body, positioning, cell, firmware } = this;
    const order = firmware.control(reading - seconds / 2);
    const powered = cell.charge.level > 0 ? order : { off: "its battery was empty" };
    const impact = body.step(seconds, powered, positioning, wind);
    positioning.step(seconds);
    cell.step(seconds, body, magnitudeOf(wind));
    firmware.sendLogs(reading);
    return impact;
  }
}
