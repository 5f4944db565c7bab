import fc from "fast-check";
import { expect, test } from "vitest";
import { createState } from "../../../runtime/executor/driver.ts";
import { bodyOf } from "../../../runtime/reactive/briefing.ts";
import { Docking } from "../../../runtime/reactive/docking.ts";
import { DRONE, ROVER } from "../../support/hand-plan.ts";

test("from any state, docking ends exactly on the berth, within the vehicle's limits", () => {
  const part = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
  const vehicles = fc.constantFrom(DRONE, ROVER, { ...ROVER, model: "unicycle" });
  const property = fc.property(
    vehicles,
    part,
    part,
    part,
    part,
    part,
    (vehicle, x, y, z, yaw, speed) => {
      const position = [x, y, vehicle === DRONE ? 2 + z : 0];
      const state = createState(
        0,
        { position: [0, 0, vehicle === DRONE ? 2 : 0], yaw: 3 * yaw },
        0,
      );
      state.velocity.set([0.9 * speed * Math.cos(3 * yaw), 0.9 * speed * Math.sin(3 * yaw)]);
      const docking = new Docking(bodyOf(vehicle), { position, yaw: 1 });
      let [fastest, hardest, slip] = [0, 0, 0];
      for (let tick = 0; tick < 400 && !docking.isDocked(state); tick++) {
        const before = state.velocity.slice(0, 3);
        docking.propose(state);
        const [vx, vy, vz] = state.velocity;
        fastest = Math.max(fastest, Math.hypot(vx, vy, vz), Math.abs(vz) / vehicle.maxClimb);
        hardest = Math.max(
          hardest,
          20 * Math.hypot(vx - before[0], vy - before[1], vz - before[2]),
        );
        slip = Math.max(
          slip,
          Math.abs(vy * Math.cos(state.pose[3]) - vx * Math.sin(state.pose[3])),
        );
      }
      position.forEach((value, axis) => expect(state.pose[axis]).toBeCloseTo(value, 8));
      expect(Math.cos(state.pose[3] - 1)).toBeCloseTo(1, 12);
      expect(Math.hypot(...state.velocity)).toBeLessThan(1e-8);
      expect(fastest).toBeLessThanOrEqual(1);
      expect(hardest).toBeLessThanOrEqual(vehicle.maxAcceleration);
      if (vehicle.model === "unicycle") expect(slip).toBeLessThan(1e-6);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 300 });
});
