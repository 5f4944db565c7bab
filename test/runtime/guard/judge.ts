// Judges a flight by dense sampling, with none of the guard's geometry.
import { distanceTo } from "../../support/audit-shapes.ts";

const TICK = 0.05;
const SHARES = [0, 0.2, 0.4, 0.6, 0.8];

function placeOf([from, to], share) {
  const along = (axis) =>
    from.pose[axis] +
    share * TICK * (from.velocity[axis] + (share * (to.velocity[axis] - from.velocity[axis])) / 2);
  return [along(0), along(1), along(2)];
}

/** A lower bound on the distance from an offset to a keep-out, which is near the truth. */
function spareOf({ distance, downwash }, offset) {
  const ball = Math.hypot(...offset) - distance;
  if (!downwash || ball > 1) return ball;
  // The nearest point of an ellipsoid is offset * r² / (r² + t), for the t that puts it on it.
  const at = (t) =>
    offset.map((part, axis) => (part * downwash[axis] ** 2) / (downwash[axis] ** 2 + t));
  const size = (point) => Math.hypot(...point.map((part, axis) => part / downwash[axis]));
  const [whole, least] = [size(offset), Math.min(...downwash)];
  if (whole < 1 || least * (whole - 1) > 0.06) return Math.min(ball, least * (whole - 1));
  let [low, high] = [0, 1];
  for (let round = 0; round < 40; round++) {
    if (size(at((low + high) / 2)) > 1) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return Math.min(ball, Math.hypot(...at(low).map((part, axis) => part - offset[axis])));
}

/** The least metres beyond the margins, with no padding: to `robots`, `obstacles` and `bounds`. */
export function sparesOf({ scene, fleet }, motions) {
  const least = { robots: Infinity, obstacles: Infinity, bounds: Infinity };
  const obstacles = (scene.obstacles ?? []).map(({ shape, velocity = [0, 0, 0] }) => {
    return { away: distanceTo(shape), velocity };
  });
  const robots = [...scene.vehicles.keys()];
  const regions = robots.map((robot) => fleet.regionOf(robot));
  const keepOuts = robots.map((robot) => robots.map((other) => fleet.keepOut(robot, other)));
  motions.forEach((moves, tick) => {
    for (const share of SHARES) {
      const [time, places] = [(tick + share) * TICK, moves.map((move) => placeOf(move, share))];
      places.forEach((place, robot) => {
        for (let other = 0; other < robot; other++) {
          const offset = place.map((part, axis) => part - places[other][axis]);
          least.robots = Math.min(least.robots, spareOf(keepOuts[robot][other], offset));
        }
        if (scene.cuts?.[robot] < time - 5) return;
        for (const { away, velocity } of obstacles) {
          const distance = away(...place.map((part, axis) => part - velocity[axis] * time));
          least.obstacles = Math.min(least.obstacles, distance - fleet.clearanceOf(robot));
        }
        const { min, max } = regions[robot];
        for (const axis of max[2] > 0 ? [0, 1, 2] : [0, 1]) {
          least.bounds = Math.min(least.bounds, place[axis] - min[axis], max[axis] - place[axis]);
        }
      });
    }
  });
  return least;
}

/** The greatest share of any of its limits that a robot is commanded to use. */
export function strainOf({ scene, commanded }) {
  let most = 0;
  for (const moves of commanded) {
    moves.forEach(([from, to], robot) => {
      const vehicle = scene.vehicles[robot];
      const [x, y, z] = to.velocity;
      const change = [0, 1, 2].map((axis) => to.velocity[axis] - from.velocity[axis]);
      const jump = placeOf([from, to], 1).map((part, axis) => part - to.pose[axis]);
      const slips = SHARES.map((share) => {
        const yaw = from.pose[3] + share * (to.pose[3] - from.pose[3]);
        const [east, north] = [0, 1].map((axis) => from.velocity[axis] + share * change[axis]);
        return Math.abs(north * Math.cos(yaw) - east * Math.sin(yaw)) / 0.01;
      });
      most = Math.max(
        most,
        Math.hypot(x, y, z) / vehicle.maxSpeed,
        vehicle.model === "quadrotor" ? z / vehicle.maxClimb : Math.abs(z) / 1e-9,
        -z / vehicle.maxDescent,
        Math.hypot(...change) / TICK / vehicle.maxAcceleration,
        Math.abs(to.pose[3] - from.pose[3]) / TICK / vehicle.maxTurnRate,
        Math.hypot(...jump) / 1e-7,
        ...(vehicle.model === "unicycle" ? slips : []),
      );
    });
  }
  return most;
}
