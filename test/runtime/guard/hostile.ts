// Seeded scenes in which every control does its worst.
import { keepOutExtent } from "../../../compiler/ir/vehicle.ts";
import { IDEAL } from "../../../runtime/guard/contract.ts";
import { seededRandom } from "../../../runtime/planners/random.ts";
import { distanceTo } from "../../support/audit-shapes.ts";
import { CART, DRONE, fleetOf, HEAVY, LATE, LOSSY, RACER, ROVER } from "./arena.ts";

const MIXES = [
  [DRONE],
  [ROVER],
  [CART],
  [RACER, CART],
  [DRONE, HEAVY],
  [DRONE, ROVER, RACER, HEAVY],
  [DRONE, ROVER, CART],
];
const HARD = 50;

const towards = (self, place) => [0, 1, 2].map((axis) => HARD * (place[axis] - self.pose[axis]));

const TEMPERS = [
  function ram() {
    return ({ self, neighbours }) => {
      const ways = neighbours(Infinity).map(({ pose }) => towards(self, pose));
      return ways.toSorted((a, b) => Math.hypot(...a) - Math.hypot(...b))[0];
    };
  },
  function hunt(random) {
    const share = random();
    return ({ self, neighbours }) => {
      const others = neighbours(Infinity);
      const { pose, velocity } = others[Math.floor(share * others.length)];
      return towards(
        self,
        pose.map((part, axis) => part + velocity[axis]),
      );
    };
  },
  function seekWalls() {
    return ({ self, chart, now }) => {
      const [nearest] = chart.near(self.pose, 9, now).toSorted((a, b) => a.distance - b.distance);
      const way =
        nearest && now % 8 < 4 ? nearest.away.map((part) => -part) : self.pose.slice(0, 3);
      return [HARD * (way[0] - 0.4 * way[1]), HARD * (way[1] + 0.4 * way[0]), 9 * Math.sin(now)];
    };
  },
  function dart(random, mayFail) {
    const fickleness = random() ** 3;
    let way = [0, 0, 0];
    return () => {
      if (random() < 0.02 + fickleness)
        way = way.map(() => HARD * (random() - 0.5) * random() ** 4);
      return mayFail && random() < 0.01 ? [NaN, Infinity, 0] : way;
    };
  },
];

export function hostileScene(seed, seconds, guarded = true) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const mix = MIXES[seed % MIXES.length];
  const vehicles = Array.from({ length: 2 + (seed % 5) }, (_, robot) => mix[robot % mix.length]);
  const half = seed % 4 === 0 ? 6 : 2;
  const spot = () => [between(0.4 - half, half - 0.4), between(0.4 - half, half - 0.4)];
  const canSense = vehicles.every(({ reach }) => reach);
  const corner = spot();
  const obstacles = [
    { kind: "cylinder", centre: spot(), radius: between(0.02, 0.4) },
    {
      kind: "box",
      min: corner,
      max: corner.map((part) => part + between(0.02, 1)),
      heights: [0, 1.2],
    },
    { kind: "sphere", centre: [...spot(), between(0, 1.5)], radius: between(0.1, 0.4) },
  ].map((shape) => ({ shape, hidden: canSense && random() < 0.5 }));
  const separation = random() < 0.3 ? 0.4 : 0;
  const fleet = fleetOf({ vehicles, separation });

  const starts = [];
  while (starts.length < vehicles.length) {
    const robot = starts.length;
    const start = [...spot(), vehicles[robot].model === "quadrotor" ? between(0.4, 2) : 0];
    const isApart = (other, at) =>
      Math.hypot(...other.map((part, axis) => part - start[axis])) >
      0.06 + Math.max(...keepOutExtent(fleet.keepOut(robot, at)));
    const isClear = ({ shape }) => distanceTo(shape)(...start) > fleet.clearanceOf(robot) + 0.03;
    if (starts.every(isApart) && obstacles.every(isClear)) starts.push(start);
  }
  const allowances = [IDEAL, LATE, LOSSY][seed % 3];
  return {
    ...{ vehicles, starts, obstacles, half, separation, seed, seconds, allowances, guarded },
    uneven: random() < 0.6,
    cuts: allowances !== IDEAL && random() < 0.3 ? { 0: between(1, 5) } : {},
    yaws: vehicles.map(() => between(-3, 3)),
    controls: vehicles.map(() => TEMPERS[Math.floor(random() * TEMPERS.length)](random, guarded)),
  };
}
