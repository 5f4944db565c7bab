// Flies pilots under the guard over links that are as bad as the allowances say, and no better.
import { keepOutOf, marginOf } from "../../../compiler/ir/vehicle.ts";
import { Chart } from "../../../runtime/executor/chart.ts";
import { copyState, createSetpoint, createState } from "../../../runtime/executor/driver.ts";
import { Journal } from "../../../runtime/executor/journal.ts";
import { respond, TICK } from "../../../runtime/executor/model.ts";
import { Pilot } from "../../../runtime/executor/pilot.ts";
import { demand, pursue } from "../../../runtime/executor/pursuit.ts";
import { Solids } from "../../../runtime/geometry/solids.ts";
import { IDEAL } from "../../../runtime/guard/contract.ts";
import { createGuard } from "../../../runtime/guard/guard.ts";
import { normal, seededRandom } from "../../../runtime/planners/random.ts";
import { bodyOf } from "../../../runtime/reactive/briefing.ts";
import { distanceTo } from "../../support/audit-shapes.ts";

function vehicle(name, model, radius, trackingError, maxSpeed, maxAcceleration, rest = {}) {
  const range = { value: { type: "quantity", value: rest.reach } };
  const sensors = rest.reach ? [{ kind: "sensor", name: "all_round", arguments: { range } }] : [];
  const rates = { maxSpeed, maxClimb: maxSpeed, maxDescent: maxSpeed / 2, maxAcceleration };
  return { name, model, radius, trackingError, ...rates, maxTurnRate: 1.6, sensors, ...rest };
}

export const DRONE = vehicle("drone", "quadrotor", 0.065, 0.03, 1, 2, {
  downwash: [0.12, 0.12, 0.3],
  reach: 1.5,
});
export const ROVER = vehicle("rover", "holonomic", 0.2, 0.02, 1, 2, { reach: 3 });
export const CART = vehicle("cart", "unicycle", 0.1, 0.02, 0.3, 0.5);
export const RACER = vehicle("racer", "unicycle", 0.12, 0.02, 1.5, 1.2, { reach: 0.7 });
export const HEAVY = vehicle("heavy", "quadrotor", 0.2, 0.05, 2, 1, { reach: 1 });

export const LATE = { latency: 0.7, noise: 0.02, outage: 0 };
export const LOSSY = { latency: 0.4, noise: 0.01, outage: 0.3 };

export function fleetOf({ vehicles, half = 3, height = 2.5, separation = 0 }) {
  const bounds = { min: [-half, -half, 0], max: [half, half, height] };
  return {
    count: vehicles.length,
    bounds,
    nameOf: String,
    vehicleOf: (robot) => vehicles[robot],
    keepOut: (first, second) => keepOutOf(vehicles[first], vehicles[second], separation),
    clearanceOf: (robot) => marginOf(vehicles[robot]),
    regionOf(robot) {
      const [margin, flies] = [marginOf(vehicles[robot]), vehicles[robot].model === "quadrotor"];
      return {
        min: [margin - half, margin - half, flies ? margin : 0],
        max: [half - margin, half - margin, flies ? height - margin : 0],
      };
    },
  };
}

/** A control is a function from what a robot perceives to the velocity that it asks for. */
export function goTo(goal, speed = Infinity) {
  return ({ self }) => {
    const way = goal.map((part, axis) => 1.25 * (part - self.pose[axis]));
    return way.map((part) => part * Math.min(1, speed / Math.hypot(...way)));
  };
}

/** Says of each tick in turn whether it is lost. Losses come in bursts of up to `longest` ticks. */
function bursts(random, longest) {
  let left = 0;
  return () => {
    if (left === 0 && random() < 0.15) left = Math.ceil(random() * longest) + 1;
    return left > 0 && --left > 0;
  };
}

/** Each link has its own losses, and each message its own delay, so that they overtake. */
class RoughRadio {
  constructor(states, { latency, outage }, { random, uneven, isDeaf }) {
    Object.assign(this, { latency, random, uneven, isDeaf, flying: [] });
    this.heard = states.map(() => states.map((state) => ({ ...copyState(state), notes: {} })));
    this.loses = states.map(() => states.map(() => bursts(random, Math.round(outage / TICK))));
  }

  send(message) {
    this.heard.forEach((_, to) => {
      if (this.loses[to][message.robot]() || this.isDeaf(to, message.robot, message.measured))
        return;
      const delay = this.latency * (this.uneven ? this.random() ** 0.3 : 1);
      this.flying.push({ to, message, due: message.measured + delay });
    });
  }

  deliver(now) {
    this.flying = this.flying.filter(({ to, message, due }) => {
      if (due > now + 1e-9) return true;
      const { robot, measured } = message;
      if (measured > this.heard[to][robot].measured) this.heard[to][robot] = message;
      return false;
    });
  }

  heardBy(robot, [x, y, z], range) {
    return this.heard[robot].filter(
      ({ robot: other, pose }) =>
        other !== robot && Math.hypot(pose[0] - x, pose[1] - y, pose[2] - z) <= range,
    );
  }
}

/** The robot itself. It obeys late, and with no command it coasts, then brakes, then lands. */
class Machine {
  constructor(state, vehicle, outage, delay) {
    Object.assign(this, { vehicle, outage, silence: 0, queue: Array(delay).fill("rest") });
    [this.from, this.to] = [copyState(state), copyState(state)];
  }

  tick(command) {
    this.queue.push(command);
    const heard = this.queue.shift();
    if (heard === "rest") return;
    this.silence = heard ? 0 : this.silence + TICK;
    if (heard) return void ([this.from, this.to] = heard);
    [this.from, this.to] = [this.to, copyState(this.to)];
    const { pose, velocity } = this.to;
    const speed = Math.hypot(...velocity.slice(0, 3));
    const shed = this.silence > this.outage + 1e-9 ? this.vehicle.maxAcceleration * TICK : 0;
    for (let axis = 0; axis < 3; axis++) {
      velocity[axis] *= speed > shed ? 1 - shed / speed : 0;
      pose[axis] += (TICK * (velocity[axis] + this.from.velocity[axis])) / 2;
    }
    pose[2] = Math.max(0, pose[2] - (this.silence > 6 ? 0.3 * TICK : 0));
  }
}

/**
 * Gives each tick's `commanded` and `real` motions, each a pair of states by robot, and `verdicts`.
 * `cuts` has the times from which robots hear no command and send no telemetry; a second and a
 * latency later their pilots fall silent. `rogues` have no guard.
 */
export function fly(scene) {
  const { vehicles, starts, controls, seconds, obstacles = [], allowances = IDEAL } = scene;
  const { seed = 1, guarded = true, uneven = false, cuts = {}, rogues = [], yaws = [] } = scene;
  const { isDeaf = () => false, vertical = () => false, courses = [], report } = scene;
  const [random, fleet] = [seededRandom(seed), fleetOf(scene)];
  const states = starts.map((position, robot) =>
    createState(robot, { position, yaw: yaws[robot] ?? 0 }, 0),
  );
  const radio = new RoughRadio(states, allowances, { random, uneven, isDeaf });
  const chart = new Chart([new Solids(obstacles.filter(({ hidden }) => !hidden))]);
  const hidden = obstacles
    .filter((each) => each.hidden)
    .map((each) => [each, distanceTo(each.shape)]);
  const [lag, outage] = [allowances.latency, allowances.outage].map((time) =>
    Math.round(time / TICK),
  );
  const verdicts = [];
  const sense = (robot, [x, y, z], sensed) => {
    const found = hidden.filter(([, away]) => away(x, y, z) <= vehicles[robot].reach);
    const fresh = found.map(([obstacle]) => obstacle).filter((one) => !sensed.includes(one));
    return fresh.length > 0 ? [...sensed, ...fresh] : sensed;
  };

  const robots = states.map((state, robot) => {
    const guard = createGuard({ robot, fleet, allowances, starts });
    const watched = {
      protect(next, gait, perception) {
        const asked = copyState(next);
        const verdict = guard.protect(next, gait, perception);
        verdicts.at(-1)[robot] = { verdict, asked };
        return verdict;
      },
    };
    const isGuarded = guarded && !rogues.includes(robot);
    const outward = uneven ? Math.floor(random() * (lag + 1)) : 0;
    const [body, setpoint] = [bodyOf(vehicles[robot]), createSetpoint()];
    const propose = (next, perception) => {
      setpoint.pose[3] = next.pose[3];
      demand(setpoint, next, controls[robot](perception));
      course.wish = pursue(setpoint, next);
      respond(body, next, setpoint);
    };
    const course = courses[robot] ?? { body, propose };
    const first = { state: copyState(state), sensed: sense(robot, state.pose, []) };
    return {
      pilot: new Pilot(
        state,
        { radio, journal: new Journal(), chart },
        isGuarded ? watched : undefined,
      ),
      course,
      machine: new Machine(state, vehicles[robot], allowances.outage, outward),
      downlink: Array(lag - outward).fill(undefined),
      losesCommand: bursts(random, outage),
      losesFix: bursts(random, outage),
      telemetry: first,
      sensed: first.sensed,
    };
  });

  const [commanded, real] = [[], []];
  for (let tick = 0; tick * TICK < seconds; tick++) {
    const now = tick * TICK;
    radio.deliver(now);
    verdicts.push([]);
    const moves = robots.map((each, robot) => {
      const { pilot, course, machine, downlink } = each;
      each.sensed = sense(robot, machine.to.pose, each.sensed);
      const state = { ...copyState(machine.to), measured: now };
      for (let axis = 0; axis < 3; axis++) state.pose[axis] += allowances.noise * normal(random);
      report?.(state);
      const isCut = now >= cuts[robot];
      downlink.push(isCut || each.losesFix() ? undefined : { state, sensed: each.sensed });
      each.telemetry = downlink.shift() ?? each.telemetry;

      const from = pilot.state;
      if (!courses[robot]) course.vertical = vertical(robot, now);
      if (!(now > cuts[robot] + allowances.latency + 1)) pilot.fly(now, course, each.telemetry);
      const move = [copyState(from), copyState(pilot.state)];
      machine.tick(isCut || each.losesCommand() ? undefined : move);
      return move;
    });
    commanded.push(moves);
    real.push(robots.map(({ machine }) => [machine.from, machine.to]));
  }
  const ends = robots.map(({ pilot }) => [...pilot.state.pose.slice(0, 3)]);
  return { scene, fleet, commanded, real, verdicts, ends };
}
