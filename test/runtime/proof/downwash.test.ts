import { expect, test } from "vitest";
import { prove } from "../../../runtime/proof/prove.ts";
import { DRONE, handPlan, route, SPAN } from "../../support/hand-plan.ts";
import { randomOf } from "./seeded.ts";

/** The point of an ellipsoid that lies furthest in a direction. */
function furthest(radii, direction) {
  const reach = Math.hypot(...radii.map((radius, axis) => radius * direction[axis]));
  return radii.map((radius, axis) => (radius * radius * direction[axis]) / reach);
}

test("unlike ellipsoids may pass with 1 mm between them, and not overlap by 2 µm", () => {
  for (let seed = 0; seed < 40; seed++) {
    const { between } = randomOf(seed);
    const drawRadii = () => [0, 1, 2].map(() => between(0.1, 0.6));
    const radii = [drawRadii(), seed % 2 ? drawRadii() : [0.1, 0.1, 0.1]];
    const [bearing, pitch] = [between(0, 6.3), between(-1.5, 1.5)];
    const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
    const normal = [cos * Math.cos(pitch), sin * Math.cos(pitch), Math.sin(pitch)];
    const [first, second] = radii.map((each) => furthest(each, normal));

    // One hovers, and the other passes in the plane that they would touch in.
    const codesAt = (gap) => {
      const [x, y, z] = normal.map((part, axis) => first[axis] + second[axis] + gap * part);
      const ends = [-1, 1.3].map((way) => [x - way * sin, y + way * cos, z + 2]);
      const routes = [route(9, [0, 0, 2], [0, 0, 2]), route(9, ...ends)];
      const plan = handPlan(routes, { vehicle: { ...DRONE, downwash: radii[0] } });
      const { vehicles, swarms, robots } = plan.mission;
      vehicles.push({ ...DRONE, radius: 0.1, downwash: seed % 2 ? radii[1] : undefined });
      swarms.push({ name: "others", vehicle: 1, span: SPAN });
      robots[1].swarm = 1;
      for (const vehicle of vehicles) vehicle.trackingError = 0;
      return prove(plan).diagnostics.map(({ code }) => code);
    };
    expect(codesAt(1e-3), `seed ${seed}`).toEqual([]);
    expect(codesAt(-2e-6), `seed ${seed}`).toEqual(["in-downwash"]);
  }
});
