// The steps that begin or end on the floor, which robots leave and reach straight up and down.
import { argumentOf } from "../../compiler/ir/value.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import { bisect } from "../geometry/bisect.ts";
import { FreeSpace } from "../geometry/free-space.ts";
import type { Position } from "../geometry/vector.ts";
import { flyFixed } from "../planning/fixed-motion.ts";
import type { Manoeuvre } from "../planning/manoeuvre.ts";
import { checkPlaces, type Goals } from "../planning/travel/goals.ts";
import { withYaw } from "../smoothing/heading/turn.ts";
import { goStraight } from "../smoothing/stop-and-go.ts";
import type { StepPlanner } from "./step.ts";

const BISECTIONS = 20;

export const takeoff: StepPlanner = {
  plan(manoeuvre) {
    const height = argumentOf(manoeuvre.step.arguments, "height", "quantity")!;
    const fliers = manoeuvre.robots.filter((robot) => flies(manoeuvre.stage.vehicleOf(robot)));
    const goals = atHeight(manoeuvre, fliers, height);
    checkPlaces(manoeuvre, goals, "goal");
    goVertically(manoeuvre, goals);
  },
};

export const land = {
  plan(manoeuvre: Manoeuvre): void {
    const airborne = manoeuvre.robots.filter((robot) => manoeuvre.positionOf(robot)[2] > 0);
    goVertically(manoeuvre, atHeight(manoeuvre, airborne, 0));
  },
} satisfies StepPlanner;

export const returnHome: StepPlanner = {
  goalsOf(manoeuvre) {
    const { stage, robots } = manoeuvre;
    const goals = new Map<number, Position>();
    for (const robot of robots) {
      const [[x, y], height] = [stage.homes[robot], manoeuvre.positionOf(robot)[2]];
      if (height > 0) goals.set(robot, [x, y, heightOverStart(manoeuvre, robot, height)]);
      else if (!flies(stage.vehicleOf(robot))) goals.set(robot, [x, y, 0]);
    }
    return goals;
  },
  plan: (manoeuvre) => land.plan(manoeuvre),
  onlyArrives: true,
};

/** The robot's present height, or a lower one if that is what it takes to get under something. */
function heightOverStart({ stage }: Manoeuvre, robot: number, height: number): number {
  const [x, y] = stage.homes[robot];
  const [region, clearance] = [stage.regionOf(robot), stage.clearanceOf(robot)];
  const space = new FreeSpace({ region, solids: stage.standing, clearance, parked: [] });
  const lowest = region.min[2];
  const isClearUpTo = (z: number): boolean => space.isClear([x, y, lowest], [x, y, z]);
  if (height <= lowest || isClearUpTo(height)) return height;
  const highest = bisect(lowest, height, BISECTIONS, isClearUpTo);
  return Math.max(highest - clearance, (lowest + highest) / 2);
}

function atHeight(manoeuvre: Manoeuvre, robots: readonly number[], height: number): Goals {
  return new Map(
    robots.map((robot) => {
      const [x, y] = manoeuvre.positionOf(robot);
      return [robot, [x, y, height]];
    }),
  );
}

function goVertically(manoeuvre: Manoeuvre, goals: Goals): void {
  const { timeline, now: start } = manoeuvre;
  const robots = [...goals.keys()];
  const paths = goStraight(
    robots.map((robot) => manoeuvre.positionOf(robot)),
    [...goals.values()],
    robots.map((robot) => manoeuvre.limitsOf(robot)),
  );
  const motions = robots.map((robot, place) => {
    return { robot, start, pieces: withYaw(paths[place], timeline.poseOf(robot).yaw) };
  });
  manoeuvre.report.method ??= "straight";
  flyFixed(manoeuvre, motions);
}
