import type { Plan } from "../../compiler/ir/plan.ts";
import { resolveConditions } from "../../runtime/drivers/sim/conditions.ts";
import { SimulatedDriver } from "../../runtime/drivers/sim/simulated-driver.ts";
import type { Driver } from "../../runtime/executor/driver.ts";

/** Flies some of a plan's robots in the simulator. Its copies of the rest stay on the floor, unread. */
export function virtualRobots(plan: Plan, robots: readonly number[]): Driver {
  const simulator = new SimulatedDriver(plan, resolveConditions(plan, {}));
  return {
    robots,
    holdsPlan: simulator.holdsPlan,
    prepare: () => simulator.prepare(),
    read(now) {
      const swarm = simulator.read(now);
      return robots.map((robot) => swarm[robot]);
    },
    send: (tick, commands) => simulator.send(tick, commands),
    act: () => simulator.act(),
    release: () => simulator.release(),
  };
}
