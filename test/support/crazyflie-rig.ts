// Emulated Crazyflies in virtual time, the links to them, and a flight through the real driver.
import { parseLink } from "../../compiler/ir/link.ts";
import { CrazyflieDriver } from "../../runtime/drivers/crazyflie/crazyflie-driver.ts";
import { CrazyflieEmulator } from "../../runtime/drivers/crazyflie/emulator/emulator.ts";
import { START_SKEW } from "../../runtime/drivers/crazyflie/onboard/skew.ts";
import { execute } from "../../runtime/executor/execute.ts";
import { Trajectory } from "../../runtime/trajectory/trajectory.ts";
import { Sensing } from "../../tools/fly/sensing.ts";
import { linkOpener } from "../../tools/links/open.ts";
import { FakeDongle } from "./fake-dongle.ts";
import { Scheduler } from "./scheduler.ts";

export function radioUriOf(robot) {
  return `radio://0/80/2M/E7E7E7E7${(robot + 1).toString(16).padStart(2, "0")}`;
}

/**
 * Takes the emulator's options. With `radio`, which holds a FakeDongle's, the links go through the
 * radio code. `tamper(robot, packet, isUp)` may give another packet in its place, or none.
 */
export class Rig {
  clock = new Scheduler();
  /** Of each step since the first motor started: the emulator's time, the executor's tick, the truths. */
  steps = [];
  checks = [];

  constructor(plan, { radio, tamper, ...emulation } = {}) {
    const { clock } = this;
    const robots = plan.robots.map((_, robot) => robot);
    Object.assign(this, { plan, robots, tamper });
    this.emulator = new CrazyflieEmulator(plan.mission, robots, { ...emulation, clock });
    if (radio) {
      const drones = robots.map((robot) => ({ robot, uri: radioUriOf(robot) }));
      this.dongle = new FakeDongle(this.emulator, drones, {
        seed: emulation.seed,
        ...radio,
        clock,
      });
      this.opener = linkOpener({ clock, findDongle: () => this.dongle });
    }
    const open = (robot) => this.open(robot);
    this.driver = new CrazyflieDriver({ robots, clock, open, mocap: emulation.mocap });
    this.emulator.onStep((time) => {
      const age = clock.now() - this.latest?.ticked;
      if (time > 0) this.steps.push({ time, age, ...this.latest, truths: this.truths });
    });
    void this.emulator.run();
  }

  get truths() {
    return this.robots.map((robot) => this.emulator.truthOf(robot));
  }

  async open(robot) {
    const link = this.opener
      ? await this.opener.open(parseLink(radioUriOf(robot)))
      : this.emulator.linkTo(robot);
    const pass = (isUp, next) => (packet, deadline) => {
      const passed = this.tamper ? this.tamper(robot, packet, isUp) : packet;
      if (passed) next(passed, deadline);
    };
    const send = pass(true, (packet, deadline) => link.send(packet, deadline));
    return { ...link, send, listen: (listener) => link.listen(pass(false, listener)) };
  }

  /** Does something once, that many seconds after the first motor starts. */
  at(time, act) {
    let isDone = false;
    this.emulator.onStep((now) => {
      if (isDone || now < time) return;
      isDone = true;
      act();
    });
  }

  /** Gives the checks that failed. */
  async preflight() {
    this.checks = await this.driver.preflight(this.plan, () => {});
    return this.checks.filter(({ passed }) => !passed);
  }

  /** Gives the executor's outcome, once what a drone was left doing has had time to show. */
  async fly(operator = {}) {
    const { plan, driver, clock } = this;
    const sensing = new Sensing(plan, { sources: [] });
    const read = driver.read.bind(driver);
    driver.read = (now) => read(now).map((telemetry) => sensing.ofReal(telemetry));
    await this.preflight();
    const outcome = await execute(plan, {
      drivers: [driver],
      clock,
      operator: { continues: () => true, ...operator },
      allowances: driver.allowances,
      isReal: true,
      onTick: (tick, commands) => {
        this.latest = { tick, ticked: clock.now(), onPlan: commands.every(({ onPlan }) => onPlan) };
      },
    });
    await clock.sleep(2.5);
    return outcome;
  }

  /**
   * The most metres by which any drone was from its proven path while the plan was played, at any
   * time from the start skew behind the plan to the plan's own.
   */
  get stray() {
    const paths = this.plan.robots.map(({ pieces }) => new Trajectory(pieces));
    const place = new Float64Array(4);
    let worst = 0;
    for (const { tick, onPlan, age, truths } of this.steps) {
      if (!onPlan) continue;
      const time = Math.min(tick.until, tick.time + (tick.waiting ? 0 : age));
      truths.forEach(({ pose }, robot) => {
        const gaps = [0, 0.25, 0.5, 0.75, 1].map((share) => {
          paths[robot].sample(Math.max(0, time - share * START_SKEW), place);
          return Math.hypot(pose[0] - place[0], pose[1] - place[1], pose[2] - place[2]);
        });
        worst = Math.max(worst, Math.min(...gaps));
      });
    }
    return worst;
  }

  stop() {
    this.emulator.stop();
    this.clock.stop();
  }
}
