// The parameters that a flight depends on. Those that must differ are changed for that flight only.
import { formatLength, formatNumber, formatTime } from "../../../../compiler/ir/format.ts";
import { RobotFault } from "../../checklist.ts";
import type { Course } from "../course.ts";
import { findParameter, type Parameter, readParameter, writeParameter } from "../link/requests.ts";
import type { Session } from "../link/session.ts";
import { LOSS_ACTIONS } from "../protocol/numbers.ts";

/** Seconds for which the last setpoint stays in force. The guard allows for no more. */
export const LOSS_TIME = 1;
/** Less would take an ordinary run of lost packets for a lost link. */
const LEAST_LOSS_TIME = 0.5;
const FENCE_ACTIONS = ["nothing", "a warning", "hold", "return", "terminate", "land"];
/** Of `EKF2_EV_CTRL`: a tracker's position is used, across and up. */
const TRACKED = 1 | 2;

export class Settings {
  lossTime = LOSS_TIME;
  private readonly session: Session;
  private readonly changes: { found: Parameter; wanted: number }[] = [];
  private readonly changed: Parameter[] = [];

  constructor(session: Session) {
    this.session = session;
  }

  /** The other actions need a pilot, fall, or send every vehicle home at one height. */
  async checkFailsafe(): Promise<string> {
    const action = await readParameter(this.session, "COM_OBL_RC_ACT");
    const time = await readParameter(this.session, "COM_OF_LOSS_T");
    const name = LOSS_ACTIONS[action.paramValue] ?? "unknown";
    const notes: string[] = [];
    if (name !== "land" && name !== "hold") {
      this.changes.push({ found: action, wanted: LOSS_ACTIONS.indexOf("land") });
      notes.push(`COM_OBL_RC_ACT is ${action.paramValue} (${name})`);
    }
    if (time.paramValue > LOSS_TIME || time.paramValue < LEAST_LOSS_TIME) {
      this.changes.push({ found: time, wanted: LOSS_TIME });
      notes.push(`COM_OF_LOSS_T is ${formatNumber(time.paramValue)}`);
    } else this.lossTime = time.paramValue;
    const rule = `${name === "hold" ? "holds" : "lands"} after ${formatTime(this.lossTime)} without setpoints`;
    return notes.length === 0 ? rule : `${rule}, for this flight: ${notes.join(" and ")}`;
  }

  async checkLimits({ rates }: Course): Promise<string> {
    if ((await this.read("MAV_FWDEXTSP")) === 0) {
      throw new RobotFault("it ignores setpoints: set MAV_FWDEXTSP to 1");
    }
    const needs = {
      MPC_XY_VEL_MAX: rates.speed,
      MPC_Z_VEL_MAX_UP: rates.climb,
      MPC_Z_VEL_MAX_DN: rates.descent,
    };
    for (const [name, needed] of Object.entries(needs)) {
      const limit = await this.read(name);
      if (Math.fround(needed) <= limit) continue;
      throw new RobotFault(
        `${name} is ${formatNumber(limit)} m/s, and the plan needs ${formatNumber(needed)}: raise it, or slow the mission's vehicle`,
      );
    }
    return "its speed limits allow the plan";
  }

  /** Says what the vehicle does at its fence. */
  async checkCeiling(ceiling: number, { track }: Course): Promise<string> {
    const found = await readParameter(this.session, "GF_MAX_VER_DIST");
    const top = track.points.reduce((most, [, , z]) => Math.max(most, z), 0);
    const isOwn = found.paramValue > 0 && found.paramValue <= ceiling;
    if (isOwn && found.paramValue < top + track.error) {
      throw new RobotFault(
        `GF_MAX_VER_DIST is ${formatLength(found.paramValue)}, and the plan may reach ${formatLength(top + track.error)}: raise it, or fly lower`,
      );
    }
    if (!isOwn) this.changes.push({ found, wanted: ceiling });
    const action = FENCE_ACTIONS[await this.read("GF_ACTION")] ?? "unknown";
    return `ceiling ${formatLength(isOwn ? found.paramValue : ceiling)}; on a breach: ${action}`;
  }

  /** PX4 keeps this circle round its home, whatever fence it is sent. */
  async demandRange({ track: { points, error } }: Course): Promise<void> {
    const limit = await this.read("GF_MAX_HOR_DIST");
    const [east, north] = points[0];
    const reach =
      error + points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - east, y - north)), 0);
    if (limit <= 0 || reach <= limit) return;
    throw new RobotFault(
      `GF_MAX_HOR_DIST is ${formatLength(limit)}, and the plan may go ${formatLength(reach)} from its start: raise it, or stay nearer`,
    );
  }

  async demandTracked(): Promise<void> {
    if (((await this.read("EKF2_EV_CTRL")) & TRACKED) === TRACKED) return;
    throw new RobotFault(
      "it does not use a tracker's poses: set EKF2_EV_CTRL to 11, EKF2_HGT_REF to 3 and EKF2_GPS_CTRL to 0, and restart it",
    );
  }

  async checkCamera(): Promise<string> {
    const mode = await findParameter(this.session, "TRIG_MODE");
    return mode?.paramValue
      ? "its trigger is on"
      : "TRIG_MODE is off, so `photograph` will do nothing";
  }

  async apply(): Promise<void> {
    for (const { found, wanted } of this.changes) {
      this.changed.push(found);
      await writeParameter(this.session, { ...found, paramValue: wanted });
    }
  }

  async restore(): Promise<void> {
    for (const found of this.changed.splice(0)) await writeParameter(this.session, found);
  }

  private async read(name: string): Promise<number> {
    return (await readParameter(this.session, name)).paramValue;
  }
}
