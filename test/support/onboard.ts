// What a Crazyflie would fly, read from its memory or from an export. It imports nothing from the
// source, and is itself held to the firmware's recorded values.
import { auditPlan } from "./audit.ts";

const AXES = ["x", "y", "z", "yaw"];

export function textOf(content) {
  let text = "";
  content((piece) => (text += piece));
  return text;
}

/** As Crazyswarm does: the first line is skipped, and the numbers become float32. */
export function piecesOfTable(text) {
  const rows = text.trim().split("\n").slice(1);
  return rows.map((row) => {
    const [duration, ...terms] = row.split(",").map((cell) => Math.fround(Number(cell)));
    return pieceOf(duration, (axis) => terms.slice(8 * axis, 8 * axis + 8));
  });
}

function pieceOf(duration, termsOf) {
  return { duration, ...Object.fromEntries(AXES.map((name, axis) => [name, termsOf(axis)])) };
}

export function piecesInMemory(memory, { offset, pieces, compressed }) {
  const bytes = Buffer.from(memory);
  if (compressed) return expand(bytes, offset);
  return Array.from({ length: pieces }, (_, index) => {
    const float = (at) => bytes.readFloatLE(offset + 132 * index + 4 * at);
    return pieceOf(float(32), (axis) =>
      Array.from({ length: 8 }, (__, at) => float(8 * axis + at)),
    );
  });
}

function expand(bytes, offset) {
  const units = [1e-3, 1e-3, 1e-3, Math.PI / 1800];
  const ends = units.map((unit, axis) => unit * bytes.readInt16LE(offset + 2 * axis));
  const pieces = [];
  for (let at = offset + 8; bytes.readUInt16LE(at + 1) > 0;) {
    const [shape, duration] = [bytes[at], bytes.readUInt16LE(at + 1) / 1000];
    at += 3;
    pieces.push(
      pieceOf(duration, (axis) => {
        const points = [ends[axis]];
        for (let left = 2 ** ((shape >> (2 * axis)) & 3) - 1; left > 0; left--, at += 2)
          points.push(units[axis] * bytes.readInt16LE(at));
        ends[axis] = points.at(-1);
        return deCasteljau(points, duration);
      }),
    );
  }
  return pieces;
}

/** Run on polynomials in time, in place of numbers. */
function deCasteljau(points, duration) {
  let level = points.map((point) => [point]);
  while (level.length > 1) {
    level = level.slice(1).map((next, index) => {
      const own = level[index];
      return [...own, 0].map(
        (term, power) => term + (power > 0 ? (next[power - 1] - own[power - 1]) / duration : 0),
      );
    });
  }
  return level[0];
}

/** It holds its first point before it begins, and its last for ever. */
export function poseOf(pieces, time) {
  let [index, local] = [0, Math.max(0, time)];
  while (index < pieces.length - 1 && local > pieces[index].duration)
    local -= pieces[index++].duration;
  local = Math.min(local, pieces[index].duration);
  return AXES.map((axis) => pieces[index][axis].reduceRight((sum, term) => sum * local + term, 0));
}

/** The furthest that two motions get from each other. The second began `lead` seconds earlier. */
export function strayOf(pieces, others, lead = 0) {
  const duration = pieces.reduce((sum, piece) => sum + piece.duration, 0);
  let most = 0;
  for (let time = 0; time <= duration; time += 0.02) {
    const [a, b] = [poseOf(pieces, time), poseOf(others, time + lead)];
    most = Math.max(most, Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
  }
  return most;
}

/** Rounding opens joins, and stirs the floor, by more than the audit's micrometre. */
const ROUNDING = { "position jump": 1e-3, "velocity jump": 0.02, "yaw jump": 2e-3, floor: 1e-4 };

/** The audit's violations, as the robots fly these pieces, each so many seconds late. */
export function auditFlown(plan, flown, delays = flown.map(() => 0)) {
  const robots = plan.robots.map(({ name }, robot) => {
    const pose = poseOf(flown[robot], 0);
    const wait = delays[robot] > 0 ? [pieceOf(delays[robot], (axis) => [pose[axis]])] : [];
    return { name, pieces: [...wait, ...flown[robot]] };
  });
  return auditPlan({ ...plan, robots }).violations.filter((violation) => {
    const [, rule, size] = /^(.*?):.*\((.*)\)$/.exec(violation);
    const most = rule === "coverage" ? Math.max(...delays) + 1e-3 : ROUNDING[rule];
    return !(Number(size) <= most);
  });
}

/** The same, with nobody late, and then with each robot in turn the only one late and the only one early. */
export function auditSkewed(plan, flown, skew = 0.05) {
  const turns = flown.flatMap((_, odd) =>
    [true, false].map((isLate) =>
      flown.map((__, robot) => ((robot === odd) === isLate ? skew : 0)),
    ),
  );
  return [undefined, ...turns].flatMap((delays) => auditFlown(plan, flown, delays));
}

/** Two Crazyflies, one behind the other as they fly east. */
export function inFile(spacing, { links = "", options = "" } = {}) {
  return `map room { bounds: box((-3, -3, 0) m, (3, 3, 2) m) }
swarm pair { vehicle: crazyflie, count: 2, start: line(spacing: ${spacing}) at (0, 0) m${links} }
mission file on room {
  pair takeoff to 1 m
  pair move to (2, 0) m ${options}
  pair light "red"
  pair land
}`;
}

/** One Crazyflie that flies round a triangle. Its laps begin on line 6. */
export function laps(count, links = "") {
  return `map room { bounds: box((-3, -3, 0) m, (3, 3, 2) m) }
swarm solo { vehicle: crazyflie, start: [(0, 0)] m${links} }
mission laps on room {
  solo takeoff to 1 m
  repeat ${count} {
    solo follow [(1, 0, 1.2), (1, 1, 0.8), (0, 0, 1)] m { face: path }
  }
  solo land
}`;
}
