// Judges uploads and exports by dense sampling. It shares no code with what made them.

/** A function from seconds to x, y, z and yaw, for pieces that are each `{ duration, at }`. */
function join(pieces) {
  return (time: number): number[] => {
    let [index, local] = [0, Math.max(0, time)];
    while (index < pieces.length - 1 && local > pieces[index].duration)
      local -= pieces[index++].duration;
    return pieces[index].at(Math.min(local, pieces[index].duration));
  };
}

function powers(duration, axes) {
  const at = (time) => axes.map((terms) => terms.reduceRight((sum, term) => sum * time + term, 0));
  return { duration, at };
}

function byEights(numbers) {
  return [0, 8, 16, 24].map((start) => numbers.slice(start, start + 8));
}

function casteljau(points, share) {
  if (points.length === 1) return points[0];
  return casteljau(
    points.slice(1).map((point, at) => points[at] + share * (point - points[at])),
    share,
  );
}

function readSegment(memory, { offset, pieces, compressed }) {
  const bytes = Buffer.from(memory);
  if (!compressed) {
    return Array.from({ length: pieces }, (_, piece) => {
      const floats = Array.from({ length: 33 }, (__, at) =>
        bytes.readFloatLE(offset + 132 * piece + 4 * at),
      );
      return powers(floats[32], byEights(floats));
    });
  }
  const found = [];
  let last = [0, 2, 4, 6].map((at) => bytes.readInt16LE(offset + at));
  for (let at = offset + 8; bytes.readUInt16LE(at + 1) > 0;) {
    const [shape, duration] = [bytes[at], bytes.readUInt16LE(at + 1) / 1000];
    at += 3;
    const axes = last.map((first, axis) => {
      const points = [first];
      for (let left = 2 ** ((shape >> (2 * axis)) & 3) - 1; left > 0; left--, at += 2)
        points.push(bytes.readInt16LE(at));
      return points;
    });
    last = axes.map((points) => points.at(-1));
    const units = [1e-3, 1e-3, 1e-3, Math.PI / 1800];
    found.push({
      duration,
      at: (time) => axes.map((points, axis) => casteljau(points, time / duration) * units[axis]),
    });
  }
  return found;
}

export function plannedMotion(plan, robot) {
  return join(
    plan.robots[robot].pieces.map(({ duration, x, y, z, yaw }) => powers(duration, [x, y, z, yaw])),
  );
}

/** What a drone flies from its memory, and the plan where that has nothing. */
export function uploadedMotion(plan, robot, { memory, segments }) {
  const planned = plannedMotion(plan, robot);
  const motions = segments.map((segment) => join(readSegment(memory, segment)));
  return (time) => {
    const at = segments.findIndex(({ from, to }) => from <= time && time < to);
    return at < 0 ? planned(time) : motions[at](time - segments[at].from);
  };
}

export function rowsOf(text) {
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
}

export function printedMotion(text) {
  return join(rowsOf(text).map(([duration, ...terms]) => powers(duration, byEights(terms))));
}

export function textOf(content) {
  let text = "";
  content((piece) => (text += piece));
  return text;
}

/**
 * The worst that sampling finds of Crazyflies' motions. Shares are of what is allowed: `apart` must
 * be 1 or more, with either of a pair up to `skew` late, and the rates 1 or less.
 */
export function measureFlown(
  plan,
  motions,
  { skew = 0.05, step = 0.01, isSkewed = (() => true) as (robot: number) => boolean } = {},
) {
  const { mission, duration } = plan;
  const [{ radius, trackingError, maxSpeed, maxAcceleration }] = mission.vehicles;
  const least = Math.max(2 * (radius + trackingError), mission.requirements.separation?.value ?? 0);
  const count = Math.ceil(duration / step) + 1;
  const tracks = motions.map((motion) =>
    Array.from({ length: count }, (_, tick) => motion(tick * step)),
  );
  const worst = { apart: Infinity, speed: 0, acceleration: 0, stray: 0, lowest: 0 };
  const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  const lag = Math.round(skew / step);
  tracks.forEach((track, robot) => {
    const planned = plannedMotion(plan, robot);
    track.forEach((pose, tick) => {
      worst.stray = Math.max(worst.stray, gap(pose, planned(tick * step)));
      worst.lowest = Math.min(worst.lowest, pose[2]);
      // Over a tenth of a second and more, so that a join's rounding is not taken for a rate.
      const [before, after] = [
        track[tick - Math.round(0.1 / step)],
        track[tick + Math.round(0.1 / step)],
      ];
      if (before && after) {
        const middle = before.map((value, axis) => (value + after[axis]) / 2);
        worst.speed = Math.max(worst.speed, gap(before, after) / 0.2 / maxSpeed);
        worst.acceleration = Math.max(
          worst.acceleration,
          (200 * gap(middle, pose)) / maxAcceleration,
        );
      }
      const reach = isSkewed(tick * step) ? lag : 0;
      for (let other = 0; other < robot; other++) {
        if (gap(pose, tracks[other][tick]) > 1) continue;
        for (const near of tracks[other].slice(Math.max(0, tick - reach), tick + reach + 1)) {
          const [x, y, z] = [0, 1, 2].map((axis) => pose[axis] - near[axis]);
          worst.apart = Math.min(
            worst.apart,
            Math.hypot(x, y, z) / least,
            Math.hypot(x / 0.24, y / 0.24, z / 0.6),
          );
        }
      }
    });
  });
  return worst;
}

/** A link for each robot of each swarm. */
export function udpLinks({ swarms, robots }) {
  const uris = (swarm) =>
    robots.flatMap((robot, at) => (robot.swarm === swarm ? `udp://127.0.0.1:${19850 + at}` : []));
  return Object.fromEntries(swarms.map(({ name }, swarm) => [name, uris(swarm)]));
}
