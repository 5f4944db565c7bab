// Random scenes for the planners, and a judge of routes that shares no geometry with them.
import FlatQueue from "flatqueue";
import { expect } from "vitest";
import { distanceTo, norm } from "../../../support/audit-shapes.ts";
import { box, spaceOf } from "../../../support/problems.ts";

/** Room is measured exactly up to this many metres. */
const REACH = 0.4;

export const between = (random, low, high) => low + random() * (high - low);
export const apart = (a, b) => norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
export const measure = (route) =>
  route.slice(1).reduce((sum, point, at) => sum + apart(route[at], point), 0);

function boxAround(outline, heights?) {
  const sides = (pick) => [0, 1].map((axis) => pick(...outline.map((corner) => corner[axis])));
  return box(sides(Math.min), sides(Math.max), heights);
}

/** How much further than it must a point is from everything. For a downwash, only the sign is true. */
export function roomIn({ solids, clearance, parked }) {
  const shapes = solids.obstacles.map(({ shape }) => {
    const distance = distanceTo(shape);
    if (shape.kind !== "prism") return distance;
    // Prisms are slow to measure, and from afar the box around one will do.
    const around = distanceTo(boxAround(shape.outline));
    return (x, y, z, reach) => (around(x, y, z) > reach ? around : distance)(x, y, z);
  });
  return ([x, y, z]) => {
    let least = Infinity;
    for (const distance of shapes)
      least = Math.min(least, distance(x, y, z, clearance + REACH) - clearance);
    for (const { position, keepOut } of parked) {
      const [dx, dy, dz] = [x - position[0], y - position[1], z - position[2]];
      least = Math.min(least, norm(dx, dy, dz) - keepOut.distance);
      const radii = keepOut.downwash;
      if (radii)
        least = Math.min(
          least,
          (norm(dx / radii[0], dy / radii[1], dz / radii[2]) - 1) * Math.min(...radii),
        );
    }
    return least;
  };
}

/** The least room along a line, by samples that are `fine` apart wherever it is near something. */
export function leastRoom(room, from, to, fine) {
  const length = apart(from, to);
  let least = room(to);
  for (let gone = 0; gone < length && least > -fine;) {
    const at = (axis) => from[axis] + ((to[axis] - from[axis]) * gone) / length;
    const here = room([at(0), at(1), at(2)]);
    least = Math.min(least, here);
    gone += Math.max(fine, Math.min(REACH, here / 2));
  }
  return least;
}

export function expectSound(route, { space, from, to }, label = "") {
  expect(route, label).toBeDefined();
  expect([route[0], route.at(-1)], label).toEqual([from, to]);
  const room = roomIn(space);
  const { min, max } = space.region;
  const lines = route
    .slice(1)
    .map((point, at) => leastRoom(room, route[at], point, space.clearance / 50));
  expect(Math.min(...lines), label).toBeGreaterThan(-2e-8);
  const outside = route.flatMap((point) =>
    point.map((value, axis) => Math.max(min[axis] - value, value - max[axis])),
  );
  expect(Math.max(...outside), label).toBeLessThan(2e-8);
  expect(space.isRouteClear(route), label).toBe(true);
}

/**
 * A wall at any angle across a square, with one opening that is `spare` wider than the robot: a door
 * in a plane or in space, or a window. The ends are on either side.
 */
export function doorway(random, { side, height, clearance, spare, opening }) {
  const square = random() < 0.3;
  const angle = square ? (Math.floor(random() * 4) * Math.PI) / 2 : between(random, 0, 2 * Math.PI);
  const centre = [between(random, 0.35, 0.65) * side, between(random, 0.35, 0.65) * side];
  const place = (along, across) => [
    centre[0] + along * Math.cos(angle) - across * Math.sin(angle),
    centre[1] + along * Math.sin(angle) + across * Math.cos(angle),
  ];
  const half = clearance + spare / 2;
  const depth = between(random, 0.005, 0.3);
  const wall = (start, end, heights?) => {
    const outline = [
      place(start, -depth),
      place(end, -depth),
      place(end, depth),
      place(start, depth),
    ];
    return square ? boxAround(outline, heights) : { kind: "prism", outline, heights };
  };
  const planar = opening === "planar door";
  const level = between(random, 0.3, 0.7) * height;
  const shapes =
    opening === "window"
      ? [
          wall(-2 * side, -half),
          wall(half, 2 * side),
          wall(-half, half, [0, level - half]),
          wall(-half, half, [level + half, 2 * height]),
        ]
      : [wall(-2 * side, -half), wall(half, 2 * side)];
  const [low, high] = planar ? [level, level] : [clearance, height];
  const space = spaceOf(shapes, [0, 0, low], [side, side, high], clearance);
  const [from, to] = [-1, 1].map((sign) => [
    ...place(between(random, -0.24, 0.24) * side, sign * between(random, 0.1, 0.24) * side),
    between(random, low, high),
  ]);
  return { space, from, to };
}

/** A 5 m room with shapes of every kind and parked robots, some of which end near a height of 1 m. */
export function clutter(random, count, planar) {
  const place = () => [between(random, 0, 5), between(random, 0, 5)];
  const heights = () =>
    [undefined, [0, between(random, 0.8, 1.2)], [between(random, 0.8, 1.2), 3]][
      Math.floor(random() * 3)
    ];
  const makers = [
    ([x, y]) =>
      box([x, y], [x + between(random, 0.05, 1.5), y + between(random, 0.05, 1.5)], heights()),
    (centre) => ({
      kind: "cylinder",
      centre,
      radius: between(random, 0.05, 0.5),
      heights: heights(),
    }),
    ([x, y]) => ({
      kind: "sphere",
      centre: [x, y, between(random, 0.6, 1.4)],
      radius: between(random, 0.1, 0.6),
    }),
    ([x, y]) => {
      const turn = random() < 0.5 ? 1 : -1;
      const outline = [0, 1, 2, 3, 4].map((corner) => {
        const [angle, reach] = [
          (turn * (corner + 0.8 * random()) * 2 * Math.PI) / 5,
          between(random, 0.1, 1),
        ];
        return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
      });
      return { kind: "prism", outline, heights: heights() };
    },
  ];
  const shapes = Array.from({ length: count }, (_, index) => makers[index % 4](place()));
  const parked = Array.from({ length: count / 3 }, () => ({
    position: [...place(), between(random, 0.5, 1.5)],
    keepOut: { distance: 0.19, downwash: [0.24, 0.24, 0.6] },
  }));
  const [low, high] = planar ? [1, 1] : [0.5, 1.5];
  const space = spaceOf(shapes, [0, 0, low], [5, 5, high], between(random, 0.05, 0.2), parked);
  return { space, from: freePoint(random, space), to: freePoint(random, space) };
}

export function freePoint(random, space) {
  const room = roomIn(space);
  for (;;) {
    const point = space.region.min.map((low, axis) => between(random, low, space.region.max[axis]));
    if (room(point) > 0.02) return point;
  }
}

/** The last free point, to rounding, on the way from a free point towards a blocked one. */
export function touching(random, space, start) {
  const room = roomIn(space);
  const { min, max } = space.region;
  let blocked = start;
  while (room(blocked) >= 0) blocked = min.map((low, axis) => between(random, low, max[axis]));
  const at = (share) => start.map((value, axis) => value + share * (blocked[axis] - value));
  let share = 0;
  for (let step = 1e-3; step > 1e-15; step /= 2) while (room(at(share + step)) >= 0) share += step;
  return at(share);
}

/**
 * The length of a shortest route in a plane, from above: A* among points just outside
 * the free space's edge, found by sampling round every corner and centre. Infinite, if it finds none.
 */
export function sampledOptimum({ space, from, to }) {
  const room = roomIn(space);
  const { min, max } = space.region;
  const hubs = space.solids.obstacles.flatMap(({ shape }) => {
    if (shape.kind === "prism") return shape.outline;
    if (shape.kind !== "box") return [shape.centre];
    return [shape.min, shape.max, [shape.min[0], shape.max[1]], [shape.max[0], shape.min[1]]];
  });
  const points = [from, to];
  for (const [x, y] of [...hubs, ...space.parked.map(({ position }) => position)]) {
    for (let spoke = 0; spoke < 32; spoke++) {
      const angle = (spoke * Math.PI) / 16;
      const at = (reach) => [x + reach * Math.cos(angle), y + reach * Math.sin(angle), from[2]];
      let reach = 0;
      for (const step of [0.02, 0.001])
        while (reach < 0.8 && room(at(reach + step)) < 0) reach += step;
      const point = at(1.006 * (reach + 0.001));
      const inside = point.every((value, axis) => value >= min[axis] && value <= max[axis]);
      if (reach > 0 && inside && room(point) > 0) points.push(point);
    }
  }
  const closed = new Set();
  const open = new FlatQueue<number[]>();
  open.push([0, 0, 0], 0);
  for (let edge = open.pop(); edge; edge = open.pop()) {
    const [last, next, cost] = edge;
    if (closed.has(next) || leastRoom(room, points[last], points[next], 0.004) < 0) continue;
    if (next === 1) return cost;
    closed.add(next);
    points.forEach((point, onward) => {
      const total = cost + apart(points[next], point);
      if (!closed.has(onward)) open.push([next, onward, total], total + apart(point, to));
    });
  }
  return Infinity;
}
