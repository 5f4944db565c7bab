import type { Mission } from "../../../../compiler/ir/mission.ts";
import { type Emulation, Emulator } from "../../emulation/emulator.ts";
import { type Build, Drone } from "./drone.ts";

export type CrazyflieEmulation = Emulation & Build;

/** A world of Crazyflies alone, with the faults that only they can be given. */
export class CrazyflieEmulator extends Emulator<Drone> {
  constructor(mission: Mission, robots: readonly number[], options: CrazyflieEmulation) {
    super(mission, robots, options, (berth) => new Drone(berth, options));
  }

  /** Sets the last byte of a drone's radio address, by which a broadcast of poses names it. */
  setAddress(robot: number, lastByte: number): void {
    this.standInOf(robot).firmware.id = lastByte;
  }

  /** Leaves a fraction of a full battery. With none, the motors stop. */
  drain(robot: number, level: number): void {
    this.standInOf(robot).cell.charge.level = level;
  }

  /** A drone that waits on the floor is disarmed, and no request arms it again. */
  refuseArming(robot: number): void {
    this.standInOf(robot).firmware.supervisor.refuseArming();
  }
}
