// Flights that must recover from what their plan did not know.
import { expect, test } from "vitest";
import { simulate } from "../../../index.ts";
import { compileText } from "../../support/compile.ts";

async function flown(text, conditions = {}) {
  const { plan, diagnostics } = await compileText(text);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const { flight } = await simulate(plan, { model: "kinematic", metrics: false, ...conditions });
  expect(flight.report.collisions).toEqual([]);
  const { poses, robots } = flight.trace;
  const ends = plan.robots.map((_, robot) => [...poses.slice(-4 * (robots - robot)).slice(0, 3)]);
  return { ...flight.report, ends };
}

test("a drone that finds a table on its way down lands beside it, without waiting", async () => {
  const { diagnostics, events, duration, ends } = await flown(
    `map room {
  bounds: box((-2, -2, 0) m, (2, 2, 3) m)
  obstacles: [hidden(box((0.5, -0.5, 0) m, (1.5, 0.5, 0.6) m))]
}
swarm one { vehicle: crazyflie, start: [(-1.8, 0)] m }
mission hover on room {
  one takeoff to 2.6 m
  one move to (1, 0) m
  one hold 30 s
}`,
    { battery: 0.23 },
  );
  expect(diagnostics.map(({ code }) => code)).toEqual(["low-battery"]);
  expect(ends[0][2]).toBeCloseTo(0, 6);
  expect(duration - events.find(({ kind }) => kind === "battery").time).toBeLessThan(8);
});

test("after a search that loses a robot, the rest pass it on their way home", async () => {
  const { completed, events } = await flown(
    `map hall { bounds: box((-3, -4, 0) m, (9, 4, 2) m) }
swarm team { vehicle: crazyflie, count: 4, start: grid(spacing: 60 cm) at (0, 0) m }
target beacon = source((7, 2) m, signal: quadratic)
mission search on hall {
  team takeoff to 1 m
  team seek beacon
  team return
}`,
    { latency: 0.7, loss: 0.1, cuts: [{ robot: "team[0]", time: 7 }] },
  );
  expect(completed).toBe(true);
  expect(events.filter(({ kind }) => kind === "stall")).toEqual([]);
});

test("a team that wanders along a hidden wall is soon sent through its door", async () => {
  const { completed } = await flown(`map yard {
  bounds: box((-5, -3) m, (5, 3) m)
  obstacles: [hidden(box((0, -3) m, (0.2, -0.4) m)), hidden(box((0, 0.4) m, (0.2, 3) m))]
}
swarm team { vehicle: rover, count: 3, start: column(spacing: 80 cm) at (-3, 0) m }
mission through on yard { team move to (4, 0) m { avoid: orca, within: 60 s } }`);
  expect(completed).toBe(true);
});

test("a ring is turned off a post that is found in one of its places", async () => {
  const { completed, ends } = await flown(`map yard {
  bounds: box((-9, -6) m, (6, 6) m)
  obstacles: [hidden(cylinder((1.5, 0) m, radius: 30 cm))]
}
swarm team { vehicle: rover, count: 6, start: line(spacing: 80 cm) at (-5, 0) m }
mission ring on yard { team surround (3, 0) m { radius: 1.5 m, avoid: orca } }`);
  expect(completed).toBe(true);
  for (const [x, y] of ends) expect(Math.hypot(x - 3, y)).toBeCloseTo(1.5, 1);
});

test("a source that is found on the floor is a place for drones and rovers alike", async () => {
  const { completed, ends } = await flown(`map yard { bounds: box((-6, -6, 0) m, (6, 6, 3) m) }
swarm drones { vehicle: crazyflie, count: 3, start: circle(radius: 50 cm) at (0, 0) m }
swarm cart { vehicle: rover, start: [(3, -3)] m }
target beacon = source((3, 3, 0) m, signal: quadratic)
mission fetch on yard {
  drones takeoff to 1 m
  drones seek beacon
  drones surround beacon { radius: 1.5 m }
  cart move to beacon
}`);
  expect(completed).toBe(true);
  expect(Math.hypot(ends[3][0] - 3, ends[3][1] - 3)).toBeLessThan(0.1);
});
