// Random flights, each with one limit set just beside what dense sampling measures of it.
import { evaluate, hermite } from "../../../runtime/trajectory/polynomial.ts";
import { auditPlan } from "../../support/audit.ts";
import { DRONE, handPlan, ROVER, route, SPAN } from "../../support/hand-plan.ts";
import { randomShape, SHAPE_KINDS } from "./random-shapes.ts";

/** Seconds between samples. */
export const STEP = 0.002;

/** Limits that no random flight comes near. */
const LOOSE = {
  radius: 0.002,
  trackingError: 0.001,
  downwash: undefined,
  maxSpeed: 1e3,
  maxClimb: 1e3,
  maxDescent: 1e3,
  maxAcceleration: 1e5,
  maxTurnRate: 1e3,
};

/** Pieces of degree 3, 5 or 7 that wander for 3 s from rest to rest, at heights around `height`. */
function wander({ between, whole }, from, height) {
  const cuts = Array.from({ length: whole(0, 4) }, (_, at) => 0.6 * (at + 1) + between(-0.2, 0.2));
  const times = [0, ...cuts, 3];
  const states = times.map((time, at) =>
    [0, 1, 2, 3].map((axis) => {
      const spread = axis === 2 ? height / 5 : 1;
      const value = at === 0 ? from[axis] : (axis === 2 ? height : 0) + between(-spread, spread);
      const rate = () => (at === 0 || time === 3 ? 0 : between(-spread, spread));
      return [value, rate(), rate(), rate()];
    }),
  );
  return times.slice(1).map((end, at) => {
    const duration = end - times[at];
    const [x, y, z, yaw] = [0, 1, 2, 3].map((axis) => {
      const order = whole(2, 4);
      return hermite(
        states[at][axis].slice(0, order),
        states[at + 1][axis].slice(0, order),
        duration,
      );
    });
    return { duration, x, y, z, yaw };
  });
}

function flight(random, { robots = random.whole(1, 3), flies = random.chance(0.7) } = {}) {
  const { between } = random;
  const routes = Array.from({ length: robots }, () => {
    const [x, y, yaw] = [between(-2, 2), between(-2, 2), between(-3, 3)];
    const lift = flies ? route(1, [x, y, 0, yaw], [x, y, 1, yaw]) : [];
    return [...lift, ...wander(random, [x, y, Number(flies), yaw], Number(flies))];
  });
  return handPlan(routes, { vehicle: { ...(flies ? DRONE : ROVER), ...LOOSE } });
}

/** The least of a function of a piece and a time in it. */
function least(pieces, value) {
  let found = Infinity;
  for (const piece of pieces) {
    const samples = Math.max(8, Math.ceil(piece.duration / STEP));
    for (let at = 0; at <= samples; at++) {
      found = Math.min(found, value(piece, (piece.duration * at) / samples));
    }
  }
  return found;
}

function positionOf(pieces, time) {
  let at = 0;
  while (at < pieces.length - 1 && time > pieces[at].duration) time -= pieces[at++].duration;
  return ["x", "y", "z"].map((axis) => evaluate(pieces[at][axis], time));
}

const measure = (plan) => auditPlan(plan, { step: STEP });
/** A fast pass, or a rate's peak, can be so sharp that the usual samples miss it by a thousandth. */
const measureFinely = (plan) => auditPlan(plan, { step: STEP / 8 });
const vehicleIn = (plan) => plan.mission.vehicles[0];
const required = (value) => ({ value, span: SPAN });
const quantity = (value, unit) => ({ value: { type: "quantity", value, unit }, span: SPAN });

/** Draws again until robots and obstacles are apart, so that only the limit under trial is close. */
function apart(draw) {
  for (;;) {
    const plan = draw();
    const measured = measure(plan);
    const room = Math.min(measured.minSeparation, measured.minClearance);
    if (measured.violations.length === 0 && room > 0.03) return { plan, ...measured };
  }
}

function rate(limit, peak, flies) {
  return (random, spare) => {
    const { plan } = apart(() => flight(random, { flies }));
    const measured = measureFinely(plan);
    vehicleIn(plan)[limit] = Math.max(measured[peak] + spare, 1e-9);
    return measured[peak] > 0.01 && plan;
  };
}

function obstacle(kind, moving) {
  return (random, spare) => {
    const { between, chance, whole } = random;
    const { plan, minClearance } = apart(() => {
      const drawn = flight(random, { robots: whole(1, 2) });
      const time = between(0, drawn.duration);
      const velocity = [0, 1, 2].map(() => (moving && chance(0.8) ? between(-1, 1) : 0));
      const centre = positionOf(drawn.robots[0].pieces, time).map(
        (value, axis) => value + between(-1.2, 1.2) - velocity[axis] * time,
      );
      const shape = randomShape(kind, whole(0, 1e9), centre);
      drawn.mission.world.obstacles.push({ shape, velocity, hidden: chance(0.3), span: SPAN });
      return drawn;
    });
    if (plan.robots.length === 1 && minClearance < 0.3) {
      vehicleIn(plan).trackingError = minClearance - spare;
    } else {
      plan.mission.requirements.clearance = required(minClearance - spare);
    }
    return plan;
  };
}

function downwash(random, spare) {
  const { plan } = apart(() => flight(random, { robots: random.whole(2, 4), flies: true }));
  const shape = [1, random.between(1, 1.5), random.between(1, 4)];
  let size = Infinity;
  for (let time = 0; time <= plan.duration + STEP / 2; time += STEP) {
    const places = plan.robots.map(({ pieces }) => positionOf(pieces, time));
    places.forEach((a, index) => {
      for (const b of places.slice(index + 1)) {
        size = Math.min(size, Math.hypot(...shape.map((part, axis) => (a[axis] - b[axis]) / part)));
      }
    });
  }
  vehicleIn(plan).downwash = shape.map((part) => (part * (size - spare)) / 2);
  return size > 0.02 && plan;
}

function bounds(random, spare) {
  const { plan } = apart(() => flight(random));
  const [axis, sign] = random.pick([
    [0, 1],
    [0, -1],
    [1, 1],
    [1, -1],
    [2, -1],
  ]);
  const pieces = plan.robots.flatMap((robot) => robot.pieces);
  const nearest = least(pieces, (piece, time) => sign * evaluate(piece["xyz"[axis]], time));
  const margin = LOOSE.radius + LOOSE.trackingError;
  plan.mission.world.bounds[sign > 0 ? "min" : "max"][axis] = sign * (nearest - margin - spare);
  return plan;
}

/** Straight down to `spare` above the floor, and up again, within one piece. */
function floor({ between }, spare) {
  const [lowest, duration] = [between(0.3, 1), between(1.3, 2)];
  const z = [spare + lowest ** 2, -2 * lowest, 1];
  const [from, to] = [0, duration].map((time) => [evaluate(z, time), evaluate(z, time, 1)]);
  const upright = (length, heights) => ({ duration: length, x: [0], y: [0], z: heights, yaw: [0] });
  const pieces = [
    upright(1, hermite([0, 0], from, 1)),
    upright(duration, z),
    upright(1, hermite(to, [2, 0], 1)),
  ];
  // With a margin above `spare`, turning back there would break another rule.
  return handPlan([pieces], { vehicle: { ...DRONE, ...LOOSE, radius: 1e-4, trackingError: 0 } });
}

function lowFlight(random, spare) {
  const { plan } = apart(() => flight(random, { robots: 1, flies: true }));
  const lowest = least(plan.robots[0].pieces.slice(1), ({ z }, time) => evaluate(z, time));
  vehicleIn(plan).trackingError = lowest - LOOSE.radius - spare;
  return lowest < 0.99 && plan;
}

/** Slip is in proportion to the size of the path, so any motion can be shrunk until it grazes. */
function slip(random, spare) {
  const [turn, surge] = [random.between(-1, 1), random.between(0.5, 2)];
  const steered = {
    duration: 3,
    x: hermite([0, 0], [surge, 0], 3),
    y: hermite([0, 0, 0], [(surge * turn) / 2, 0, (-2 * surge * turn) / 3], 3),
    z: [0],
    yaw: hermite([0, 0], [Math.atan(turn), 0], 3),
  };
  const pieces = random.chance(0.5) ? [steered] : wander(random, [0, 0, 0, 0], 0);
  const worst = -least(pieces, ({ x, y, yaw }, time) => {
    const heading = evaluate(yaw, time);
    return -Math.abs(
      evaluate(y, time, 1) * Math.cos(heading) - evaluate(x, time, 1) * Math.sin(heading),
    );
  });
  const factor = (0.01 - spare) / worst;
  const shrunk = pieces.map((piece) => ({
    ...piece,
    x: piece.x.map((term) => term * factor),
    y: piece.y.map((term) => term * factor),
  }));
  const vehicle = { ...ROVER, ...LOOSE, model: "unicycle" };
  return factor < 50 && handPlan([shrunk], { vehicle });
}

/** With room to spare there is no jump at all. */
function jump(power, axes) {
  return (random, spare) => {
    const { plan } = apart(() => flight(random, { flies: true }));
    const piece = random.pick(random.pick(plan.robots).pieces.slice(1));
    const axis = random.pick(axes);
    piece[axis][power] = (piece[axis][power] ?? 0) + Math.min(spare, 0);
    return plan;
  };
}

function alter(change) {
  return (random, spare) => {
    const measured = apart(() => flight(random));
    change(measured.plan, spare, measured);
    return measured.plan;
  };
}

/**
 * By name: the code that a breach gets, and a function that builds a flight with `spare` left to its
 * limit, in SI units, or false if its draw does not come near the limit.
 */
export const TRIALS = {
  margins: [
    "robots-too-close",
    (random, spare) => {
      const { plan } = apart(() => flight(random, { robots: random.whole(2, 4), flies: false }));
      vehicleIn(plan).radius =
        (measureFinely(plan).minSeparation - spare) / 2 - LOOSE.trackingError;
      return plan;
    },
  ],
  separation: [
    "robots-too-close",
    (random, spare) => {
      const { plan } = apart(() => flight(random, { robots: random.whole(2, 9) }));
      plan.mission.requirements.separation = required(measureFinely(plan).minSeparation - spare);
      return plan;
    },
  ],
  downwash: ["in-downwash", downwash],
  ...Object.fromEntries(
    SHAPE_KINDS.flatMap((kind) => [
      [kind, ["obstacle-too-close", obstacle(kind, false)]],
      [`moving ${kind}`, ["obstacle-too-close", obstacle(kind, true)]],
    ]),
  ),
  bounds: ["out-of-bounds", bounds],
  floor: ["off-floor", floor],
  "low flight": ["low-flight", lowFlight],
  speed: ["speed-limit", rate("maxSpeed", "peakSpeed")],
  climb: ["climb-limit", rate("maxClimb", "peakClimb", true)],
  descent: ["descent-limit", rate("maxDescent", "peakDescent", true)],
  acceleration: ["acceleration-limit", rate("maxAcceleration", "peakAcceleration")],
  "turn rate": ["turn-rate-limit", rate("maxTurnRate", "peakTurnRate")],
  slip: ["sideways-slip", slip],
  "position jump": ["discontinuity", jump(0, ["x", "y", "z"])],
  "velocity jump": ["discontinuity", jump(1, ["x", "y", "z"])],
  "yaw jump": ["discontinuity", jump(0, ["yaw"])],
  battery: [
    "battery-limit",
    alter((plan, spare) => (vehicleIn(plan).endurance = (plan.duration + spare) / 0.8)),
  ],
  duration: [
    "duration-limit",
    alter((plan, spare) => (plan.mission.requirements.duration = required(plan.duration + spare))),
  ],
  within: [
    "missed-deadline",
    alter(({ mission, duration }, spare) => {
      mission.body[0].arguments.within = quantity(duration + spare, "s");
    }),
  ],
  "step speed": [
    "speed-limit",
    alter(({ mission }, spare, { peakSpeed }) => {
      mission.body[0].arguments.speed = quantity(peakSpeed + spare, "m/s");
    }),
  ],
};

/** A flight with everything drawn at random and nothing arranged: two vehicles, and obstacles. */
export function wildFlight(random) {
  const { between, chance, whole, pick } = random;
  const plan = flight(random, { robots: whole(2, 4), flies: true });
  const { mission } = plan;
  const vehicle = () => ({
    ...vehicleIn(plan),
    radius: between(0.01, 0.15),
    downwash: chance(0.7)
      ? [between(0.02, 0.2), between(0.02, 0.2), between(0.05, 0.4)]
      : undefined,
    maxSpeed: between(3, 12),
  });
  mission.vehicles = [vehicle(), vehicle()];
  mission.swarms.push({ name: "others", vehicle: 1, span: SPAN });
  mission.robots[0].swarm = 1;
  mission.world.obstacles = Array.from({ length: whole(0, 3) }, () => ({
    shape: randomShape(pick(SHAPE_KINDS), whole(0, 1e9), [between(-4, 4), between(-4, 4), 1]),
    velocity: chance(0.4) ? [between(-1, 1), between(-1, 1), 0] : undefined,
    span: SPAN,
  }));
  return plan;
}
