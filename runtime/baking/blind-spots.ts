// A rehearsal is one flight of many. Where the guard cannot be sure to see a hidden obstacle in
// time, that the rehearsal missed it says nothing of the next flight, and the user must be told.
import type { Diagnostic } from "../../compiler/ir/diagnostic.ts";
import { formatLength } from "../../compiler/ir/format.ts";
import type { Step } from "../../compiler/ir/mission.ts";
import { flies } from "../../compiler/ir/vehicle.ts";
import type { Obstacle, Shape, Vector2 } from "../../compiler/ir/world.ts";
import { moves } from "../geometry/solids.ts";
import { THINNEST } from "../guard/scout.ts";
import type { Crew } from "../reactive/crew.ts";
import { raysOf } from "../sensing/echoes.ts";
import { reachOf } from "../sensing/senses.ts";

/** Of the first of a rehearsed step's robots that may meet what it has not sensed. */
export function diagnoseBlindSpots(crew: Crew, { robots, span }: Step): Diagnostic | undefined {
  const { stage, padding } = crew;
  const hidden = stage.mission.world.obstacles.filter((each) => each.hidden && !moves(each));
  if (hidden.length === 0) return undefined;
  for (const robot of robots) {
    const spot = blindSpotOf(crew, robot, hidden);
    if (!spot) continue;
    const [name, needed] = [stage.nameOf(robot), stage.clearanceOf(robot) + padding];
    return {
      code: "blind-spot",
      severity: "warning",
      message: `the guard cannot keep ${name} off a hidden obstacle, as ${spot.why}: the rehearsal missed it, but a flight may not`,
      span,
      hint: `put the obstacle on the map, without \`hidden\`, or give the vehicle an \`all_round\` sensor that reaches well beyond ${formatLength(needed)}`,
      related: [{ span: spot.obstacle.span, message: "the obstacle" }],
      details: { robots: [name] },
    };
  }
  return undefined;
}

function blindSpotOf(
  crew: Crew,
  robot: number,
  hidden: readonly Obstacle[],
): { obstacle: Obstacle; why: string } | undefined {
  const vehicle = crew.stage.vehicleOf(robot);
  const clearance = crew.stage.clearanceOf(robot);
  if (reachOf(vehicle) > clearance + crew.padding) return undefined;
  if (!crew.scouts(robot)) {
    const why =
      vehicle.sensors.length === 0
        ? "it has no sensor"
        : flies(vehicle) && raysOf(vehicle).length > 0
          ? "a flier's range finders see only along a few level rays"
          : "its sensors do not reach far enough";
    return { obstacle: hidden[0], why };
  }
  const thinnest = THINNEST * vehicle.radius;
  for (const obstacle of hidden) {
    const underside = undersideOf(obstacle.shape);
    if (underside >= clearance) continue;
    if (underside > 0) return { obstacle, why: "its range finders pass under the obstacle's edge" };
    if (widthOf(obstacle.shape) < thinnest) {
      const why = `its range finders can miss what is thinner than ${formatLength(thinnest)}`;
      return { obstacle, why };
    }
  }
  return undefined;
}

/** The least height at which a shape stands out beyond its footprint on the floor, or 0 if it never does. */
function undersideOf(shape: Shape): number {
  if (shape.kind === "sphere") {
    const height = shape.centre[2];
    return height > 0 ? Math.max(Number.MIN_VALUE, height - shape.radius) : 0;
  }
  return shape.kind === "grid" ? shape.origin[2] : (shape.heights?.[0] ?? 0);
}

/** Seen from above, and from the side on which it is least. */
function widthOf(shape: Shape): number {
  if (shape.kind === "grid") return shape.cell;
  if (shape.kind === "box") return Math.min(...[0, 1].map((at) => shape.max[at] - shape.min[at]));
  if (shape.kind !== "prism") return 2 * shape.radius;
  const { outline } = shape;
  const across = ([x, y]: Vector2, at: number): number => {
    const [east, north] = outline[(at + 1) % outline.length];
    const length = Math.hypot(east - x, north - y);
    const offsets = outline.map(
      ([u, v]) => ((east - x) * (v - y) - (north - y) * (u - x)) / length,
    );
    return length > 0 ? Math.max(...offsets) - Math.min(...offsets) : Infinity;
  };
  return Math.min(...outline.map(across));
}
