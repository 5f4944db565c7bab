import type { Kinematics } from "../../../sim/dynamics/machine.ts";
import { type Order, toFollow } from "../hardware/body.ts";
import type { HighLevel } from "./high-level.ts";
import { FirmwareFault, PORT, type Request } from "./packet.ts";
import { manual, readSetpoint } from "./streamed.ts";

const [SETPOINT, META] = [0, 1];
const [NOTIFY_STOP, NOTIFY_STOP_SIZE] = [0, 5];

/** Chooses between the stream and the planner. The stream wins, until the host says that it ends. */
export class Commander {
  order: Order = { off: "it has had no setpoint" };
  /** When that was given. */
  given = 0;
  isStreamed = false;
  /** Port 3 gives no thrust until it has been asked for none. */
  private isThrustLocked = true;
  private readonly planner: HighLevel;
  private readonly estimate: Kinematics;
  private readonly version: number;

  constructor(planner: HighLevel, estimate: Kinematics, version: number) {
    this.planner = planner;
    this.estimate = estimate;
    this.version = version;
  }

  handle(request: Request, now: number): void {
    if (request.channel === SETPOINT) {
      const isAttitude = request.port === PORT.attitude;
      this.order = isAttitude ? this.readAttitude(request) : readSetpoint(request, this.version);
      [this.given, this.isStreamed] = [now, true];
      this.planner.stop("its stream ended with no high-level command to follow");
    } else if (request.port === PORT.setpoint && request.channel === META) {
      if (request.data[0] !== NOTIFY_STOP) return;
      if (request.size !== NOTIFY_STOP_SIZE) {
        throw new FirmwareFault(`a notify-stop has ${request.size} bytes, not ${NOTIFY_STOP_SIZE}`);
      }
      this.planner.startFrom(this.estimate);
      this.isStreamed = false;
    }
  }

  /** An outranked planner still runs, unheeded. One that is heeded feeds the watchdog, even idle. */
  step(now: number, canFly: boolean): void {
    const { planner } = this;
    if (!canFly && planner.state !== "idle") planner.stop("the supervisor forbade flight");
    planner.isBlocked = !canFly;
    if (!canFly) return;
    const setpoint = planner.setpointAt(now, this.estimate);
    if (this.isStreamed) return;
    this.order = setpoint ? toFollow(setpoint) : { off: planner.cause };
    this.given = now;
  }

  private readAttitude(request: Request): Order {
    if (request.uint16(12) === 0) this.isThrustLocked = false;
    return this.isThrustLocked ? { off: "its thrust is locked" } : manual(request, 0, -1);
  }
}
