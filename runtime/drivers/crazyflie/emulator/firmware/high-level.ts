import { createSetpoint, type Setpoint } from "../../../../executor/driver.ts";
import { wrapAngle } from "../../../../geometry/vector.ts";
import type { Kinematics } from "../../../sim/dynamics/machine.ts";
import { compressedTrajectory, type Curve, placed, plainTrajectory } from "./curves.ts";
import { goTo, restAt, spiral } from "./moves.ts";
import { type Request, STATUS } from "./packet.ts";
import type { Parameters } from "./parameters.ts";
import { SINCE } from "./versions.ts";

const COMMAND = {
  setGroups: 0,
  oldTakeOff: 1,
  oldLand: 2,
  stop: 3,
  goTo: 4,
  start: 5,
  define: 6,
  takeOff: 7,
  land: 8,
  takeOffBySpeed: 9,
  landBySpeed: 10,
  spiral: 11,
  linearGoTo: 12,
  turnedStart: 13,
};
const NEWER: Record<number, number> = {
  [COMMAND.spiral]: SINCE.spiral,
  [COMMAND.linearGoTo]: SINCE.linearGoTo,
  [COMMAND.turnedStart]: SINCE.relativeYaw,
};
const [IN_MEMORY, PLAIN, COMPRESSED] = [1, 0, 1];
/** A take-off while it flies, or a landing while it lands. */
const WRONG_STATE = 1;

/** Port 8, and the planner behind it. Idle means that the motors are off. */
export class HighLevel {
  state: "idle" | "flying" | "landing" = "idle";
  /** Why it last went idle. */
  cause = "it has not taken off";
  /** The supervisor does not allow flight. */
  isBlocked = true;
  private curve: Curve | undefined;
  private begun = 0;
  /** Where the next command starts from: the last setpoint, or while idle the estimate. */
  private origin = createSetpoint();
  private readonly definitions = new Map<number, { type: number; offset: number; count: number }>();
  private readonly memory: DataView;
  private readonly parameters: Parameters;
  private readonly version: number;
  private readonly ignore: (what: string) => void;

  constructor(
    memory: Uint8Array,
    parameters: Parameters,
    version: number,
    ignore: (what: string) => void,
  ) {
    this.memory = new DataView(memory.buffer);
    this.parameters = parameters;
    this.version = version;
    this.ignore = ignore;
  }

  handle(request: Request, now: number): Uint8Array {
    return request.echo(3, this.execute(request, now));
  }

  /** Undefined while it is idle. */
  setpointAt(now: number, estimate: Kinematics): Setpoint | undefined {
    if (this.state === "landing" && this.isFinished(now)) this.stop("its landing had ended");
    if (this.state !== "idle") return (this.origin = this.goalAt(now));
    this.startFrom(estimate);
    return undefined;
  }

  startFrom({ pose, velocity }: Kinematics): void {
    this.origin = restAt(pose);
    this.origin.velocity.set(velocity.subarray(0, 3));
  }

  stop(cause: string): void {
    this.state = "idle";
    this.cause = cause;
  }

  isFinished(now: number): boolean {
    return !this.curve || now - this.begun >= this.curve.duration;
  }

  private goalAt(now: number): Setpoint {
    return this.curve!.at(Math.max(0, now - this.begun));
  }

  private execute(request: Request, now: number): number {
    const [command, groups] = request.data;
    if (command > COMMAND.turnedStart || this.version < (NEWER[command] ?? 0)) {
      return STATUS.notExecutable;
    }
    if (command === COMMAND.define) return this.define(request);
    if (command === COMMAND.setGroups) {
      this.parameters.set("hlCommander.groupmask", groups);
      return STATUS.ok;
    }
    if (this.isBlocked && command !== COMMAND.stop) return STATUS.busy;
    if (groups !== 0 && !(groups & this.parameters.get("hlCommander.groupmask"))) return STATUS.ok;
    switch (command) {
      case COMMAND.stop:
        this.stop("the high-level commander was told to stop");
        return STATUS.ok;
      case COMMAND.goTo:
      case COMMAND.linearGoTo:
        return this.goTo(request, now);
      case COMMAND.start:
      case COMMAND.turnedStart:
        return this.start(request, now);
      case COMMAND.spiral: {
        const sense = request.flag(3) ? 1 : -1;
        return this.fly(spiral(this.origin, request.flag(2), sense, request.floats(4, 5)), now);
      }
      default:
        return this.goVertically(request, now);
    }
  }

  private fly(curve: Curve, now: number, state: "flying" | "landing" = "flying"): number {
    [this.curve, this.begun, this.state] = [curve, now, state];
    return STATUS.ok;
  }

  /** Take-off and landing start from rest, however the drone is moving. */
  private goVertically(request: Request, now: number): number {
    const [command] = request.data;
    const lands = [COMMAND.oldLand, COMMAND.land, COMMAND.landBySpeed].includes(command);
    if (lands ? this.state === "landing" : this.state !== "idle") return WRONG_STATE;
    const [x, y, z, heading] = this.origin.pose;
    let [height, duration] = request.floats(2, 2);
    let yaw = 0;
    if (command >= COMMAND.takeOffBySpeed) {
      if (request.flag(6)) height = lands ? z - height : z + height;
      yaw = request.flag(11) ? heading : request.floats(7, 1)[0];
      const [speed] = request.floats(12, 1);
      const usual = this.parameters.get(lands ? "hlCommander.vland" : "hlCommander.vtoff");
      duration = Math.abs(height - z) / (speed > 0 ? speed : usual);
    } else if (command >= COMMAND.takeOff) {
      yaw = request.flag(10) ? heading : request.floats(6, 1)[0];
      [duration] = request.floats(11, 1);
    }
    const curve = goTo(restAt(this.origin.pose), [x, y, height, yaw], duration);
    return this.fly(curve, now, lands ? "landing" : "flying");
  }

  private goTo(request: Request, now: number): number {
    const isNewer = request.data[0] === COMMAND.linearGoTo;
    const from = this.state === "idle" ? this.origin : this.goalAt(now);
    const figures = request.floats(isNewer ? 4 : 3, 5);
    const goal = figures
      .slice(0, 4)
      .map((at, axis) => at + (request.flag(2) ? from.pose[axis] : 0));
    return this.fly(goTo(from, goal, figures[4], isNewer && request.flag(3)), now);
  }

  /** Neither the offset nor the count is checked. */
  private define(request: Request): number {
    const [, id, location, type] = request.data;
    if (id >= (this.version >= SINCE.manyTrajectories ? 31 : 10)) return STATUS.notExecutable;
    if (location !== IN_MEMORY || type > COMPRESSED) this.definitions.delete(id);
    else this.definitions.set(id, { type, offset: request.uint32(4), count: request.data[8] });
    return STATUS.ok;
  }

  private start(request: Request, now: number): number {
    const isNewer = request.data[0] === COMMAND.turnedStart;
    const rest = isNewer ? 4 : 3;
    const [reversed, id] = [request.flag(rest), request.data[rest + 1]];
    const [timescale] = request.floats(rest + 2, 1);
    const definition = this.definitions.get(id);
    if (!definition) {
      this.ignore(`the start of trajectory ${id}, which is not defined`);
      return STATUS.ok;
    }
    const isPlain = definition.type === PLAIN;
    if (!isPlain && (reversed || timescale !== 1)) return STATUS.notExecutable;
    const curve = isPlain
      ? plainTrajectory(this.memory, definition, { timescale, reversed })
      : compressedTrajectory(this.memory, definition.offset);
    if (!request.flag(2)) return this.fly(curve, now);
    // The shift is worked out before the turn, so a turned trajectory may begin with a jump.
    const [here, first] = [this.origin.pose, curve.at(0).pose];
    const shift = [0, 1, 2].map((axis) => here[axis] - first[axis]);
    const turns = isNewer && request.flag(3) && isPlain && !reversed;
    return this.fly(placed(curve, shift, turns ? wrapAngle(here[3] - first[3]) : 0), now);
  }
}
