// Version 1 of Mohr's boundary and non-collision rules (section 3.2.1): the velocity is scaled down.
import type { StrategyKind } from "../executor/brief.ts";
import { shorten } from "../executor/model.ts";
import { demand, pursue } from "../executor/pursuit.ts";
import { scale } from "../geometry/vector.ts";
import { Zones } from "./zones.ts";

export const slowdown: StrategyKind = {
  make(given, brief) {
    const zones = new Zones(given, brief);
    return {
      steer(setpoint, perception) {
        const [walls, neighbours] = [zones.walls(perception), zones.neighbours(perception)];
        if (walls.length + neighbours.length === 0) return;
        const velocity = shorten(pursue(setpoint, perception.self), brief.body.limits.speed);
        // Beyond the boundary the factor is negative, and turns the robot back.
        for (const { axis, inward, gap, zone } of walls)
          if (inward * velocity[axis] < 0) velocity[axis] *= gap / zone;
        const factor = neighbours.reduce(
          (product, { gap, zone, safety }) =>
            gap > safety ? (product * (gap - safety)) / (zone - safety) : 0,
          1,
        );
        demand(setpoint, perception.self, scale(velocity, factor));
      },
    };
  },
};
