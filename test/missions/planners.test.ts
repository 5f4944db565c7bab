import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { compile } from "../../index.ts";
import { BACKENDS } from "../../runtime/registry.ts";
import { compileText, expectSafe, poseAt, timesOf } from "../support/compile.ts";
import { needsShared, sharedPath } from "../support/shared.ts";

const folder = fileURLToPath(new URL("../../missions/planners/", import.meta.url));
/** These rooms are for vehicles that `primitives` is not. */
const PLANNERS = [...BACKENDS.planner.keys()].filter((name) => name !== "primitives");
const ROOMS = ["narrow-passage", "bug-trap", "window"];

/** The planner that was named must be the one that did the work. */
function expectMove(compiled, planner) {
  const plan = expectSafe(compiled);
  const leg = plan.legs.findLast(({ step }) => step === "move");
  expect(leg.method).toBe(planner);
  return { plan, leg };
}

describe.for(PLANNERS)("%s", (planner) => {
  test.for(ROOMS.flatMap((room) => ["1", "5"].map((robots) => [room, robots])))(
    "solves the %s for %s",
    async ([room, robots]) => {
      const set = { method: `${planner}()`, robots };
      expectMove(await compile(`${folder}${room}.mission`, { set }), planner);
    },
  );

  test.for([0, 1, 2])("solves benchmark problem %i", async (index, context) => {
    needsShared(context);
    const file = readFileSync(sharedPath("benchmarks", "single-robot-problems.json"), "utf8");
    const { bounds, boxes, cylinders, robotRadius, start, goal, optimalLength } =
      JSON.parse(file).problems[index];
    const flies = start.length === 3;
    const at = (point) => `(${point.join(", ")}) m`;
    const obstacles = [
      ...boxes.map(({ min, max }) => `box(${at(min)}, ${at(max)})`),
      ...cylinders.map(({ center, radius }) => `cylinder(${at(center)}, radius: ${radius} m)`),
    ];
    const compiled = await compileText(`
      map room {
        bounds: box((0, 0, 0) m, ${at([...bounds.max, 1].slice(0, 3))})
        obstacles: [${obstacles.join(", ")}]
      }
      vehicle ball from ${flies ? "crazyflie" : "rover"} { radius: ${robotRadius} m, tracking_error: 0 m }
      swarm solo { vehicle: ball, start: [${at(start.slice(0, 2))}] }
      mission trial on room {
        ${flies ? `solo takeoff to ${start[2]} m` : ""}
        solo move to ${at(goal)} { planner: ${planner} }
      }`);
    const { plan, leg } = expectMove(compiled, planner);
    const path = timesOf(leg).map((time) => poseAt(plan, 0, time).slice(0, 3));
    const length = path
      .slice(1)
      .reduce((sum, to, at) => sum + Math.hypot(...to.map((v, axis) => v - path[at][axis])), 0);
    goal.forEach((value, axis) => expect(path.at(-1)[axis]).toBeCloseTo(value, 6));
    expect(length).toBeGreaterThan(0.999 * optimalLength);
    expect(length).toBeLessThan((planner === "shortest" ? 1.03 : 1.5) * optimalLength);
  });

  test.for(["oval20", "random20"])("swaps Roger's four drones on %s", async (name, context) => {
    needsShared(context);
    const files = { "room.map": readFileSync(sharedPath("data", "voxel", `${name}.map`), "utf8") };
    const compiled = await compileText(
      `fn centre(cell: direction) = (cell + (0.5, 0.5, 0.5)) * 30 cm
      let low = [centre((14, 1, 0)), centre((1, 1, 0))]
      let high = [centre((1, 25, 6)), centre((14, 25, 6))]
      map room = load_map("room.map", cell: 30 cm)
      swarm drones { vehicle: crazyflie, start: [(4.35, 0.45), (0.45, 0.45), (0.45, 7.65), (4.35, 7.65)] m }
      mission swap on room {
        drones takeoff to 15 cm
        drones move to [low[0], low[1], high[0], high[1]]
        drones move to [high[0], high[1], low[0], low[1]] { planner: ${planner} }
      }`,
      { files },
    );
    expectMove(compiled, planner);
  });
});

describe.for([...BACKENDS.smoothing.keys()])("smooth: %s", (smoothing) => {
  test.for(["shortest", "lacam"])("flies the routes of %s", async (planner) => {
    const set = { method: `${planner}()`, curve: `${smoothing}()`, robots: "3" };
    const { plan, leg } = expectMove(await compile(`${folder}bug-trap.mission`, { set }), planner);
    // Of the samples between setting off and arriving, those at which the first robot all but stands.
    const speeds = timesOf(leg).map((time) => Math.hypot(...poseAt(plan, 0, time, 1).slice(0, 3)));
    const moving = speeds.slice(
      speeds.findIndex((speed) => speed > 0.1),
      speeds.findLastIndex((speed) => speed > 0.1),
    );
    const stops = moving.filter((speed, at) => speed < 0.01 && moving[at - 1] >= 0.01).length;
    if (smoothing === "none") expect(stops).toBeGreaterThan(3);
    else expect(stops).toBeLessThan(2);
  });
});
