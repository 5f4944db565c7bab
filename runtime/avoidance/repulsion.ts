// Version 2 of Mohr's boundary and non-collision rules (section 3.2.2): a push is added.
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Vector3 } from "../../compiler/ir/world.ts";
import type { StrategyKind } from "../executor/brief.ts";
import { shorten } from "../executor/model.ts";
import { demand, pursue } from "../executor/pursuit.ts";
import { advance, dot, norm } from "../geometry/vector.ts";
import { Zones } from "./zones.ts";

/** The most push, as a multiple of the speed. */
const MOST = 2;

/** Equations 20 and 23. At the safety radius and within it, the push is the most. */
function strength(gain: number, room: number): number {
  return room > 0 ? Math.min(MOST, gain / room) : MOST;
}

export const repulsion: StrategyKind = {
  make(given, brief) {
    const zones = new Zones(given, brief);
    const gain = argumentOf(given, "gain", "quantity");
    const boundaryGain = argumentOf(given, "boundary_gain", "quantity");
    return {
      steer(setpoint, perception) {
        const [walls, neighbours] = [zones.walls(perception), zones.neighbours(perception)];
        if (walls.length + neighbours.length === 0) return;
        const wanted = shorten(pursue(setpoint, perception.self), brief.body.limits.speed);
        let velocity: Vector3 = [...wanted];
        for (const { gap, zone, safety, away, velocity: theirs } of neighbours) {
          const halfway = (zone + safety) / 2;
          // In the thesis only a robot's own speed counts, so one that hovers never yields.
          const speed = Math.max(norm(wanted), dot(theirs, away));
          const share = strength(gain ?? halfway * (halfway - safety), gap * (gap - safety));
          velocity = advance(velocity, away, share * speed);
        }
        for (const { axis, inward, gap, zone } of walls)
          velocity[axis] +=
            inward * Math.abs(wanted[axis]) * strength(boundaryGain ?? zone / 2, gap);
        demand(setpoint, perception.self, velocity);
      },
    };
  },
};
