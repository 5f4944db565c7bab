import { expect } from "vitest";
import { keepOuts } from "./exhaustive.ts";

const SAMPLES = 40;

/** Where every robot is, many times in each step of a schedule. */
export function samplesOf(routes) {
  const moments: number[][][] = [];
  for (let step = 1; step < routes[0].length; step++) {
    for (let sample = 0; sample <= SAMPLES; sample++) {
      const t = sample / SAMPLES;
      moments.push(routes.map((r) => r[step].map((to, k) => r[step - 1][k] * (1 - t) + to * t)));
    }
  }
  return moments;
}

/** The closest that any two robots come, in keep-outs. */
export function closestApproach(routes, keepOut) {
  let least = Infinity;
  for (const places of samplesOf(routes)) {
    places.forEach(([x, y, z], robot) => {
      for (const other of places.slice(0, robot)) {
        least = Math.min(least, keepOuts(keepOut, x - other[0], y - other[1], z - other[2]));
      }
    });
  }
  return least;
}

export function expectSolves({ space, keepOut, starts, goals }, schedule) {
  expect(schedule).toBeDefined();
  const { routes } = schedule;
  expect(routes.map((route) => route[0])).toEqual(starts);
  expect(routes.map((route) => route.at(-1))).toEqual(goals);
  expect(new Set(routes.map((route) => route.length)).size).toBe(1);
  expect(closestApproach(routes, keepOut)).toBeGreaterThan(1 - 1e-6);
  const isFree = ([x, y, z]: number[]) =>
    space.inRegion([x, y, z]) && space.solids.distance(x, y, z, 0, 0.2) > space.clearance - 1e-6;
  expect(samplesOf(routes).flat().every(isFree)).toBe(true);
}
