// What each leg was meant to do, for its flight to be measured against.
import { type Step, stepsOf } from "../../compiler/ir/mission.ts";
import type { Leg, Plan } from "../../compiler/ir/plan.ts";
import { argumentOf } from "../../compiler/ir/value.ts";
import type { Point } from "../../compiler/ir/world.ts";
import { POSE_SIZE } from "../executor/trace.ts";
import { type Source, sourcesOf } from "../sensing/signals.ts";
import { Trajectory } from "../trajectory/trajectory.ts";
import { type Shape, ShapeGauge } from "./shape.ts";

export interface Aim {
  /** The step's source, or else where the plan ends the leg with the group's centroid. */
  goal?: Point;
  nominal?: Shape;
}

export class Aims {
  private readonly plan: Plan;
  private readonly steps: Step[];
  private readonly handlerSteps: Step[];
  /** When the plan ends each step, by its index. */
  private readonly ends: Map<number, number>;
  private readonly trajectories: Trajectory[] = [];

  constructor(plan: Plan) {
    this.plan = plan;
    this.steps = stepsOf(plan.mission.body);
    this.handlerSteps = stepsOf(plan.mission.handlers.flatMap(({ body }) => body));
    this.ends = new Map(plan.legs.map(({ index, end }) => [index, end]));
  }

  /** A handler's leg has no index, and is known by its place in the source. */
  stepOf({ index, line, robots }: Pick<Leg, "index" | "line" | "robots">): Step | undefined {
    if (index >= 0) return this.steps[index];
    return this.handlerSteps.find(
      (step) => step.span.line === line && step.robots[0] === robots[0],
    );
  }

  /** The source that a leg goes to. One that it only faces is not its goal. */
  sourceOf(leg: Leg): Source | undefined {
    const step = this.stepOf(leg);
    if (!step) return undefined;
    const { face: _, ...given } = step.arguments;
    return sourcesOf([{ ...step, arguments: given }])[0];
  }

  of(leg: Leg): Aim {
    const planned = this.plannedShapeOf(leg);
    const formation = argumentOf(this.stepOf(leg)?.arguments ?? {}, "formation", "formation");
    return {
      goal: this.sourceOf(leg)?.position ?? planned?.centroid,
      nominal: formation ? shapeOf(formation.offsets) : planned,
    };
  }

  private plannedShapeOf({ index, robots }: Leg): Shape | undefined {
    const end = this.ends.get(index);
    if (end === undefined) return undefined;
    const pose = new Float64Array(POSE_SIZE);
    const places = robots.map((robot): Point => {
      this.trajectories[robot] ??= new Trajectory(this.plan.robots[robot].pieces);
      this.trajectories[robot].sample(end, pose);
      return [pose[0], pose[1], pose[2]];
    });
    return shapeOf(places);
  }
}

/** On the level, if the goal has no height. */
export function distanceTo(goal: Readonly<Point>, place: readonly number[]): number {
  return Math.hypot(...goal.map((part, axis) => part - place[axis]));
}

function shapeOf(places: readonly Point[]): Shape {
  const points = Float64Array.from(places.flatMap(([x, y, z = 0]) => [x, y, z]));
  return new ShapeGauge(places.length).measure(points);
}
