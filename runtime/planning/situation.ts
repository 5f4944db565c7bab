// A mission taken up from the middle: its robots start where they are, and its clock at 0.
import type { Mission, Statement, Step } from "../../compiler/ir/mission.ts";
import type { Argument } from "../../compiler/ir/value.ts";
import type { Obstacle, Shape, Vector2, Vector3 } from "../../compiler/ir/world.ts";
import { moves } from "../geometry/solids.ts";
import { add, type Position, scale } from "../geometry/vector.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { Stage } from "./stage.ts";
import { settle } from "./timeline.ts";

/** How things stand at a moment of a flight. */
export interface Situation {
  time: number;
  poses: readonly Pose[];
  /** The obstacles that are on no map and have been found. */
  sensed: readonly Obstacle[];
}

/** Where each source that has been sought was found, by its name. */
export type Finds = ReadonlyMap<string, Position>;

/** The obstacles are given as they are at the mission's time 0. */
export function restage(
  { mission, homes }: Stage,
  { time, poses }: Situation,
  obstacles: readonly Obstacle[],
  body: Statement[],
): Stage {
  const robots = mission.robots.map((robot, index) => {
    return { ...robot, start: settle(poses[index].position), heading: poses[index].yaw };
  });
  const world = { ...mission.world, obstacles: obstacles.map((each) => later(each, time)) };
  // The whole flight's duration is not for a part of it to judge.
  const { separation, clearance } = mission.requirements;
  return new Stage(
    { ...mission, world, robots, body, requirements: { separation, clearance } },
    homes,
  );
}

/** The map's obstacles, and the sensed ones as if they were on it. */
export function chartedIn({ world }: Mission, sensed: readonly Obstacle[]): Obstacle[] {
  const found = sensed.map((obstacle) => ({ ...obstacle, hidden: false }));
  return [...world.obstacles.filter(({ hidden }) => !hidden), ...found];
}

export function sourcesIn({ arguments: given }: Step): string[] {
  return Object.values(given).flatMap(({ value }) =>
    value.type === "source" ? [value.value.name] : [],
  );
}

/** The step with each source that has been found as the place where it was. */
export function withFinds(step: Step, finds: Finds, stage: Stage): Step {
  if (sourcesIn(step).length === 0) return step;
  const isInReach = (height: number): boolean =>
    step.robots.some((robot) => {
      const [{ min, max }, { trackingError }] = [stage.regionOf(robot), stage.vehicleOf(robot)];
      return min[2] + trackingError <= height && height <= max[2] - trackingError;
    });
  const place = (argument: Argument): Argument => {
    const { value } = argument;
    const found = value.type === "source" && finds.get(value.value.name);
    if (!found) return argument;
    // A source with no height means a place with none. So does one at a height that none can keep.
    const axes = isInReach(found[2]) ? value.value.position.length : 2;
    const point = found.slice(0, axes) as Vector2 | Vector3;
    return { ...argument, value: { type: "point", value: point } };
  };
  const given = Object.entries(step.arguments).map(([name, each]) => [name, place(each)]);
  return { ...step, arguments: Object.fromEntries(given) };
}

export function mapSteps(statement: Statement, change: (step: Step) => Step): Statement {
  if (statement.kind === "step") return change(statement);
  const branches = statement.branches.map((each) => each.map((part) => mapSteps(part, change)));
  return { ...statement, branches };
}

function later(obstacle: Obstacle, time: number): Obstacle {
  if (!moves(obstacle)) return obstacle;
  return { ...obstacle, shape: translate(obstacle.shape, scale(obstacle.velocity!, time)) };
}

function translate(shape: Shape, offset: Position): Shape {
  const flat = ([x, y]: Vector2): Vector2 => [x + offset[0], y + offset[1]];
  if (shape.kind === "sphere") return { ...shape, centre: add(shape.centre, offset) };
  if (shape.kind === "grid") return { ...shape, origin: add(shape.origin, offset) };
  const heights = shape.heights?.map((z) => z + offset[2]) as Vector2 | undefined;
  if (shape.kind === "box")
    return { ...shape, min: flat(shape.min), max: flat(shape.max), heights };
  if (shape.kind === "cylinder") return { ...shape, centre: flat(shape.centre), heights };
  const holes = shape.holes?.map((hole) => hole.map(flat));
  return { ...shape, outline: shape.outline.map(flat), holes, heights };
}
