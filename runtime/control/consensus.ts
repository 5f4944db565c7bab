// Formation by consensus: Mohr, "Target Locating in Unknown Environments Using Distributed
// Autonomous Coordination of Aerial Vehicles" (2019), sections 2.3.1, 2.3.2 and 3.3.
import { formatLengths } from "../../compiler/ir/format.ts";
import type { Arguments } from "../../compiler/ir/value.ts";
import type { Brief, Remark, StrategyKind } from "../executor/brief.ts";
import { positionOf } from "../executor/driver.ts";
import type { Strategy } from "../executor/steering.ts";
import { add, centroid, distance, type Position, subtract } from "../geometry/vector.ts";
import { layoutOf, paceOf, searches } from "../seeking/layout.ts";
import { Cohesion, gainOf } from "./cohesion.ts";
import { algebraicConnectivity, Graph } from "./graph.ts";

export const consensus: StrategyKind = {
  // A search keeps its formation itself, by these arguments, since it knows when to break it.
  make: (given, brief) => (searches(brief) ? { steer: () => {} } : track(given, brief)),
  review: (given, brief) =>
    [
      ...reviewGraph(given, brief, brief.starts, "as the step begins"),
      ...reviewGraph(given, brief, shapeOf(brief), "in the formation"),
    ].slice(0, 1),
  figures: consensusFigures,
};

/** The convergence radius is equation 14, for a gradient that is normalised. */
export function consensusFigures(given: Arguments, brief: Brief): Record<string, number> {
  const count = brief.team.length;
  if (count < 2) return {};
  const neighbours = new Graph(given, count).neighboursAt(shapeOf(brief));
  const connectivity = algebraicConnectivity(neighbours);
  const gain = gainOf(given, Math.max(...neighbours.map(({ length }) => length)));
  return {
    convergenceRadius: (2 * paceOf(brief) * Math.sqrt(count)) / (gain * connectivity),
    algebraicConnectivity: connectivity,
    consensusGain: gain,
  };
}

function shapeOf(brief: Brief): readonly Position[] {
  return searches(brief) ? layoutOf(brief).slots : brief.goals;
}

function reviewGraph(
  given: Arguments,
  { team, fleet }: Brief,
  points: readonly Position[],
  when: string,
): Remark[] {
  const graph = new Graph(given, team.length);
  const { gap, place } = graph.widestGap(points);
  if (gap <= graph.range) return [];
  const robots = [team[0], team[place]].map((robot) => fleet.nameOf(robot));
  const [range, needed] = formatLengths(graph.range, Math.ceil(gap * 100 + 1e-6) / 100);
  return [
    {
      code: "disconnected-graph",
      severity: "error",
      message: `with a range of ${range}, nothing that ${robots[0]} says can reach ${robots[1]} ${when}`,
      hint: `give \`consensus\` a range of ${needed} or more, or bring the robots closer together`,
      details: { robots, found: graph.range, needed: gap },
    },
  ];
}

/** On a step that has a planned motion, the robots agree on their errors from that. */
function track(given: Arguments, brief: Brief): Strategy {
  const cohesion = new Cohesion(given, brief);
  const goal = brief.goals[brief.place];
  const slot = subtract(goal, centroid(brief.goals));
  let isThere = false;
  const steer: Strategy["steer"] = (setpoint, perception) => {
    const { offset, velocity } = cohesion.turn(slot, perception.now);
    const [here, shift] = [positionOf(perception.self), subtract(offset, slot)];
    const pull = cohesion.pull(subtract(here, add(positionOf(setpoint), shift)), perception);
    for (let axis = 0; axis < 3; axis++) {
      setpoint.pose[axis] += shift[axis];
      setpoint.velocity[axis] += velocity[axis] + pull[axis];
      if (axis < 2) setpoint.acceleration[axis] -= cohesion.rotation ** 2 * offset[axis];
    }
    isThere = distance(here, add(goal, shift)) <= brief.fleet.clearanceOf(brief.robot);
  };
  // A formation that turns never rests on its goals, so it ends as it has turned.
  return cohesion.rotation === 0 ? { steer } : { steer, isDone: () => isThere };
}
