import { FreeSpace } from "../../../runtime/geometry/free-space.ts";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { Budget } from "../../../runtime/planners/budget.ts";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { shortest } from "../../../runtime/planners/route/shortest.ts";

export function findRoute(space, from, to) {
  const search = { arguments: {}, random: seededRandom(0), budget: new Budget(5e6) };
  return shortest.findRoutes({ space, from, to }, search)[0];
}

export function planeOf(shapes, clearance, [minX, minY, maxX, maxY], z = 1, parked = []) {
  const region = { min: [minX, minY, z], max: [maxX, maxY, z] };
  const solids = new Solids(shapes.map((shape) => ({ shape })));
  return new FreeSpace({ region, solids, clearance, parked });
}

export function surveyorsAt(space, starts, speed = 1, acceleration = 2) {
  return starts.map(([x, y]) => ({
    space,
    from: [x, y, space.region.min[2]],
    speed,
    acceleration,
  }));
}

/** Three PX4 drones at 20 m over a five-sided crop with a mast in it. */
export function fieldSurvey() {
  const mast = { kind: "cylinder", centre: [90, 60], radius: 6, heights: [0, 35] };
  const space = planeOf([mast], 3.4, [-26.6, -26.6, 226.6, 156.6], 20);
  const area = {
    kind: "prism",
    outline: [
      [0, 0],
      [200, 0],
      [200, 90],
      [120, 130],
      [0, 130],
    ],
  };
  const surveyors = surveyorsAt(
    space,
    [
      [-12, -15],
      [-4, -15],
      [4, -15],
    ],
    4,
    1.5,
  );
  return { area, swath: 15, surveyors, findRoute, keepOut: 7.5 };
}

/** A star-shaped area about 80 m across with holes, among obstacles that close nothing in. */
export function randomSurvey(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const star = (x, y, corners, least, most) =>
    Array.from({ length: corners }, (_, at) => {
      const [angle, radius] = [
        (2 * Math.PI * (at + 0.5 * random())) / corners,
        between(least, most),
      ];
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    });
  const outline = star(0, 0, 7 + (seed % 8), 20, 50);
  const holes = [star(-7, 0, 5, 3, 6), star(7, 2, 4, 3, 6)].slice(0, seed % 3);
  const spots = [-24, 0, 24].flatMap((x) => [-24, 0, 24].map((y) => [x, y]));
  const shapes = spots
    .filter(() => random() < 0.5)
    .map(([x, y], index) => {
      const size = between(1, 6);
      if (index % 3 === 0) return { kind: "cylinder", centre: [x, y], radius: size };
      if (index % 3 === 1) return { kind: "prism", outline: star(x, y, 4, size, size) };
      return { kind: "box", min: [x - size, y - 2], max: [x + size, y + 5] };
    });
  const space = planeOf(shapes, between(0.2, 3), [-70, -70, 70, 70]);
  const starts = Array.from({ length: 1 + (seed % 5) }, (_, at) => [4 * at - 20, -60]);
  const surveyors = surveyorsAt(space, starts, between(1, 4), 1.5);
  return {
    area: { kind: "prism", outline, holes },
    swath: between(3, 10),
    surveyors,
    findRoute,
    keepOut: 3,
  };
}
