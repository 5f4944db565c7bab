// One EyeBot, from its checks to its last stop.
import { formatLength, formatPoint, formatTime } from "../../../compiler/ir/format.ts";
import { type Mission, vehicleOf } from "../../../compiler/ir/mission.ts";
import { Chart } from "../../executor/chart.ts";
import type { Clock } from "../../executor/clock.ts";
import type { Command, RobotState, Telemetry } from "../../executor/driver.ts";
import { headingOf, TICK } from "../../executor/model.ts";
import { Solids } from "../../geometry/solids.ts";
import { dot, type Position, wrapAngle } from "../../geometry/vector.ts";
import { isCharted } from "../../sensing/charted.ts";
import { raysOf } from "../../sensing/echoes.ts";
import { Sounder } from "../../sensing/sounder.ts";
import { type Checker, checkStart, NO_POSE, RobotFault } from "../checklist.ts";
import { type Fix, yawOf } from "../live.ts";
import { BEARINGS, type Order, PROTOCOL, WATCHDOG } from "./protocol.ts";
import type { Session } from "./session.ts";

/** Seconds: for measuring a link, for an order to be obeyed, and of silence after which it is lost. */
const [SURVEY, ANSWER, PATIENCE] = [4, 3, 2 * WATCHDOG];
/** The share of packets that must get through, and the seconds that a round trip may take. */
const [LEAST_QUALITY, SLOWEST] = [0.6, 0.2];
/** Radians by which a range finder may differ from one of the agent's. */
const ALIKE = 0.01;

export class Robot {
  readonly session: Session;
  /** The tracker's latest. */
  fix: Fix | undefined;
  /** It is sent nothing but stops from now on. */
  isHalted = false;
  private readonly mission: Mission;
  private readonly index: number;
  private readonly clock: Clock;
  private readonly sounder: Sounder;
  private readonly chart: Chart;
  /** For each of the vehicle's range finders, which of the agent's it is. */
  private readonly finders: number[];

  constructor(mission: Mission, index: number, session: Session, clock: Clock) {
    const { world } = mission;
    const vehicle = vehicleOf(mission, index);
    [this.mission, this.index, this.session, this.clock] = [mission, index, session, clock];
    this.sounder = new Sounder(vehicle, world.span);
    this.chart = new Chart([new Solids(world.obstacles.filter(({ hidden }) => !hidden))]);
    this.finders = raysOf(vehicle).map(({ bearing }) =>
      BEARINGS.findIndex((own) => Math.abs(wrapAngle(own - bearing)) < ALIKE),
    );
  }

  async inspect(check: Checker, mocap: boolean): Promise<void> {
    const isHeard =
      (await check("link", () => this.checkLink())) &&
      (await check("agent", () => this.checkAgent()));
    if (!isHeard) return;
    await check("sensors", () => this.checkSensors());
    await check("position", () => this.place(mocap));
  }

  /** Sets its odometry. Without a tracker, nothing can tell whether it is where it should be. */
  async place(mocap: boolean): Promise<string> {
    const { start, heading } = this.mission.robots[this.index];
    if (mocap && !(await this.until(() => this.fix !== undefined, ANSWER))) {
      throw new RobotFault(NO_POSE);
    }
    const [x, y] = this.fix?.position ?? start;
    const found = this.fix && checkStart(this.mission, this.index, [x, y, 0]);
    await this.demand("place", [x, y, (this.fix && yawOf(this.fix)) ?? heading]);
    this.session.hasRestarted = false;
    const facing = `facing ${Math.round((heading * 180) / Math.PI)} deg`;
    return (
      found ?? `NOT MEASURED: see that it stands at ${formatPoint([start[0], start[1]])}, ${facing}`
    );
  }

  /** Repeats an order until it is obeyed. Rejects with a `RobotFault`. */
  async demand(verb: Order["verb"], values?: readonly number[]): Promise<void> {
    const { session, clock } = this;
    for (const end = clock.now() + ANSWER; clock.now() < end;) {
      const serial = session.send(verb, values);
      const isObeyed = (): boolean =>
        session.state?.answered === serial && session.state.obeyed === serial;
      if (await this.until(isObeyed, TICK + session.pings.roundTrip, false)) return;
    }
    throw new RobotFault(
      session.state?.obeyed === -1 ? "another program is driving it" : "its agent does not obey",
    );
  }

  take({ setpoint: { pose, velocity }, abandoned }: Command): void {
    this.isHalted ||= abandoned === true;
    if (this.isHalted) this.session.send("stop");
    else
      this.session.send("go", [
        pose[0],
        pose[1],
        pose[3],
        dot(velocity, headingOf(pose[3])),
        velocity[3],
      ]);
  }

  correct(fix: Fix): void {
    const yaw = yawOf(fix);
    this.session.send("place", [
      fix.position[0],
      fix.position[1],
      ...(yaw === undefined ? [] : [yaw]),
    ]);
  }

  /** `origin` is the clock's reading when the flight began. `isRobot` tells an echo that is of another robot. */
  report(origin: number, isRobot: (echo: Position) => boolean): Telemetry {
    const { session, mission, chart, sounder, index: robot } = this;
    const { time, values } = session.state!;
    const [x, y, yaw, speed, turnRate, ...readings] = values;
    const [east, north] = headingOf(yaw);
    const state: RobotState = {
      robot,
      measured: time - origin,
      pose: Float64Array.of(x, y, 0, yaw),
      velocity: Float64Array.of(speed * east, speed * north, 0, turnRate),
    };
    const ranges = raysOf(vehicleOf(mission, robot)).map(({ range }, ray) => {
      const reading = readings[this.finders[ray]];
      return reading > 0 && reading < range ? reading : Infinity;
    });
    sounder.hear(
      state,
      ranges,
      (echo) => isCharted(chart, mission.world.bounds, echo) || isRobot(echo),
    );
    return { ...this.health(), state, ranges, sensed: sounder.marks.all };
  }

  /** Orders are counted too, so that a time in which this process sent none is not held against it. */
  private health(): Pick<Telemetry, "status" | "reason"> {
    const { hasRestarted, obeyed, sent, state, pings } = this.session;
    if (hasRestarted)
      return { status: "failed", reason: "its agent has restarted, and lost its place" };
    if (state!.obeyed === -1) return { status: "failed", reason: "another program is driving it" };
    const isLost = sent - obeyed > PATIENCE && pings.unanswered * TICK > PATIENCE / 2;
    return isLost
      ? { status: "lost", reason: `no answer for ${formatTime(PATIENCE)}` }
      : { status: "active" };
  }

  private async checkLink(): Promise<string> {
    const { pings } = this.session;
    if (this.mission.robots[this.index].link?.name === "udp_listen") {
      throw new RobotFault(
        "its agent speaks only when spoken to: give it a `udp` link to the robot's address",
      );
    }
    await this.until(() => pings.isMeasured, SURVEY);
    if (!this.session.state) {
      throw new RobotFault(
        "no answer: check that its agent runs, at this address and with this key. `skein agent` writes it",
      );
    }
    if (pings.quality >= LEAST_QUALITY && pings.roundTrip <= SLOWEST) return pings.description;
    throw new RobotFault(`${pings.description}: move nearer, or use a better network`);
  }

  private async checkAgent(): Promise<string> {
    const { protocol } = this.session.state!;
    if (protocol !== PROTOCOL) {
      throw new RobotFault(
        `it speaks protocol ${protocol}, and not ${PROTOCOL}: build the one that \`skein agent\` writes`,
      );
    }
    await this.demand("stop");
    return "it holds the key; its battery is unknown, so no battery failsafe can fire";
  }

  private checkSensors(): string {
    const vehicle = vehicleOf(this.mission, this.index);
    if (vehicle.model !== "unicycle")
      throw new RobotFault(`\`${vehicle.name}\` is not a unicycle, as an EyeBot is`);
    if (this.finders.includes(-1)) {
      throw new RobotFault(
        `the agent reads range finders at 0, 90 and -90 deg, and \`${vehicle.name}\` has another`,
      );
    }
    const readings = this.session.state!.values.slice(5);
    return ["front", "left", "right"]
      .map((name, at) => `${name} ${readings[at] > 0 ? formatLength(readings[at], 2) : "none"}`)
      .join(", ");
  }

  /** With `polls`, it is sent stops meanwhile. */
  private async until(isSo: () => boolean, seconds: number, polls = true): Promise<boolean> {
    const { clock, session } = this;
    for (const end = clock.now() + seconds; !isSo() && clock.now() < end;) {
      if (polls && clock.now() - session.sent >= TICK) session.send("stop");
      await clock.sleepUntil(clock.now() + TICK / 5);
    }
    return isSo();
  }
}
