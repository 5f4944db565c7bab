// A plugin's control or avoidance strategy as the executor's.
import { formatTime } from "../../compiler/ir/format.ts";
import { type Mission, vehicleOf } from "../../compiler/ir/mission.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import type { StrategyKind } from "../../runtime/executor/brief.ts";
import { demand, pursue } from "../../runtime/executor/pursuit.ts";
import type { Perception } from "../../runtime/executor/steering.ts";
import { normalise } from "../../runtime/geometry/solids.ts";
import { subtract } from "../../runtime/geometry/vector.ts";
import type { Motion, Nearby, Neighbour, Robot, Strategy, Tick, Vector } from "./api.ts";
import { Caller, type Identity, plainArguments } from "./caller.ts";
import { show, vectorOf } from "./untrusted.ts";

const direction = new Float64Array(3);

export function adaptStrategy(
  strategy: Strategy,
  identity: Identity,
  mission: Mission,
): StrategyKind {
  const make: StrategyKind["make"] = (given, { robot }) => {
    const caller = new Caller(identity, robot);
    const { name } = mission.robots[robot];
    const steer = caller.call(
      () => strategy(describeRobot(mission, robot), plainArguments(given)),
      () => `as it was set up for ${name}`,
    );
    if (typeof steer !== "function") {
      throw caller.failure(`gave ${show(steer)}, not a function to call at each tick`, {
        hint: "write it as `(robot, given) => (tick) => velocity`",
      });
    }
    let began: number | undefined;
    return {
      steer(setpoint, perception) {
        const { now, self } = perception;
        const time = now - (began ??= now);
        const tick: Tick = {
          time,
          ...motionOf(self),
          reference: motionOf(perception.reference),
          wanted: pursue(setpoint, self),
          neighbours: (range) => findNeighbours(mission, perception, rangeOf(range)),
          obstacles: (range) => findObstacles(perception, rangeOf(range)),
        };
        const when = (): string => `for ${name}, ${formatTime(time)} into the step`;
        const ask = (): Vector => {
          const result = steer(tick);
          const velocity = vectorOf(result, 0);
          if (velocity) return velocity;
          throw caller.failure(`gave ${show(result)} ${when()}`, {
            hint: "a strategy gives a velocity, as `[x, y, z]` in finite numbers; `tick.wanted` changes nothing",
          });
        };
        demand(setpoint, self, caller.call(ask, when));
      },
    };
  };
  return { make };
}

function describeRobot(mission: Mission, robot: number): Robot {
  const vehicle = vehicleOf(mission, robot);
  const { model, radius, maxSpeed, maxAcceleration } = vehicle;
  const { name } = mission.robots[robot];
  return { name, model, radius, margin: marginOf(vehicle), maxSpeed, maxAcceleration };
}

function copy(parts: ArrayLike<number>): Vector {
  return [parts[0], parts[1], parts[2]];
}

function motionOf({ pose, velocity }: { pose: Float64Array; velocity: Float64Array }): Motion {
  return { position: copy(pose), velocity: copy(velocity) };
}

function rangeOf(value: unknown): number {
  if (typeof value === "number" && value >= 0) return value;
  throw new TypeError(`a range is a number of metres, not ${show(value)}`);
}

function findNeighbours(mission: Mission, perception: Perception, range: number): Neighbour[] {
  const own = copy(perception.self.pose);
  return perception.neighbours(range).map((state) => {
    const { position, velocity } = motionOf(state);
    const distance = normalise(...subtract(own, position), direction);
    const { name } = mission.robots[state.robot];
    const margin = marginOf(vehicleOf(mission, state.robot));
    return { name, margin, position, velocity, distance, away: copy(direction) };
  });
}

function findObstacles({ now, self, chart }: Perception, range: number): Nearby[] {
  return chart.near(self.pose, range, now).map(({ distance, away, velocity }) => {
    return { distance: Math.max(0, distance), away, velocity: copy(velocity) };
  });
}
