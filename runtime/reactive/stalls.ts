// What is said of a step that does not get to its end.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { formatLength, formatPoint, formatTime } from "../../compiler/ir/format.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import { marginOf } from "../../compiler/ir/vehicle.ts";
import { distance } from "../geometry/vector.ts";
import { type Finding, type Refusal, refusalAt } from "../planning/refusal.ts";
import type { Pose } from "../trajectory/pieces.ts";
import { listStrategies } from "./briefing.ts";
import type { Crew } from "./crew.ts";
import type { Laggard } from "./passage.ts";

/** Within this many margins, a thing may be what holds a robot up. */
const NEAR = 4;

export class Stalls {
  private readonly crew: Crew;
  private readonly step: Step;
  private readonly start: number;
  private readonly starts: readonly Pose[];

  constructor(crew: Crew, step: Step) {
    this.crew = crew;
    this.step = step;
    this.start = crew.now;
    this.starts = crew.poses;
  }

  /**
   * Whether any of some robots has another, an obstacle or the bounds near it; or has come some way,
   * and so may have met what its strategies keep further from.
   */
  isHindered(robots: readonly number[]): boolean {
    const { crew } = this;
    const { stage, pilots, now } = crew;
    return crew.present(robots).some((robot) => {
      const { position } = crew.poseOf(robot);
      const near = NEAR * marginOf(stage.vehicleOf(robot)) + 2 * crew.padding;
      const { min, max } = stage.regionOf(robot);
      const isAtEdge = (axis: number): boolean =>
        min[axis] < max[axis] &&
        Math.min(position[axis] - min[axis], max[axis] - position[axis]) < near / NEAR;
      const isNear = (other: number): boolean =>
        other !== robot &&
        distance(position, crew.poseOf(other).position) <
          stage.keepOut(robot, other).distance + near;
      return (
        distance(position, this.starts[robot].position) > near ||
        [0, 1, 2].some(isAtEdge) ||
        pilots[robot].chart.near(position, stage.clearanceOf(robot) + near, now).length > 0 ||
        pilots.some((_, other) => isNear(other))
      );
    });
  }

  /** With nothing in the way, it is the strategies' own doing. */
  neverArrives(laggard: Laggard): Refusal {
    const { robot, offset } = laggard;
    const [name, needed] = [this.crew.stage.nameOf(robot), this.crew.stage.vehicleOf(robot).radius];
    const how = offset > needed ? `${formatLength(offset)} from its goal` : "moving about its goal";
    return refusalAt(this.step.span, {
      code: "backend-failed",
      message: `${name} never arrives under ${listStrategies([this.step])}: after ${this.elapsed} it is still ${how}`,
      hint: `the strategies must let it come to rest within ${formatLength(needed)} of its goal: weaken them, or move the goal away from what they avoid`,
      details: { ...this.detailsOf(laggard), needed },
    });
  }

  escaped(laggard: Laggard): Diagnostic {
    return {
      code: "stall-escaped",
      severity: "warning",
      message: `${this.describe(laggard)} under ${listStrategies([this.step])}, so the step goes on by a planned way, with the guard alone`,
      span: this.step.span,
      hint: "tune or change the strategies, if they are to fly all of it",
      details: this.detailsOf(laggard),
    };
  }

  /** `cause` is why no other way could be planned. */
  noEscape(laggard: Laggard, cause?: Diagnostic): Refusal {
    const why = cause ? `there is no other way: ${cause.message}` : "no other way got it further";
    return refusalAt(this.step.span, {
      code: "stalled",
      message: `${this.describe(laggard)}, and ${why}`,
      hint: `it is ${formatLength(laggard.offset)} from its goal, and the guard keeps ${formatLength(this.crew.padding)} beyond each margin: leave more room, or move the goal`,
      related: cause?.related,
      details: this.detailsOf(laggard),
    });
  }

  heldUpright(robot: number, height: number): Refusal {
    const { position } = this.crew.poseOf(robot);
    const laggard = { robot, position, offset: Math.abs(height - position[2]) };
    return refusalAt(this.step.span, {
      code: "stalled",
      message: `${this.describe(laggard)}, as something is ${height > position[2] ? "above" : "below"} it`,
      hint: "take-off and landing go straight up and down: first move it to a clear place",
      details: this.detailsOf(laggard),
    });
  }

  searchFailed(source: string, isLate: boolean): Refusal {
    const { crew, step } = this;
    const details = {
      robots: step.robots.map((robot) => crew.stage.nameOf(robot)),
      time: crew.now,
    };
    const finding: Finding = isLate
      ? {
          code: "missed-deadline",
          message: `the robots have not found \`${source}\` after ${this.elapsed}`,
          hint: "allow more time with `within`, or start them nearer",
        }
      : {
          code: "stalled",
          message: `the robots have stopped without finding \`${source}\`, ${this.elapsed} into the step`,
          hint: "something that they cannot get round is in the way: try other strategies, or none",
        };
    return refusalAt(step.span, { ...finding, details });
  }

  private get elapsed(): string {
    return formatTime(this.crew.now - this.start);
  }

  private describe({ robot, position }: Laggard): string {
    return `${this.crew.stage.nameOf(robot)} stalls at ${formatPoint(position)} after ${this.elapsed}`;
  }

  private detailsOf({ robot, position, offset }: Laggard): NonNullable<Diagnostic["details"]> {
    const robots = [this.crew.stage.nameOf(robot)];
    return { robots, position: [...position], found: offset, time: this.crew.now };
  }
}
