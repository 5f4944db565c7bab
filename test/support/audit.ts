// @ts-nocheck: a test helper has no annotations, and the benchmarks import this one.
// An independent witness for the prover: it samples a plan densely and checks all that is promised
// of one. It works from the plan's JSON alone and imports nothing from the source.
import { distanceTo, norm } from "./audit-shapes.ts";

/** Room for rounding, in SI units. */
const TOLERANCE = 1e-6;
const MAX_SLIP = 0.01;
const DEFAULT_RESERVE = 0.2;

/**
 * Each violation starts with its rule and a colon, and is listed once for a robot or a pair.
 * `minSeparation` is centre to centre and `minClearance` body to obstacle; either is Infinity where
 * there is nothing to measure. `step` is the longest time between samples.
 */
export function auditPlan(plan, { step = 0.01 } = {}) {
  const { mission } = plan;
  const found = new Map();
  const figures = {
    minSeparation: Infinity,
    minClearance: Infinity,
    peakSpeed: 0,
    peakClimb: 0,
    peakDescent: 0,
    peakAcceleration: 0,
    peakTurnRate: 0,
  };
  const audit = {
    plan,
    step,
    figures,
    obstacles: mission.world.obstacles.map(({ shape, velocity = [0, 0, 0] }) => ({
      distance: distanceTo(shape),
      velocity,
    })),
    fail(rule, who, time, value) {
      const key = `${rule}: ${who}`;
      if (!found.has(key)) found.set(key, `${key} at ${time.toFixed(3)} s (${value})`);
    },
  };
  const robots = plan.robots.map(({ name, pieces }, index) => {
    const { swarm, start, heading } = mission.robots[index];
    const vehicle = mission.vehicles[mission.swarms[swarm].vehicle];
    const margin = vehicle.radius + vehicle.trackingError;
    return { name, pieces, start, heading, vehicle, margin };
  });

  if (robots.length !== mission.robots.length) audit.fail("robots", "plan", 0, robots.length);
  if (plan.duration > (mission.requirements.duration?.value ?? Infinity) + TOLERANCE) {
    audit.fail("duration", "plan", plan.duration, plan.duration);
  }
  for (const robot of robots) {
    auditJoins(audit, robot);
    auditMotion(audit, robot);
  }
  auditPairs(audit, robots);
  return { violations: [...found.values()], ...figures };
}

function valueAt(polynomial, time) {
  let sum = 0;
  for (let power = polynomial.length - 1; power >= 0; power--) sum = sum * time + polynomial[power];
  return sum;
}

function derive(polynomial) {
  return polynomial.slice(1).map((coefficient, power) => coefficient * (power + 1));
}

function stateAt({ x, y, z, yaw }, time) {
  return {
    position: [x, y, z].map((axis) => valueAt(axis, time)),
    velocity: [x, y, z].map((axis) => valueAt(derive(axis), time)),
    yaw: valueAt(yaw, time),
  };
}

/** From rest at the declared start to rest at the plan's end, with no jump. */
function auditJoins({ plan, fail }, { name, pieces, start, heading }) {
  const gap = (a, b) => norm(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  let before = { position: start, velocity: [0, 0, 0], yaw: heading };
  let time = 0;
  const expectZero = (rule, size) => size <= TOLERANCE || fail(rule, name, time, size);
  for (const piece of pieces) {
    const after = stateAt(piece, 0);
    const numbers = [piece.x, piece.y, piece.z, piece.yaw];
    const sound = numbers.every((axis) => axis.length <= 8 && axis.every(Number.isFinite));
    if (!sound || !(piece.duration > 0)) fail("piece", name, time, "malformed");
    expectZero("position jump", gap(before.position, after.position));
    expectZero("velocity jump", gap(before.velocity, after.velocity));
    expectZero("yaw jump", Math.abs(2 * Math.sin((after.yaw - before.yaw) / 2)));
    before = stateAt(piece, piece.duration);
    time += piece.duration;
  }
  expectZero("velocity jump", norm(...before.velocity));
  expectZero("coverage", Math.abs(time - plan.duration));
}

/** All that concerns one robot alone, sampled piece by piece so that no short piece is missed. */
function auditMotion(audit, robot) {
  const { plan, step, figures, fail } = audit;
  const { name, pieces, vehicle, margin } = robot;
  const { min, max } = plan.mission.world.bounds;
  const flies = vehicle.model === "quadrotor";
  const auditClearance = clearanceAuditor(audit, robot);
  let [start, time, airborne, lastMoved] = [0, 0, 0, 0];
  const atMost = (rule, value, limit) =>
    value <= limit + TOLERANCE || fail(rule, name, time, value);

  for (const piece of pieces) {
    const [dx, dy, dz, dyaw] = [piece.x, piece.y, piece.z, piece.yaw].map(derive);
    const [ddx, ddy, ddz] = [dx, dy, dz].map(derive);
    const samples = Math.max(8, Math.ceil(piece.duration / step));
    for (let sample = 0; sample <= samples; sample++) {
      const local = (piece.duration * sample) / samples;
      time = start + local;
      const x = valueAt(piece.x, local);
      const y = valueAt(piece.y, local);
      const z = valueAt(piece.z, local);
      const vx = valueAt(dx, local);
      const vy = valueAt(dy, local);
      const vz = valueAt(dz, local);
      const speed = norm(vx, vy, vz);
      const acceleration = norm(valueAt(ddx, local), valueAt(ddy, local), valueAt(ddz, local));
      const turnRate = Math.abs(valueAt(dyaw, local));

      figures.peakSpeed = Math.max(figures.peakSpeed, speed);
      figures.peakClimb = Math.max(figures.peakClimb, vz);
      figures.peakDescent = Math.max(figures.peakDescent, -vz);
      figures.peakAcceleration = Math.max(figures.peakAcceleration, acceleration);
      figures.peakTurnRate = Math.max(figures.peakTurnRate, turnRate);
      atMost("speed", speed, vehicle.maxSpeed);
      atMost("climb", vz, vehicle.maxClimb);
      atMost("descent", -vz, vehicle.maxDescent);
      atMost("acceleration", acceleration, vehicle.maxAcceleration);
      atMost("turn rate", turnRate, vehicle.maxTurnRate);
      if (vehicle.model === "unicycle") {
        const yaw = valueAt(piece.yaw, local);
        atMost("slip", Math.abs(vy * Math.cos(yaw) - vx * Math.sin(yaw)), MAX_SLIP);
      }

      const room = Math.min(x - min[0], max[0] - x, y - min[1], max[1] - y, max[2] - z);
      atMost("bounds", margin - room, 0);
      atMost("floor", flies ? -z : Math.abs(z), 0);
      if (flies && z < margin - TOLERANCE) atMost("low flight", norm(vx, vy), 0);
      auditClearance(x, y, z, time);

      if (sample > 0 && z > TOLERANCE) airborne += piece.duration / samples;
      if (speed > TOLERANCE || turnRate > TOLERANCE) lastMoved = time;
    }
    start += piece.duration;
  }

  const levels = plan.mission.handlers.flatMap(({ event }) => event.below ?? []);
  const reserve = levels.length > 0 ? Math.max(...levels) : DEFAULT_RESERVE;
  // Counting samples can overstate the time in the air by one of them.
  atMost("battery", flies ? airborne - step : lastMoved, vehicle.endurance * (1 - reserve));
}

/** Skips an obstacle until robot and obstacle have travelled far enough for it to matter. */
function clearanceAuditor({ plan, obstacles, figures, fail }, { name, vehicle, margin }) {
  const required = plan.mission.requirements.clearance?.value ?? 0;
  const needed = Math.max(margin, vehicle.radius + required);
  const drift = obstacles.reduce((most, { velocity }) => Math.max(most, norm(...velocity)), 0);
  const due = new Float64Array(obstacles.length);
  let [lastX, lastY, lastZ, travelled, soonest] = [0, 0, 0, 0, 0];

  return (x, y, z, time) => {
    travelled += norm(x - lastX, y - lastY, z - lastZ);
    lastX = x;
    lastY = y;
    lastZ = z;
    const closing = travelled + drift * time;
    if (closing < soonest) return;
    soonest = Infinity;
    for (let index = 0; index < obstacles.length; index++) {
      if (closing >= due[index]) {
        const { distance, velocity: v } = obstacles[index];
        const reach = Math.max(needed, figures.minClearance + vehicle.radius);
        const found = distance(x - v[0] * time, y - v[1] * time, z - v[2] * time, reach);
        figures.minClearance = Math.min(figures.minClearance, found - vehicle.radius);
        if (found < needed - TOLERANCE) fail("clearance", name, time, found);
        due[index] = closing + found - Math.max(needed, figures.minClearance + vehicle.radius);
      }
      soonest = Math.min(soonest, due[index]);
    }
  };
}

/** Every pair on one clock. Robots are kept sorted from west to east, to pass over distant pairs. */
function auditPairs({ plan, step, figures, fail }, robots) {
  const required = plan.mission.requirements.separation?.value ?? 0;
  const sizes = robots.map(({ margin, vehicle }) => Math.max(margin, ...(vehicle.downwash ?? [])));
  const widest = Math.max(required, 2 * Math.max(...sizes));
  const order = robots.map((robot, index) => {
    const [x, y, z] = robot.start;
    return { robot, index, piece: 0, since: 0, x, y, z };
  });

  function auditPair(a, b, time) {
    const distance = norm(a.x - b.x, a.y - b.y, a.z - b.z);
    figures.minSeparation = Math.min(figures.minSeparation, distance);
    if (distance > widest) return;
    const [first, second] = a.index < b.index ? [a.robot, b.robot] : [b.robot, a.robot];
    const failPair = (rule, value) => fail(rule, `${first.name} and ${second.name}`, time, value);
    if (distance < Math.max(required, first.margin + second.margin) - TOLERANCE) {
      failPair("separation", distance);
    }
    if (!first.vehicle.downwash && !second.vehicle.downwash) return;
    const radius = ({ vehicle }, axis) => vehicle.downwash?.[axis] ?? vehicle.radius;
    const scaled = (offset, axis) => offset / (radius(first, axis) + radius(second, axis));
    const ratio = norm(scaled(a.x - b.x, 0), scaled(a.y - b.y, 1), scaled(a.z - b.z, 2));
    if (ratio < 1 - TOLERANCE) failPair("downwash", ratio);
  }

  const samples = Math.max(1, Math.ceil(plan.duration / step));
  for (let sample = 0; sample <= samples; sample++) {
    const time = (plan.duration * sample) / samples;
    for (let index = 0; index < order.length; index++) {
      const cursor = order[index];
      advance(cursor, time);
      let place = index;
      for (; place > 0 && order[place - 1].x > cursor.x; place--) order[place] = order[place - 1];
      order[place] = cursor;
    }
    for (let west = 0; west < order.length; west++) {
      const reach = Math.max(widest, figures.minSeparation);
      const a = order[west];
      for (let east = west + 1; east < order.length && order[east].x - a.x <= reach; east++) {
        if (Math.abs(order[east].y - a.y) <= reach) auditPair(a, order[east], time);
      }
    }
  }
}

function advance(cursor, time) {
  const { pieces } = cursor.robot;
  if (pieces.length === 0) return;
  while (cursor.piece < pieces.length - 1 && time > cursor.since + pieces[cursor.piece].duration) {
    cursor.since += pieces[cursor.piece++].duration;
  }
  const piece = pieces[cursor.piece];
  const local = Math.min(time - cursor.since, piece.duration);
  cursor.x = valueAt(piece.x, local);
  cursor.y = valueAt(piece.y, local);
  cursor.z = valueAt(piece.z, local);
}
