// Logs a flight of simulated robots, as `skein fly` would log real ones.
import { allowancesOf, resolveConditions } from "../../../runtime/drivers/sim/conditions.ts";
import { SimulatedDriver } from "../../../runtime/drivers/sim/simulated-driver.ts";
import { VirtualClock } from "../../../runtime/executor/clock.ts";
import { execute } from "../../../runtime/executor/execute.ts";
import { FlightLog } from "../../../tools/log/flight-log.ts";

export const OPENED = new Date("2026-03-14T09:26:53Z");

/** `truth` has, for each tick, its time and where each robot really was. */
export async function record(path, { plan, sources = new Map() }, options = {}) {
  const { clock = new VirtualClock(), onTick, onFailure, virtual, ...given } = options;
  const conditions = resolveConditions(plan, { model: "kinematic", ...given });
  const driver = new SimulatedDriver(plan, conditions);
  const log = FlightLog.open(path, { plan, sources, startedAt: OPENED, virtual, onFailure });
  log.note("info", "preflight passed");
  const truth = [];
  const outcome = await execute(plan, {
    drivers: [driver],
    clock,
    operator: { continues: () => true },
    allowances: allowancesOf(conditions),
    onTick(tick, commands, swarm, soFar) {
      const poses = driver.robots.map((robot) => {
        const pose = new Float64Array(4);
        driver.locate(robot, tick.now, pose);
        return pose;
      });
      truth.push({ time: tick.now, poses });
      log.tick(tick, commands, onTick?.(tick, swarm, log) ?? swarm, soFar);
    },
  });
  await log.close(outcome);
  return { outcome, truth, failure: log.failure };
}
